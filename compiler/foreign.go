package compiler

import (
	"context"
	"errors"
	"fmt"
	"regexp"

	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/compiler/internal/sniff"
)

const modelsRead = "a model is a .thx, .mps, .lp, .uai or .LG file, or std:NAME"

var (
	// statementStart matches a line that begins a statement of the language.
	statementStart = regexp.MustCompile(`(?m)^\s*(set|param|optional|table|var|minimize|maximize|cover|pack|simplex|require|repair|round|improve)\s+[^\s,;|]`)
	// tableRows matches two lines of fields, or of numbers.
	tableRows = regexp.MustCompile(`(?m)^([^#\n]*[,;\t|].*\n){2}|^([\d.eE+ -]*\d *\n){2}`)
)

// NotAModel explains a file that failed to parse as a .thx model. If its content or
// extension is that of another format, the error names it. Otherwise the result is
// nil, and the model's own diagnostics apply.
func NotAModel(ctx context.Context, in Input) error {
	lines, err := input.Open(ctx, in.Name, in.Reader, in.Format.Encoding, parallel.NewTeam(1))
	if err != nil {
		return err
	}
	defer lines.Close()
	lines.Next() // brings in the head, or finds that the file is no text
	if refused := (&input.NotText{}); errors.As(lines.Err(), &refused) {
		return notAModel(in.Name, refused.Format)
	}
	head := lines.Head()
	byText, byName := sniff.ByText(head), sniff.ByName(in.Name)
	namedAsModel := byName != nil && byName.Role == sniff.Model
	hasStatements := statementStart.Match(head)
	switch {
	case byText != nil && byText.Role == sniff.Model && (byName == nil || byName.Role != sniff.ForeignProblem):
		return nil
	case namedAsModel && byText == sniff.ByName(".mod"):
		return nil // habits from AMPL are better served by the diagnostics
	case byName != nil && byName.Role == sniff.ForeignProblem:
		return notAModel(in.Name, byName)
	case byText != nil:
		return notAModel(in.Name, byText)
	case byName != nil && !namedAsModel:
		return notAModel(in.Name, byName)
	case !hasStatements && tableRows.Match(head):
		return notAModel(in.Name, sniff.ByName(".csv"))
	case !hasStatements && !namedAsModel:
		return fmt.Errorf("%s is not a model, nor of a format that Thetis knows; %s", in.Name, modelsRead)
	}
	return nil
}

func notAModel(name string, format *sniff.Format) error {
	switch format.Role {
	case sniff.Packed:
		return fmt.Errorf("%s is %s: %s", name, format.Name, format.Advice)
	case sniff.Problem:
		if sniff.ByName(name) == format {
			return fmt.Errorf("%s is %s, not a .thx model", name, format.Name)
		}
		return fmt.Errorf("%s is %s, which is read only under its own extension: %s", name, format.Name, format.Advice)
	case sniff.Model:
		return fmt.Errorf("%s is %s: give it the extension .thx", name, format.Name)
	case sniff.Data:
		return fmt.Errorf("%s is not a model but %s; %s, and data comes after it", name, format.Name, modelsRead)
	case sniff.ForeignProblem, sniff.ForeignData:
	}
	if format.Role == sniff.ForeignProblem && format.Advice != "" {
		return fmt.Errorf("%s is %s, a format that Thetis does not read; %s; %s", name, format.Name, modelsRead, format.Advice)
	}
	return fmt.Errorf("%s is %s, a format that Thetis does not read; %s", name, format.Name, modelsRead)
}

// blameFormat names a file's real format in a reader's error, if that is not the one
// that the reader takes, which is given by its extension.
func blameFormat(err error, lines *input.Lines, extension string) error {
	if fault := (&input.Error{}); !errors.As(err, &fault) {
		return err
	}
	if refused := (&input.NotText{}); errors.As(err, &refused) {
		return notAModel(lines.Name, refused.Format)
	}
	format := sniff.ByText(lines.Head())
	if format == nil || format == sniff.ByName(extension) {
		return err
	}
	return fmt.Errorf("%w\nread as its extension says: %w", notAModel(lines.Name, format), err)
}
