// Package decide gives a model and its tables to Thetis, and describes the outcome.
package decide

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// An Outcome is a problem with its checked answer.
type Outcome struct {
	*runtime.Result
	Problem                *lp.Problem
	CompileTime, SolveTime time.Duration
}

// Solve compiles and solves a model, with the standard schemes. It is an error if there is no answer.
func Solve(ctx context.Context, model []byte, tables []Table, options runtime.Options) (*Outcome, error) {
	start := time.Now()
	var inputs []compiler.Input
	for _, t := range tables {
		inputs = append(inputs, compiler.Rows(t.Name, t.Rows))
	}
	problem, err := compiler.Build(ctx, model, compiler.Options{}, inputs...)
	if err != nil {
		return nil, err
	}
	compileTime := time.Since(start)
	options.Available = stdlib.Schemes()
	result, err := runtime.Solve(ctx, problem, options)
	if err != nil {
		return nil, err
	}
	if result.Answer == nil {
		return nil, fmt.Errorf("the model has no answer: its status is %s", result.Status)
	}
	return &Outcome{result, problem, compileTime, time.Since(start) - compileTime}, nil
}

// Chosen returns the members that are not 0 of a variable whose keys are two numbers.
func (o *Outcome) Chosen(name string) (chosen [][2]int, err error) {
	for v := range o.Problem.Nonzero(o.Answer) {
		if v.Name != name {
			continue
		}
		var keys [2]int
		if _, err := fmt.Sscan(strings.Join(v.Keys, " "), &keys[0], &keys[1]); err != nil {
			return nil, fmt.Errorf("the keys of %s: %w", v, err)
		}
		chosen = append(chosen, keys)
	}
	return chosen, nil
}

// Size describes the LP.
func (o *Outcome) Size() string {
	p := o.Problem
	return fmt.Sprintf("%d variables, %d rows, %d nonzeros", p.NumColumns(), p.NumRows(), len(p.Rows.Index))
}

// Proof says how close to the optimum the answer is proven to be.
func (o *Outcome) Proof() string {
	if o.Status == runtime.Optimal {
		return "optimal"
	}
	return fmt.Sprintf("within %.2g%% of the optimum", 100*o.Gap())
}

// Seconds says how long Thetis took.
func (o *Outcome) Seconds() string {
	return fmt.Sprintf("%.2f s to compile, %.2f s to solve", o.CompileTime.Seconds(), o.SolveTime.Seconds())
}
