package runtime

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// step is a stage that will run.
type step struct {
	scheme  scheme.Scheme
	info    scheme.Info
	options scheme.Options
	named   bool // and not chosen from the structure
}

// choose settles the scheme for each stage, before any time goes into solving.
func (r *pipeline) choose(p *lp.Problem) (steps []step, err error) {
	structures := r.structuresOf(p)
	stages := []scheme.Stage{scheme.Repair, scheme.Round, scheme.Improve}
	for stage := range r.Stages {
		if !slices.Contains(stages, stage) {
			return nil, UsageError{fmt.Errorf("there is no stage %q: they are repair, round and improve", stage)}
		}
	}
	for _, stage := range stages {
		fitting := slices.DeleteFunc(slices.Clone(r.Available), func(s scheme.Scheme) bool {
			return s.Info().Stage != stage || !slices.Contains(structures, s.Info().Needs)
		})
		choice, named, err := r.namedFor(stage)
		if err != nil {
			return nil, UsageError{err}
		}
		if !named && len(fitting) > 0 {
			choice.Scheme = fitting[0]
		}
		if choice.Scheme == nil && stage == scheme.Round && r.Start == nil {
			if len(r.Available) == 0 && !named {
				return nil, UsageError{errors.New("there is no rounding scheme, as Options.Available is empty: set it to stdlib.Schemes()")}
			}
			return nil, UsageError{errors.New("there is no rounding scheme, so there can be no answer; for the fractional point, pass --relax")}
		}
		if choice.Scheme == nil {
			continue
		}
		info := choice.Scheme.Info()
		if info.Stage != stage {
			return nil, UsageError{fmt.Errorf("%s is a %s scheme, not a %s scheme", info.Name, info.Stage, stage)}
		}
		if !slices.Contains(structures, info.Needs) {
			return nil, UsageError{misfit(info, fitting)}
		}
		options, err := info.Resolve(choice.Options)
		if err != nil {
			return nil, UsageError{err}
		}
		steps = append(steps, step{choice.Scheme, info, options, named})
	}
	return steps, nil
}

// structuresOf spares a large factor graph from being recognised again.
func (r *pipeline) structuresOf(p *lp.Problem) []lp.Structure {
	if r.graph != nil && !slices.Contains(p.Binary, false) {
		return []lp.Structure{lp.Any, lp.AllBinary, lp.Blocks, lp.Factors}
	}
	return p.Structures()
}

// namedFor returns the scheme that the options name for a stage, or else the model.
func (r *pipeline) namedFor(stage scheme.Stage) (choice Choice, named bool, err error) {
	if choice, named = r.Stages[stage]; !named && r.given.Names != nil {
		var inModel lp.Stage
		inModel, named = r.given.Names.Stages[string(stage)]
		choice = Choice{Name: inModel.Scheme, Options: inModel.Options}
	}
	switch {
	case choice.Scheme == nil && choice.Name == "" && len(choice.Options) > 0:
		return choice, named, fmt.Errorf("the %s stage has options but no scheme: set Choice.Name or Choice.Scheme", stage)
	case choice.Scheme != nil || choice.Name == "" || choice.Name == "none":
		return choice, named, nil
	}
	var names []string
	for _, s := range r.Available {
		if info := s.Info(); info.Stage == stage {
			if names = append(names, info.Name); info.Name == choice.Name {
				choice.Scheme = s
				return choice, named, nil
			}
		}
	}
	if names == nil {
		return choice, named, fmt.Errorf("Options.Available has no %s scheme %s, nor any other: set it to stdlib.Schemes()", stage, choice.Name)
	}
	return choice, named, fmt.Errorf("Options.Available has no %s scheme %s; it has %s", stage, choice.Name, strings.Join(names, ", "))
}

func misfit(info scheme.Info, fitting []scheme.Scheme) error {
	var names []string
	for _, s := range fitting {
		names = append(names, s.Info().Name)
	}
	if info.Stage != scheme.Round {
		names = append(names, "none")
	}
	needs := info.Needs.Meaning()
	if needs == "" {
		needs = fmt.Sprintf("the structure %q, which only a later Thetis knows", info.Needs)
	}
	return fmt.Errorf("`%s %s` does not fit this problem: it needs %s; the schemes that fit are: %s", info.Stage, info.Name, needs, strings.Join(names, ", "))
}
