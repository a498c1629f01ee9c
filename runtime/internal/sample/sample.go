// Package sample makes problems of any size for the solver's tests and benchmarks.
// Between them they take each kernel down each of its paths.
package sample

import (
	"fmt"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang"
)

const (
	start   = `set N = 0..n - 1 set K = 1..4 set L = 1..labels `
	binary  = start + `var x[N] binary `
	other   = `x[(v + 1 + v * k * 37 % (n - 1)) % n]`
	weights = `sum(v in N) (1 + v * v % 7) * x[v] `
	shares  = start + `var s[N, L] binary simplex one[v in N]: sum(l in L) s[v, l] == 1 `
)

// Models returns the models by name. Each has the params n and labels.
func Models() map[string]string {
	return map[string]string{
		"cover": binary + `minimize ` + weights + `cover c[v in N, k in K]: x[v] + ` + other + ` >= 1`,
		"pack":  binary + `maximize ` + weights + `pack c[v in N, k in K]: x[v] + ` + other + ` <= 1`,
		"sets": binary + `maximize ` + weights + `set M = 1..12
			pack c[v in N where v % 3 != 0]: sum(k in M) x[(v * 7 + k * k * k * (1 + v % 89)) % n] <= 1`,
		"general": binary + `minimize ` + weights + `require c[v in N, k in K]: k * x[v] + 3 * ` + other + ` - 0.5 * x[(v + k) % n] >= 1`,
		"path":    binary + `minimize sum(v in N) x[v] cover c[v in N where v < n - 2]: x[v] + x[v + 1] + x[v + 2] >= 1`,
		"potts": shares + `minimize sum(v in N, l in L) (v * v * l % 11) * s[v, l] +
			sum(v in N, l in L, k in K where k < 3) (1 + v % 2) * abs(s[v, l] - s[(v * 7 + k) % n, l])`,
		"blocks": shares + `minimize sum(v in N, l in L) (v * v * l % 11) * s[v, l] +
			sum(v in N, l in L, k in K where k < 3) l * abs(s[v, l] - s[(v * 7 + k) % n, l])`,
		"location": `set N = 0..n - 1 set S = 0..19 var open[S] binary var x[N, S] binary simplex served[v in N]: sum(s in S) x[v, s] == 1
			minimize sum(s in S) (n + s * s * 7 % n) * open[s] + sum(v in N, s in S) ((v + 3) * (v + s * 17) * (s + 5) % 97) * x[v, s]
			require from_open[v in N, s in S]: x[v, s] <= open[s]`,
		"cut": shares + `minimize sum(v in N, l in L, k in K) 0.5 * abs(s[v, l] - s[(v + 1 + (v * k * 37 % (n - 1)) * (v % 2)  + k) % n, l])
			require pinned[l in L]: s[l * 3, l] == 1`,
	}
}

// Build compiles one of the models over so many nodes. The labellings get so many labels, or 3.
func Build(t testing.TB, name string, nodes int, labels ...int) *lp.Problem {
	return Compile(t, fmt.Sprintf("param n = %d param labels = %d %s", nodes, append(labels, 3)[0], Models()[name]))
}

// Compile compiles a model that needs no data.
func Compile(t testing.TB, source string) *lp.Problem {
	t.Helper()
	model, err := lang.Parse("sample", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	compiled, err := compiler.Compile(t.Context(), model, nil, compiler.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return compiled.Problem
}
