package compiler

import (
	"context"
	"fmt"
	"io"

	"github.com/thetis-lp/thetis/compiler/internal/exchange"
	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/sniff"
	"github.com/thetis-lp/thetis/compiler/internal/uai"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// FileType is a kind of solver file.
type FileType string

// The solver files that can be read and written.
const (
	MPS FileType = "mps"
	LP  FileType = "lp" // CPLEX LP
)

// FileTypeOf returns the type that a file's extension gives, before any .gz,
// or "" if it is not a solver file.
func FileTypeOf(name string) FileType {
	switch sniff.Extension(name) {
	case ".mps":
		return MPS
	case ".lp":
		return LP
	}
	return ""
}

// ReadFile reads a solver file and detects its structure. Of the input's
// format, only the encoding counts. A general integer is an error unless relax
// is set, which makes it continuous.
func ReadFile(ctx context.Context, kind FileType, in Input, relax bool, options Options) (*lp.Problem, error) {
	lines, err := openWhole(ctx, in, options)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	job := exchange.Job{Lines: lines, Relax: relax, Budget: options.budget(), Log: options.logger()}
	var problem *lp.Problem
	switch kind {
	case MPS:
		problem, err = exchange.ReadMPS(job)
	case LP:
		problem, err = exchange.ReadLP(job)
	default:
		return nil, fmt.Errorf("%q is not a type of solver file", kind)
	}
	return problem, blameFormat(lines.PreferDamage(err), lines, "."+string(kind))
}

// IsUAI reports whether a file's extension, before any .gz, is that of a graphical model: .uai or .LG.
func IsUAI(name string) bool { return sniff.Extension(name) == ".uai" || holdsLogarithms(name) }

func holdsLogarithms(name string) bool { return sniff.Extension(name) == ".lg" }

// ReadUAI reads a graphical model in the UAI format, and its evidence unless that is nil. The problem is
// the LP over the local polytope, with the variables x[variable, label] and the energy as its objective.
// If the input's Name has the extension .LG, the tables hold natural logarithms.
func ReadUAI(ctx context.Context, in Input, evidence *Input, options Options) (*lp.Problem, error) {
	lines, err := openWhole(ctx, in, options)
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	model, err := uai.Read(lines, holdsLogarithms(in.Name), options.budget())
	if err != nil {
		return nil, blameFormat(lines.PreferDamage(err), lines, ".uai")
	}
	if evidence != nil {
		observed, err := openWhole(ctx, *evidence, options)
		if err != nil {
			return nil, err
		}
		defer observed.Close()
		if err := model.Observe(observed, options.logger()); err != nil {
			return nil, observed.PreferDamage(err)
		}
	}
	return model.Problem(ctx)
}

// openWhole opens a file that holds a whole problem, and so has no params.
func openWhole(ctx context.Context, in Input, options Options) (*input.Lines, error) {
	for name := range options.Params {
		return nil, unknownName("param", name, nil)
	}
	return input.Open(ctx, in.Name, in.Reader, in.Format.Encoding, options.team())
}

// ReadText returns a whole file as the readers of data see it: unpacked, in
// composed UTF-8, and with LF line ends.
func ReadText(ctx context.Context, in Input, options Options) ([]byte, error) {
	const perByte = 8 // of memory, once the caller has parsed it
	lines, err := input.Open(ctx, in.Name, in.Reader, in.Format.Encoding, options.team())
	if err != nil {
		return nil, err
	}
	defer lines.Close()
	var text []byte
	for memory := options.budget(); ; {
		line, ok := lines.Next()
		if !ok {
			return text, lines.PreferDamage(lines.Err())
		}
		if err := memory.Take(float64(perByte * (len(line) + 1))); err != nil {
			return nil, lines.Errorf(0, "the file is too large: by this line %v", err)
		}
		text = append(append(text, line...), '\n')
	}
}

// Form says how [WriteFile] states a problem.
type Form struct {
	// Standard gives every inequality a slack column, so that all rows are equalities.
	Standard bool
	// Relaxed writes binary variables as continuous.
	Relaxed bool
}

// WriteFile writes a problem as a solver file, in the sense of its model.
func WriteFile(w io.Writer, kind FileType, p *lp.Problem, form Form) error {
	switch kind {
	case MPS:
		return exchange.WriteMPS(w, p, exchange.Form(form))
	case LP:
		return exchange.WriteLP(w, p, exchange.Form(form))
	}
	return fmt.Errorf("%q is not a type of solver file", kind)
}
