// Package compiler turns a checked model and its data, or a solver file, into
// an [lp.Problem]. It knows nothing of solving.
//
// Every error that it returns, other than the context's, is a fault in the
// model, the data or the options, and names the place and the cause.
package compiler

import (
	"cmp"
	"context"
	"log/slog"
	"maps"
	"math"
	"slices"
	"strconv"
	"time"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/compiler/internal/lower"
	"github.com/thetis-lp/thetis/compiler/internal/match"
	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
)

// Options are the settings of a compilation. The zero value is the default.
type Options struct {
	// Params overrides the model's params by name.
	Params map[string]float64
	// MaxMemory is the bytes that the whole run, solving included, may need.
	// 0 means what the machine or container has.
	MaxMemory uint64
	// Log receives what was read, and warnings. It may be nil.
	Log *slog.Logger
	// Threads is the most threads at work at once. 0 means one for each core.
	// The problem, the log and the errors are the same for any number.
	Threads int

	// Tests set these, to reach with small inputs what only large ones would.
	grain    int  // for the team, unless it is 0
	rowByRow bool // as in tabular.Job
}

func (o Options) team() parallel.Team {
	team := parallel.NewTeam(o.Threads)
	team.Grain = cmp.Or(o.grain, team.Grain)
	return team
}

func (o Options) logger() *slog.Logger {
	if o.Log == nil {
		return slog.New(slog.DiscardHandler)
	}
	return o.Log
}

func (o Options) budget() *budget.Budget {
	return &budget.Budget{Limit: o.MemoryLimit()}
}

// MemoryLimit returns the bytes that MaxMemory stands for. It may be +∞.
func (o Options) MemoryLimit() float64 {
	if o.MaxMemory == 0 {
		return budget.Available()
	}
	return float64(o.MaxMemory)
}

// Compiled is a problem, whose Names hold the schemes that its model asks for.
type Compiled struct {
	Problem *lp.Problem
	// LoadTime is the part of the compilation that was spent reading data.
	LoadTime time.Duration
}

// Compile reads the inputs into the model's tables and builds its problem.
func Compile(ctx context.Context, model *tree.Model, inputs []Input, options Options) (*Compiled, error) {
	started := time.Now()
	inputs, err := Bind(model, inputs)
	if err != nil {
		return nil, err
	}
	machine, memory := eval.New(model, options.team()), options.budget()
	if err := setParams(model, machine, options.Params); err != nil {
		return nil, err
	}
	compiled, stages := &Compiled{}, stagesOf(model, machine)
	if err := load(ctx, model, machine, inputs, memory, options); err != nil {
		return nil, err
	}
	if err := match.Keys(ctx, model, machine, options.logger()); err != nil {
		return nil, err
	}
	compiled.LoadTime = time.Since(started)
	if compiled.Problem, err = lower.Problem(ctx, model, machine, memory, options.logger()); err != nil {
		return nil, err
	}
	compiled.Problem.Names.Stages = stages
	return compiled, nil
}

func setParams(model *tree.Model, machine *eval.Machine, overrides map[string]float64) error {
	var names []string
	for _, param := range model.Params {
		value, overridden := overrides[param.Name.Text]
		if !overridden {
			value = machine.Number(param.Value)()
		}
		if math.IsNaN(value) {
			return model.Source.Errorf(param.Name.Span, "the param `%s` is not a number", param.Name.Text)
		}
		machine.Params[param], names = value, append(names, param.Name.Text)
	}
	for _, name := range slices.Sorted(maps.Keys(overrides)) {
		if !slices.Contains(names, name) {
			return unknownName("param", name, names)
		}
	}
	return machine.Err()
}

func stagesOf(model *tree.Model, machine *eval.Machine) map[string]lp.Stage {
	stages := map[string]lp.Stage{}
	for _, named := range model.Stages {
		stage := lp.Stage{Scheme: named.Scheme.Text, Options: map[string]string{}}
		for _, option := range named.Options {
			text := option.Value.Text
			if option.Value.Type == tree.Number {
				text = strconv.FormatFloat(machine.Number(option.Value)(), 'f', -1, 64)
			}
			stage.Options[option.Name.Text] = text
		}
		stages[named.Keyword] = stage
	}
	return stages
}
