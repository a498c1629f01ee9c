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
	structures := p.Structures()
	for _, stage := range []scheme.Stage{scheme.Repair, scheme.Round, scheme.Improve} {
		fitting := slices.DeleteFunc(slices.Clone(r.Available), func(s scheme.Scheme) bool {
			return s.Info().Stage != stage || !slices.Contains(structures, s.Info().Needs)
		})
		choice, named := r.Stages[stage]
		if !named && len(fitting) > 0 {
			choice.Scheme = fitting[0]
		}
		if choice.Scheme == nil && stage == scheme.Round && r.Start == nil {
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
