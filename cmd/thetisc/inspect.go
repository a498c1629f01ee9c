package main

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/console"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/explain"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/words"
	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
)

// inspectFlags are those of the commands that look at a problem and do not solve it.
type inspectFlags struct {
	modelFlags
	Relax bool `group:"Model" help:"Take every variable as continuous."`
	Quiet bool `short:"q" help:"Do not log what was read."`

	dataWarnings int // those of a load that succeeded
}

func (c *inspectFlags) load(ctx context.Context) (*compiler.Compiled, error) {
	var tally console.Tally
	compiled, err := c.compileInTime(ctx, tally.Watch(newLogger(c.Quiet, false)), c.Relax, 0)
	if err == nil {
		c.dataWarnings = len(tally.Warnings())
	}
	return compiled, err
}

// AfterRun is called by the flag parser. It ends what the command concluded with the count of warnings about data.
// That goes where the warnings went, as scripts read the result from standard output.
func (c *inspectFlags) AfterRun() error {
	if c.dataWarnings == 0 {
		return nil
	}
	_, err := fmt.Fprintln(os.Stderr, words.Caveat(c.dataWarnings))
	return err
}

type previewFlags struct {
	inspectFlags
	schemeFlags
}

// preview finds the schemes, which starts any third party's plugin, and presolves. A plan comes with the error if it proves that there is no answer.
func (c *previewFlags) preview(ctx context.Context, compiled *compiler.Compiled) (*runtime.Plan, error) {
	found, err := newPlugins(c.PluginDir, false)
	if err != nil {
		return nil, err
	}
	defer found.close()
	options := runtime.Options{Relax: c.Relax, NoPresolve: c.NoPresolve, Available: found.standardSchemes()}
	if !c.Relax {
		if options.Stages, err = found.choose(ctx, compiled.Problem.Names.Stages, c.stages()); err != nil {
			return nil, err
		}
	}
	if c.lacksData() {
		return nil, checkOptions(options.Stages)
	}
	plan, err := runtime.Preview(ctx, compiled.Problem, options)
	switch {
	case errors.As(err, &runtime.UsageError{}):
		return nil, badInput(err)
	case err == nil && plan.Status == runtime.Infeasible:
		return plan, &exitError{errors.New(describeConflict(compiled.Problem, plan.Conflict)), exitNoOptimum}
	}
	return plan, err
}

func checkOptions(choices map[scheme.Stage]runtime.Choice) error {
	for _, stage := range []scheme.Stage{scheme.Repair, scheme.Round, scheme.Improve} {
		if choice := choices[stage]; choice.Scheme != nil {
			if _, err := choice.Scheme.Info().Resolve(choice.Options); err != nil {
				return badInput(err)
			}
		}
	}
	return nil
}

func describeConflict(p *lp.Problem, rows []int) string {
	if len(rows) == 1 {
		return "the problem is infeasible: " + p.RowName(rows[0]) + " can never hold"
	}
	var names []string
	for _, i := range rows[:min(len(rows), 100)] {
		names = append(names, p.RowName(i))
	}
	return "the problem is infeasible: these constraints cannot all hold: " + listOf(names, len(rows))
}

type checkCommand struct{ previewFlags }

// Help adds to the command's help.
func (*checkCommand) Help() string {
	return `Without data it checks the model alone.

  thetisc check model.thx
  thetisc check model.thx data.csv --set budget=20`
}

// Run reports what a solve would refuse.
func (c *checkCommand) Run(ctx context.Context) error {
	c.dataOptional = true
	compiled, err := c.load(ctx)
	if err == nil {
		_, err = c.preview(ctx, compiled)
	}
	switch {
	case err != nil:
		return err
	case c.lacksData():
		return show("ok: the model is valid; no data was given, so none was checked\n")
	}
	return show("ok: " + explain.Size(compiled.Problem) + "\n")
}

// withoutData returns the part of a model that needs no data: its params and its schemes.
func withoutData(model *tree.Model) *tree.Model {
	zero := &tree.Expr{Op: tree.Literal, Type: tree.Number}
	return &tree.Model{Source: model.Source, Params: model.Params, Stages: model.Stages, Objective: &tree.Objective{Value: zero}}
}

type explainCommand struct{ previewFlags }

// Help adds to the command's help.
func (*explainCommand) Help() string {
	return `  thetisc explain model.thx data.csv
  thetisc explain std:set-cover sets.csv --round threshold --no-presolve`
}

// Run describes the problem, even if its schemes do not fit it, and then the plan.
func (c *explainCommand) Run(ctx context.Context) error {
	compiled, err := c.load(ctx)
	if err != nil {
		return err
	}
	limit := compiler.Options{MaxMemory: uint64(c.MaxMemory)}.MemoryLimit()
	if err := show(explain.Problem(compiled.Problem, c.parsed, limit)); err != nil {
		return err
	}
	plan, err := c.preview(ctx, compiled)
	if plan != nil {
		text := explain.Plan(compiled.Problem, plan, func(s scheme.Scheme) bool { _, standard := s.(standardScheme); return standard })
		err = errors.Join(show(strings.TrimSuffix(text, "\n")), err)
	}
	return err
}
