package main

import (
	"context"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"
	"strings"

	"github.com/alecthomas/kong"

	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/stdlib"
)

const (
	description = "Thetis solves large yes/no decision problems, checks the answer, and proves how far from optimal it can be."
	examples    = `  thetisc model.thx data.csv
  thetisc std:vertex-cover edges.csv -o cover.csv --report run.html
  thetisc std:multiway-cut edge=roads.csv terminal=depots.csv
  thetisc problem.mps --time-limit 10s`
)

// parse reads the command line. It ends the process after --help and --version.
func parse(ctx context.Context, args []string) (*kong.Context, error) {
	var given commands
	parser := kong.Must(&given, kong.Name("thetisc"), kong.Description(description), kong.Vars{"version": describeVersion()},
		kong.BindTo(ctx, (*context.Context)(nil)), kong.ConfigureHelp(kong.HelpOptions{WrapUpperBound: 100}))
	// The solve command's help is also the program's.
	solve, list := parser.Model.DefaultCmd, ""
	var names []string
	for _, child := range parser.Model.Children {
		names, list = append(names, child.Name), list+fmt.Sprintf("\n  %-12s%s", child.Name, child.Help)
	}
	args = asHelp(args)
	if slices.Equal(args, []string{"solve", "--help"}) {
		solve.Help = description
	}
	solve.Detail = "Examples:\n\n" + examples + "\n\nCommands, each with its own --help:\n" + list
	if len(args) > 0 && !slices.Contains(names, args[0]) {
		if err := notAModelName(args[0], names); err != nil {
			return nil, badInput(err)
		}
	}
	command, err := parser.Parse(args)
	switch {
	case err != nil:
		return nil, badInput(fmt.Errorf("%w\n%s", err, usage(parser.Model, args)))
	case command.Selected() == solve && args[0] != solve.Name:
		return command, badInput(notAModelName(given.Solve.Model, names))
	}
	return command, nil
}

// asHelp rewrites the usual ways of asking for help and for the version.
func asHelp(args []string) []string {
	switch {
	case len(args) == 0 || exists(args[0]):
	case len(args) == 1 && slices.Contains([]string{"--help", "-h", "help"}, args[0]):
		return []string{"solve", "--help"}
	case args[0] == "help":
		return slices.Concat(args[1:], []string{"--help"})
	case len(args) == 1 && args[0] == "version":
		return []string{"--version"}
	}
	return args
}

func exists(path string) bool {
	_, err := os.Stat(path)
	return !errors.Is(err, fs.ErrNotExist)
}

// notAModelName explains a bare word that stands in the model's place and names no file.
func notAModelName(word string, commands []string) error {
	if strings.HasPrefix(word, "-") || strings.ContainsAny(word, `./\:`) || exists(word) {
		return nil
	}
	hint := "the commands are " + strings.Join(commands, ", ")
	switch closest := diag.Closest(word, slices.Concat(commands, stdlib.ModelNames())); {
	case exists(word + ".thx"):
		hint = "did you mean " + word + ".thx?"
	case slices.Contains(commands, closest):
		hint = "did you mean thetisc " + closest + "?"
	case closest != "":
		hint = "did you mean std:" + closest + "?"
	}
	return fmt.Errorf("there is no command or file %q; %s", word, hint)
}

// usage points to the help of the command that was meant.
func usage(app *kong.Application, args []string) string {
	for _, child := range app.Children {
		at := slices.Index(args, child.Name)
		if at < 0 || child == app.DefaultCmd || at > 0 && !strings.HasPrefix(args[0], "-") {
			continue
		}
		text := "see thetisc " + child.Name + " --help"
		if at > 0 {
			text = "the command " + child.Name + " must come before its flags; " + text
		}
		if info, err := os.Stat(child.Name); err == nil && !info.IsDir() {
			text += "; to solve the file " + child.Name + ", write thetisc solve " + child.Name
		}
		return text
	}
	return "usage: thetisc MODEL [DATA...] [flags]; see thetisc --help"
}
