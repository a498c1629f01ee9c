package compiler_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
)

// A filter on its own names keeps a loop from running in batches, so one that always holds gives the plain loop to compare with.
func TestBatchesGiveWhatThePlainLoopGives(t *testing.T) {
	const start = `set A set B table pair(a: A, b: B, n: number) table left(a: A, n: number) table right(b: B, n: number = 0)
		var x[pair] binary var y[A, B] binary var z[left] binary var w[right] binary minimize 0 `
	pairs, lefts, rights := "a,b,n\n", "a,n\na2,0.3\na0,-7\na1,0\n", "b,n\n"
	for row := range 900 {
		pairs += fmt.Sprintf("a%d,b%d,%d.1\n", row%3, row/3, row%7-3)
	}
	for b := range 280 {
		rights += fmt.Sprintf("b%d,%d\n", b, b%4)
	}
	for term, fault := range map[string]string{
		"x[a, b]":                "",
		"pair[a, b].n * y[a, b]": "",
		"right[b].n * z[a]":      "",
		"right[b].n * w[b]":      "",
		"pair[a, b].n * (right[b].n * (left[a].n * pair[a, b].n)) * 3 * x[a, b]": "",
		"w[b]":                        "there is no variable w[b280]",
		"1 / left[a].n * x[a, b]":     "this divisor is zero (at a = a1, b = b0)",
		"9e19 * right[b].n * y[a, b]": "the coefficient of y[a0, b2] is 1.8e+20",
		`pair[a, "b300"].n * x[a, b]`: "there is no row pair[a0, b300]",
		`pair[a, b].n * y["a3", b]`:   "there is no variable y[a3, b0]",
	} {
		var outcomes []outcome
		for _, filter := range []string{"", "where b == b"} {
			model := parse(t, start+"require r[a in A]: sum((a, b) in pair "+filter+") "+term+" == 1")
			inputs := []compiler.Input{file("pair.csv", pairs), file("left.csv", lefts), file("right.csv", rights)}
			outcomes = append(outcomes, outcomeOf(t, model, inputs, compiler.Options{}))
		}
		batched, plain := outcomes[0], outcomes[1]
		if !reflect.DeepEqual(batched.problem, plain.problem) || !strings.Contains(batched.fault, fault) || (batched.fault == "") != (fault == "") {
			t.Errorf("%s: the problems differ, or the error %q is not %q", term, batched.fault, fault)
		}
	}
}
