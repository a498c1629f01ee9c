package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/scaffold"
	"github.com/thetis-lp/thetis/plugins/conformance"
	"github.com/thetis-lp/thetis/plugins/host"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib"
)

type pluginCommand struct {
	List pluginList `cmd:"" help:"List the standard schemes and those of the plugins found."`
	New  pluginNew  `cmd:"" help:"Create a working plugin project, with a test."`
	Test pluginTest `cmd:"" help:"Run a plugin's schemes on built-in problems, and say which rule they break."`
}

type pluginList struct {
	PluginDir []string `placeholder:"DIR" sep:"none" help:"Look for plugins here first."`
}

// Run lists every scheme. A plugin that does not start is listed with the reason.
func (c *pluginList) Run(ctx context.Context) error {
	found, err := newPlugins(c.PluginDir, false)
	if err != nil {
		return err
	}
	defer found.close()
	var rows, faults []string
	list := func(name, origin string, info scheme.Info) {
		var options []string
		for _, option := range info.Options {
			options = append(options, option.Name+"="+option.Default)
		}
		cells := []string{string(info.Stage), name, cmp.Or(string(info.Needs), "any"), strings.Join(options, " "), origin, info.Summary}
		for i, cell := range cells {
			cells[i] = strings.ReplaceAll(printable(cell), "\n", " ")
		}
		rows = append(rows, strings.Join(cells, "\t"))
	}
	for _, s := range stdlib.Schemes() {
		list(s.Info().Name, standardPlugin, s.Info())
	}
	for _, name := range host.List(found.folders) {
		plugin, err := found.start(ctx, name)
		if err != nil {
			faults = append(faults, printable(err.Error()))
			continue
		}
		path, _ := host.Find(name, found.folders) // start has just found it
		for _, s := range plugin.Schemes() {
			list(userName(name, plugin, s), path, s.Info())
		}
	}
	table := tabwriter.NewWriter(os.Stdout, 0, 0, 2, ' ', 0)
	if _, err := fmt.Fprintln(table, "STAGE\tNAME\tNEEDS\tOPTIONS\tPLUGIN\tWHAT IT DOES\n"+strings.Join(rows, "\n")); err != nil {
		return err
	}
	err = table.Flush()
	for _, fault := range faults {
		fmt.Fprintln(os.Stderr, "warning: "+fault)
	}
	return err
}

// userName returns how a model names one of a plugin's schemes.
func userName(name string, plugin *host.Plugin, s scheme.Scheme) string {
	if len(plugin.Schemes()) == 1 {
		return name
	}
	return name + "." + s.Info().Name
}

type pluginNew struct {
	Name   string `arg:"" help:"The plugin's name: lower-case letters, digits and -."`
	Lang   string `enum:"go,python" default:"go" help:"go or python."`
	Dir    string `placeholder:"DIR" help:"The folder to create. Default: the plugin's name."`
	Thetis string `placeholder:"DIR" help:"Your clone of Thetis, which holds the SDKs. Default: the one that thetisc was built from."`
}

// Run creates the project.
func (c *pluginNew) Run() error {
	if c.Name == "none" || slices.ContainsFunc(stdlib.Schemes(), func(s scheme.Scheme) bool { return s.Info().Name == c.Name }) {
		return badInput(fmt.Errorf("%s is the name of a standard scheme, which a model would get instead", c.Name))
	}
	next, err := scaffold.Create(scaffold.Project{Name: c.Name, Language: c.Lang, Folder: cmp.Or(c.Dir, c.Name), Clone: c.Thetis})
	if err != nil {
		return badInput(err)
	}
	_, err = fmt.Print(next)
	return err
}

type pluginTest struct {
	Name      string   `arg:"" help:"A plugin, NAME.scheme, or a standard scheme."`
	PluginDir []string `placeholder:"DIR" sep:"none" help:"Look for plugins here first."`
	Verbose   bool     `short:"v" help:"Show what the plugin prints."`
}

// Run tests each scheme in a process of its own, as a failure ends the process.
func (c *pluginTest) Run(ctx context.Context) error {
	failed := 0
	for index, count := 0, 1; index < count; index++ {
		found, err := newPlugins(c.PluginDir, c.Verbose)
		if err != nil {
			return err
		}
		schemes, err := c.schemes(ctx, found)
		if count = len(schemes); err == nil && index < count {
			err = testScheme(ctx, schemes[index])
		}
		found.close()
		switch violation := (&conformance.Violation{}); {
		case ctx.Err() != nil:
			return &exitError{status: exitInterrupted}
		case errors.As(err, &violation):
			failed++
		case err != nil:
			return err
		}
	}
	if failed > 0 {
		return fmt.Errorf("the plugin %s does not conform", c.Name)
	}
	return nil
}

func (c *pluginTest) schemes(ctx context.Context, found *plugins) ([]scheme.Scheme, error) {
	schemes := slices.DeleteFunc(found.standardSchemes(), func(s scheme.Scheme) bool { return s.Info().Name != c.Name })
	if len(schemes) > 0 {
		found.startStandard()
		return schemes, nil
	}
	name, member, _ := strings.Cut(c.Name, ".")
	plugin, err := found.start(ctx, cmp.Or(name, c.Name))
	if err != nil {
		return nil, err
	}
	if schemes = slices.DeleteFunc(plugin.Schemes(), func(s scheme.Scheme) bool { return member != "" && s.Info().Name != member }); len(schemes) == 0 {
		return nil, badInput(fmt.Errorf("the plugin %s has no scheme %s", name, member))
	}
	return schemes, nil
}

func testScheme(ctx context.Context, s scheme.Scheme) error {
	info := s.Info()
	passed, err := conformance.Check(ctx, s)
	if err == nil {
		fmt.Printf("ok    %s %s kept every rule on %d problems\n", info.Stage, info.Name, passed)
	} else if ctx.Err() == nil {
		fmt.Printf("FAIL  %s %s %s\n", info.Stage, info.Name, strings.ReplaceAll(printable(err.Error()), "\n", "\n      "))
	}
	return err
}
