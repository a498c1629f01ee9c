package compiler

import (
	"context"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
)

// Build is [lang.Parse] and [Compile] in one step. The problem carries the schemes
// that the model names, so it is all that a solve needs.
func Build(ctx context.Context, source []byte, options Options, inputs ...Input) (*lp.Problem, error) {
	model, err := lang.Parse("model", source)
	if err != nil {
		return nil, err
	}
	compiled, err := Compile(ctx, model, inputs, options)
	if err != nil {
		return nil, err
	}
	return compiled.Problem, nil
}
