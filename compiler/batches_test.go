package compiler_test

import (
	"fmt"
	"reflect"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
)

// A filter that could fail keeps a loop from running in batches, so one that always holds gives the plain loop to compare with.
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
		for _, filter := range []string{"", "where pair[a, b].n < inf"} {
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

func TestBatchesOfRowsGiveWhatThePlainLoopGives(t *testing.T) {
	const start = `set N set C = 1..5 table edge(u: N, v: N, n: number) undirected
		var x[N] binary var y[edge] binary var z[N, C] real in [-1, 2] minimize abs(x["7"]) `
	edges := "u,v,n\n"
	for row := range 700 {
		edges += fmt.Sprintf("%d,%d,%d.5\n", 7+row/40, 30+row%40, 3-row/100)
	}
	edges += "8,8,1\n"
	for constraint, fault := range map[string]string{
		"cover r[(u, v) in edge where u != v and ?]: x[u] + x[v] >= 1":                     "",
		"cover r[(u, v) in edge where ?]: x[u] + x[v] >= 1":                                "",
		"require r[v in N, (v, u) in edge where ?]: 1 - x[u] - y[u, v] >= edge[u, v].n":    "",
		"require r[(u, v) in edge where ?]: -(x[u] - 0.3) <= edge[u, v].n * x[v] + 0.2":    "",
		"require r[(u, v) in edge, c in C where c != 2 and ?]: z[u, c] + 2 * z[v, c] == 1": "",
		"pack r[(u, v) in edge where ?]: edge[u, v].n * x[u] + y[u, v] <= 1":               "r[17, 30]: the data breaks the `pack` claim: x[17] has the negative",
		"simplex r[(u, v) in edge where ?]: x[v] + y[u, v] == 1":                           "x[30] is also in r[7, 30]",
		"require r[(u, v) in edge where ?]: x[u] + inf <= inf":                             "do not add up to a number",
	} {
		var outcomes []outcome
		for _, filter := range []string{"1 < 2", "edge[u, v].n < inf"} {
			model := parse(t, start+strings.Replace(constraint, "?", filter, 1))
			outcomes = append(outcomes, outcomeOf(t, model, []compiler.Input{file("edge.csv", edges)}, compiler.Options{}))
		}
		batched, plain := outcomes[0], outcomes[1]
		if !reflect.DeepEqual(batched.problem, plain.problem) || batched.log != plain.log || !strings.Contains(batched.fault, fault) || (batched.fault == "") != (fault == "") {
			t.Errorf("%s: the outcomes differ, or the error %q is not %q", constraint, batched.fault, fault)
		}
	}
}
