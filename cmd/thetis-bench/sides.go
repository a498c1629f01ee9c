package main

import (
	"bytes"
	"encoding/csv"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/thetis-lp/thetis/stdlib"
)

// sideRatio is the most by which one side row may multiply the LP's time.
const sideRatio = 1.5

// infeasibleStatus is the exit status of thetisc for a problem without a point.
const infeasibleStatus = 3

type sidesBenchmark struct {
	Slack   float64 `default:"1.2" help:"The limit of the row that does not bind, over what the LP's point uses without it."`
	Binding float64 `default:"0.95" help:"The same for the row that binds."`
	Limit   float64 `default:"20" placeholder:"SECONDS" help:"The longest that a run may take."`
}

// Run times each standard model's LP as it is, and with a budget.
func (b sidesBenchmark) Run(s *settings) error {
	suite, err := s.suite()
	if err != nil {
		return err
	}
	suite = slices.DeleteFunc(suite, func(in instance) bool { return in.model == "" })
	slack, binding := target{title: fmt.Sprintf("At most %v× with a slack row", sideRatio)}, target{title: fmt.Sprintf("At most %v× with a binding row", sideRatio)}
	printHeader("Instance", "As it is", "Slack row", "Ratio", "Binding row", "Ratio", "It moves the optimum by")
	err = eachRow(s.ctx, suite, func(in instance) error { return b.compare(s, in, &slack, &binding) })
	printTargets(&slack, &binding)
	return err
}

func (b sidesBenchmark) compare(s *settings, in instance, slack, binding *target) error {
	limited, used, err := s.withSideRow(in)
	if err != nil {
		return err
	}
	within := func(share float64) func() (measured, error) {
		limited := limited
		limited.flags = append(slices.Clone(limited.flags), "--set", fmt.Sprint("side_limit=", share*used))
		return s.relaxWithin(b.Limit, limited, usualGap)
	}
	runs, err := s.inTurn(s.relaxWithin(b.Limit, in, usualGap), within(b.Slack), within(b.Binding))
	var exit *exec.ExitError
	if errors.As(err, &exit) && exit.ExitCode() == infeasibleStatus {
		printRow(in.name, "the binding row cannot hold", "", "", "", "", "")
		return nil
	}
	if err != nil {
		return err
	}
	cells := []string{in.name, duration(medianOf(runs[0], solving))}
	for at, aim := range []*target{slack, binding} {
		ratio := medianOf(runs[at+1], solving) / medianOf(runs[0], solving)
		cell := formatKnown("%.2f×", ratio)
		if math.IsInf(ratio, 1) {
			cell = "none"
		}
		cells = append(cells, duration(medianOf(runs[at+1], solving)), aim.judge(cell, ratio <= sideRatio))
	}
	printRow(append(cells, fmt.Sprintf("%+.1f%%", 100*(runs[2][0].Bound/runs[0][0].Bound-1)))...)
	return nil
}

// withSideRow returns an instance of a standard model with one more row, and what the LP's point uses of that row without it.
// The row has a random half of the variables, with weights from 1 to 5.
func (s *settings) withSideRow(in instance) (limited instance, used float64, err error) {
	answer := filepath.Join(s.scratch, "point.csv")
	err = s.execute(&measured{}, nil, s.Thetisc, in.arguments("--relax", "--gap", fmt.Sprint(usualGap), "-o", answer)...)
	if err != nil {
		return in, 0, err
	}
	values, err := readPoint(answer)
	if err != nil {
		return in, 0, err
	}
	problem, err := s.compile(in)
	if err != nil {
		return in, 0, err
	}
	random := rand.New(rand.NewPCG(s.Seed, 5))
	declarations, header := sideRowOf(in.model)
	rows := [][]string{header}
	for variable := range problem.Nonzero(slices.Repeat([]float64{1}, problem.NumColumns())) {
		if weight := random.IntN(10) - 4; weight > 0 {
			rows = append(rows, append(slices.Clone(variable.Keys), strconv.Itoa(weight)))
			used += float64(weight) * values[fmt.Sprintf("%q", variable.Keys)]
		}
	}
	model, table := filepath.Join(s.scratch, "limited.thx"), filepath.Join(s.scratch, "side_weight.csv")
	source, _ := stdlib.Model(in.model) // it has been compiled
	limited = instance{name: in.name, files: slices.Concat([]string{model}, in.files, []string{"side_weight=" + table}), flags: in.flags}
	return limited, used, errors.Join(os.WriteFile(model, append(source, declarations...), 0o600), writeRows(table, rows))
}

// sideRowOf returns what adds the row to a standard model, and the header of its table.
func sideRowOf(model string) (declarations string, header []string) {
	columns, keys, variable := "a: Node", "a", "x"
	if strings.HasPrefix(model, "set-") {
		columns = "a: Subset"
	} else if model == "multiway-cut" {
		columns, keys, variable = "a: Node, b: Node", "a, b", "side"
	}
	return fmt.Sprintf(`
		param side_limit = 0
		table side_weight(%s, weight: number)
		require side_row: sum((%[2]s) in side_weight) side_weight[%[2]s].weight * %s[%[2]s] <= side_limit`, columns, keys, variable),
		append(strings.Split(keys, ", "), "weight")
}

// readPoint returns the values in an answer that has one variable, by their quoted keys.
func readPoint(path string) (map[string]float64, error) {
	text, err := os.ReadFile(path)
	if err != nil {
		return nil, err
	}
	rows, err := csv.NewReader(bytes.NewReader(text)).ReadAll()
	if err != nil {
		return nil, err
	}
	values := map[string]float64{}
	for _, row := range rows[1:] {
		last := len(row) - 1
		values[fmt.Sprintf("%q", row[1:last])] = knownValue(row[last])
	}
	return values, nil
}

func writeRows(path string, rows [][]string) error {
	var text bytes.Buffer
	err := csv.NewWriter(&text).WriteAll(rows)
	if err != nil {
		return err
	}
	return os.WriteFile(path, text.Bytes(), 0o600)
}
