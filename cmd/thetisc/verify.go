package main

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"slices"
	"strings"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/answer"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/explain"
	"github.com/thetis-lp/thetis/cmd/thetisc/internal/outfile"
	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

type verifyCommand struct {
	inspectFlags
	Answer string `required:"" placeholder:"FILE" help:"The answer, as CSV or JSON, or with a name and a value on each line."`
}

// Help adds to the command's help.
func (*verifyCommand) Help() string {
	return `A variable that the answer leaves out is 0. The exit status is 0 if the answer is valid, and 4 if it is not.

  thetisc verify model.thx data.csv --answer answer.csv
  thetisc verify problem.mps --answer problem.sol`
}

// Run lists what the answer breaks, and gives its objective.
func (c *verifyCommand) Run(ctx context.Context) error {
	if c.Answer == "-" && (c.Model == "-" || slices.ContainsFunc(c.Data, func(argument string) bool { _, path := splitBinding(argument); return path == "-" })) {
		return badInput(errStdinTwice)
	}
	compiled, err := c.load(ctx)
	if err != nil {
		return err
	}
	p := compiled.Problem
	x, err := inTime(ctx, func() ([]float64, error) {
		var files opener
		defer files.close()
		in, err := files.open(c.Answer)
		if err != nil {
			return nil, err
		}
		return answer.Read(ctx, in, p, compiler.Options{MaxMemory: uint64(c.MaxMemory)})
	})
	if err != nil {
		return err
	}
	check, objective := p.Check, explain.Number(p.ModelValue(p.Objective(x)))
	if c.Relax {
		check = p.CheckRelaxed
	}
	if check(x) == nil {
		return show("valid: the answer keeps every constraint, and its objective is " + objective + "\n")
	}
	err = outfile.Write("-", func(w io.Writer) error {
		return c.listFaults(outfile.Until(ctx, w), isTerminalOutput(w), p, x, objective)
	})
	if err != nil {
		return err
	}
	return &exitError{status: exitNoAnswer}
}

func (c *verifyCommand) listFaults(w io.Writer, terminal bool, p *lp.Problem, x []float64, objective string) error {
	const screenful = 40
	out := bufio.NewWriter(w)
	var rows, columns int
	for fault := range answer.Faults(p, x, c.Relax) {
		if fault.Row >= 0 {
			rows++
		} else {
			columns++
		}
		if terminal && rows+columns > screenful {
			continue
		}
		if _, err := fmt.Fprintln(out, fault.Describe(p, x, c.Relax)); err != nil {
			return err
		}
	}
	var text string
	if terminal && rows+columns > screenful {
		text = fmt.Sprintf("and %d more, which a pipe or a file would get too\n", rows+columns-screenful)
	}
	var broken []string
	if rows > 0 {
		broken = append(broken, explain.Count(rows, "constraint"))
	}
	if columns > 0 {
		broken = append(broken, "the domain of "+explain.Count(columns, "variable"))
	}
	text += "invalid: the answer breaks " + strings.Join(broken, " and ") + "; its objective is " + objective + "\n"
	if whole := nearlyWhole(p, x); !c.Relax && p.Check(whole) == nil {
		text += "it is off only by a solver's tolerance: with its binary variables rounded it is valid, and its objective is " + explain.Number(p.ModelValue(p.Objective(whole))) + "\n"
	}
	_, err := out.WriteString(text)
	return errors.Join(err, out.Flush())
}

// nearlyWhole rounds the binary values that other solvers count as whole.
func nearlyWhole(p *lp.Problem, x []float64) []float64 {
	const tolerance = 1e-5
	whole := slices.Clone(x)
	for j, value := range x {
		if p.Binary[j] && math.Abs(value-math.Round(value)) <= tolerance {
			whole[j] = math.Round(value)
		}
	}
	return whole
}
