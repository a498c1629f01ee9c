package conformance

import (
	"context"
	"errors"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

func TestFixturesAreSound(t *testing.T) {
	var structures []lp.Structure
	for _, f := range fixtures() {
		structures = append(structures, f.problem.Structures()...)
		for _, answer := range f.answers {
			if err := errors.Join(f.problem.Check(answer), f.problem.CheckRelaxed(f.point())); err != nil {
				t.Errorf("%s: %v", f.name, err)
			}
		}
	}
	for _, s := range []lp.Structure{lp.AllBinary, lp.Covering, lp.Packing, lp.Monotone, lp.Blocks, lp.Labelling} {
		if !slices.Contains(structures, s) {
			t.Errorf("no fixture is %s", s)
		}
	}
}

type fake struct {
	stage scheme.Stage
	needs lp.Structure
	run   func(request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error)
}

func (f fake) Info() scheme.Info { return scheme.Info{Name: "fake", Stage: f.stage, Needs: f.needs} }

func (f fake) Run(_ context.Context, request *scheme.Request, submit scheme.Submit) (*scheme.Guarantee, error) {
	return f.run(request, submit)
}

func TestEachRuleCatchesItsBreach(t *testing.T) {
	type (
		request = *scheme.Request
		submit  = scheme.Submit
		claim   = *scheme.Guarantee
	)
	everything := func(r request, s submit) (claim, error) { return nil, s(r.Problem.Upper) }
	for rule, s := range map[Rule]fake{
		"":         {scheme.Round, lp.Covering, everything},
		Describes:  {scheme.Round, "cubic", everything},
		Valid:      {scheme.Round, lp.Packing, everything},
		NeverWorse: {scheme.Improve, lp.Covering, everything},
		Runs:       {scheme.Round, lp.Any, func(request, submit) (claim, error) { return nil, errors.New("no") }},
		Stops:      {scheme.Round, lp.Any, func(request, submit) (claim, error) { return nil, scheme.ErrOverrun }},
		Answers:    {scheme.Round, lp.Any, func(request, submit) (claim, error) { return nil, nil }},
		Honest:     {scheme.Round, lp.Covering, func(r request, s submit) (claim, error) { return &scheme.Guarantee{Factor: 1.01}, s(r.Problem.Upper) }},
		Reproducible: {scheme.Repair, lp.Covering, func(r request, s submit) (claim, error) {
			x := slices.Clone(r.Problem.Upper)
			x[0] -= rand.Float64() / 1e9
			return nil, s(x)
		}},
	} {
		_, err := Check(t.Context(), s)
		if violation := (&Violation{}); errors.As(err, &violation) != (rule != "") || violation.Rule != rule {
			t.Errorf("want the rule %q, got %v", rule, err)
		}
	}
}
