package compiler_test

import (
	"fmt"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

// variable declares one whose generators bind the given names, with a random filter on those.
func (m *modelMaker) variable(name, generators string, nodes, days []string) string {
	if m.nodes, m.days = nodes, days; m.IntN(3) > 0 {
		generators += " where " + m.condition(1)
	}
	m.nodes, m.days = nil, nil
	return fmt.Sprintf("var %s[%s] binary\n", name, generators)
}

// declare makes variables that have generators, and templates that use them.
func (m *modelMaker) declare() string {
	source := m.variable("s", pick(m, "(u, v) in edge", "(u, v) in arc", "u in N, (u, v) in edge"), []string{"u", "v"}, nil)
	source += m.variable("p", pick(m, "u in N, (u, a) in arc", "u in item, a in N", "(u, a) in s", `"a" in N, u in N, a in item`), []string{"u", "a"}, nil)
	m.conditions = []string{"($N, $N) in s", "($N, $N) in p", "($N, _) in p", "(_, $N) in p"}
	source += m.variable("q", pick(m, "(u, v) in edge, (u, a) in p, (v, b) in p", "(u, v) in arc, (v, a) in p, (a, b) in p",
		"(u, v) in s, a in N, b in item", "u in N, (u, v) in arc, (a, b) in s"), pick(m, []string{"a", "b"}, []string{"u", "v", "a", "b"}), nil)
	source += m.variable("r", pick(m, "u in N, d in D, (u, d + 1, a) in shift", "(u, d, a) in shift", "u in N, d in D, (u, a) in p"), []string{"u", "a"}, []string{"d"})
	m.conditions = append(m.conditions, "($N, $N, $N, $N) in q", "($N, $N, _, $N) in q", "(_, $N, $N, _) in q", "($N, $D + 1, _) in r")
	m.generators = []string{"($n, $n) in s", "($n, $n) in p", "($N, $n, $n, _) in q", "($n, $d, $n) in r"}
	m.terms = []string{"sum(($N, far) in s) x[far]", "sum((i, j) in s) s[i, j]", "sum((i, j) in p) item[j].cost * p[i, j]"}
	for _, factor := range []string{"", "edge[g, h].w *", "edge[$N, h].w *", "(k - edge[i, g].w) *"} {
		m.terms = append(m.terms,
			"sum((i, j) in arc) sum((i, j, g, h) in q) "+factor+" q[i, j, g, h]",
			"sum((i, j) in edge, g in N where g != $N) -sum((i, j, g, h) in q) "+factor+" q[i, j, g, h]",
			"sum(i in N, j in N, h in N where h != $N) item[j].cost * sum((i, j, g, h) in q) "+factor+" q[i, j, g, h]",
			"sum((i, j) in s) sum((i, j, g, h) in q where g != $N) "+factor+" q[i, j, g, h]",
			"sum(i in N, g in N) sum((i, d, h) in r) d * "+factor+" r[i, d, h]")
	}
	m.terms = append(m.terms, "sum((i, j) in arc) sum((i, j, g, g) in q) q[i, j, g, g]")
	return source
}

func TestGeneratedVariablesAgainstNaiveEvaluator(t *testing.T) {
	compareWithNaive(t, 100, 65, 1, (*modelMaker).declare)
}

func TestGeneratedVariablesHaveBoundsAndNames(t *testing.T) {
	p := mustCompile(t, `set N table road(u: N, v: N, most: number) undirected
		var flow[(u, v, most) in road where u != v] real in [-most, most]
		var none[n in N, m in N where n < m and m < n] real in [0, 1]
		maximize flow["b", "a"] + sum((n, m) in none) none[n, m]`, file("road.csv", "u,v,most\na,b,2\nb,b,3\nc,b,4\n"))
	want := "max=true offset=0\nflow[a, b] cost -1 in [-2, 2] binary=false\nflow[c, b] cost 0 in [-4, 4] binary=false"
	if got := dump(p); got != want || p.Names.Columns[0].Keys[1].Label != "v" {
		t.Errorf("got\n%s", got)
	}
}

func TestFaultsOfGeneratedVariables(t *testing.T) {
	const start = "set S table t(s: S, n: number) set D = 1..3 var y[d in D, s in S where t[s].n < d] binary "
	const each = "minimize sum(d in D) sum((d, s) in y) "
	for model, want := range map[string]string{
		`minimize y[1, "a"]`:                                                        "there is no variable y[1, a]: its key is not in the index of `y`",
		each + "1 / (t[s].n - 2) * y[d, s]":                                         "this divisor is zero (at d = 3, s = a)",
		each + "1e20 * t[s].n * y[d, s]":                                            "the coefficient of y[1, b] is -1e+20",
		"minimize sum(d in D) inf * sum((d, s) in y) y[d, s]":                       "the coefficient of y[1, b] is +Inf",
		"minimize 0 var z[s in S] real in [0, t[s].n]":                              "`z` has the bounds [0, -1], between which there is no value (at s = b)",
		"minimize 0 var z[d in D, s in S where 1 / (d - 2) > 0] binary":             "this divisor is zero (at d = 2, s = a)",
		"minimize 0 set B = 1..300000 var z[a in B, b in B] binary":                 "`z` would have about 90,000,000,000 variables",
		"minimize 0 set B = 1..300000 var z[a in B, b in B where a * b < 0] binary": "`z` would take about",
		"minimize 0 simplex c[d in D, e in D]: sum((d, s) in y) y[d, s] == 1":       "c[1, 2]: the data breaks the `simplex` claim: y[1, b] is also in c[1, 1]",
	} {
		_, _, err := compile(t, start+model, file("t.csv", "s,n\na,2\nb,-1\n"))
		wantError(t, err, "m.thx:1:", want)
	}
}

// Long runs fill the buckets of their index unevenly, and a join on later keys alone must not search every run.
func TestJoinsOnLargeGeneratedVariables(t *testing.T) {
	p := mustCompile(t, `set A = 1..3 set B = 1..200 set C = 1..160000 minimize 0
		var y[a in A, b in B, c in B where (b + c) % a == 0] binary
		var z[c in C, d in C where d == c] binary
		cover first[a in A, b in B]: sum((a, b, c) in y) y[a, b, c] >= 1
		cover second[a in A, c in B]: sum((a, b, c) in y) y[a, b, c] >= 1
		cover whole[a in A, b in B, c in B where (a, b, c) in y]: y[a, b, c] >= 1
		cover later[d in C]: sum((c, d) in z) z[c, d] >= 1`)
	uses := make([]int, p.NumColumns())
	for _, j := range p.Rows.Index {
		uses[j]++
	}
	if want := slices.Concat(slices.Repeat([]int{3}, 40_000+20_000+13_334), slices.Repeat([]int{1}, 160_000)); !slices.Equal(uses, want) {
		t.Errorf("of %d columns, some are not in one row of each constraint", p.NumColumns())
	}
	for i := range 1200 {
		_, row := lp.FamilyOf(p.Names.Rows, i).Member(i)
		for _, j := range p.Rows.Indexes(i) {
			if _, keys := p.Names.Columns[0].Member(int(j)); keys[0] != row[0] || keys[1+i/600] != row[1] {
				t.Fatalf("%s holds %s", p.RowName(i), p.ColumnName(int(j)))
			}
		}
	}
}

func TestSetsFromOneTable(t *testing.T) {
	const source = "set N from node table edge(u: N, v: N) optional table node(id: N) var x[N] binary minimize 0"
	p := mustCompile(t, source, file("edge.csv", "u,v\na,b\n"), file("node.csv", "id\nb\nc\na\n"))
	if got := p.ColumnName(0) + p.ColumnName(1) + p.ColumnName(2); got != "x[b]x[c]x[a]" {
		t.Errorf("got the members %s", got)
	}
	_, _, err := compile(t, source, file("edge.csv", "u,v\na,b\nb,d\n"), file("node.csv", "id\nb\nc\na\n"))
	wantError(t, err, `edge.csv:3:2: "d" is not a member of the set N`)
	_, _, err = compile(t, source, file("edge.csv", "u,v\na,b\n"))
	wantError(t, err, `edge.csv:2:1: "a" is not a member of the set N`)
}

func TestInfinityIsReadWhereTheModelExpectsIt(t *testing.T) {
	const bounded = " var x[s in S] real in [0, t[s].n] minimize 0"
	expecting := []string{"set S table t(s: S, n: number = inf)" + bounded, "set S table t(s: S, n: number)" + bounded + ` require c[(s, n) in t where inf > n]: x[s] >= 1`}
	for _, cell := range []string{"inf", "Inf", "+INF", "Infinity", "∞"} {
		for _, header := range []string{"s,n\n", ""} {
			data := func() compiler.Input { return file("t.csv", header+"a,"+cell+"\nb,2.5\n") }
			for _, source := range expecting {
				if p := mustCompile(t, source, data()); !slices.Equal(p.Upper, []float64{math.Inf(1), 2.5}) {
					t.Errorf("%s gave the bounds %v", cell, p.Upper)
				}
			}
			_, _, err := compile(t, "set S table t(s: S, n: number)"+bounded, data())
			wantError(t, err, fmt.Sprintf("t.csv:%d:2:", 1+strings.Count(header, "\n")), "is not a finite number")
		}
	}
	for _, cell := range []string{"-inf", "nan"} {
		_, _, err := compile(t, expecting[0], file("t.csv", "s,n\na,"+cell+"\n"))
		wantError(t, err, "t.csv:2:2:", "is not a")
	}
}

// chain is the local polytope of n variables in a row, with 22 labels each.
const chain = `set V = 1..n set L = 1..22
	var x[v in V, a in L] binary
	var y[v in V, (v, a) in x, (v + 1, b) in x] binary
	minimize sum(v in V) sum((v, a, b) in y) (a * b % 7) * y[v, a, b]
	simplex label[v in V]: sum((v, a) in x) x[v, a] == 1
	simplex pair[v in V where v < n]: sum((v, a, b) in y) y[v, a, b] == 1
	require left[(v, a) in x where v < n]: sum((v, a, b) in y) y[v, a, b] == x[v, a]
	require right[(v, b) in x where v > 1]: sum((v - 1, a, b) in y) y[v - 1, a, b] == x[v, b]`

// The limit is that of 4 GB for 27 million columns, scaled down.
func TestMarginalProblemsAreChargedForLessMemory(t *testing.T) {
	options := compiler.Options{MaxMemory: 7_400_000}
	if _, err := compiler.Compile(t.Context(), parse(t, "param n = 100 "+chain), nil, options); err != nil {
		t.Error(err)
	}
	_, err := compiler.Compile(t.Context(), parse(t, "param n = 100 "+chain+" pack few: sum(v in V) x[v, 1] <= 3"), nil, options)
	wantError(t, err, "--max-memory")
}
