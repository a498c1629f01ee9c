package compiler_test

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

const randomHeader = `
param k = 2
set N
set D = 1..5
table edge(u: N, v: N, w: number = 0) undirected
table arc(a: N, b: N)
table item(id: N, cost: number, group: text)
table shift(n: N, d: D, m: N)
var x[N] binary
var y[edge] binary
var z[N, D] real in [-2, 2]
`

// modelMaker writes random expressions over randomHeader. Names are n0, n1, ... for N and d0, d1, ... for D.
type modelMaker struct {
	*rand.Rand
	nodes, days []string
	names       int
	// More templates, which use the variables that declare has made so far.
	generators, conditions, terms []string
}

func pick[T any](m *modelMaker, options ...T) T { return options[m.IntN(len(options))] }

// fill replaces N and D by bound names, and n and d by new or bound ones.
func (m *modelMaker) fill(template string) string {
	bound := map[rune][]string{'N': slices.Clone(m.nodes), 'D': slices.Clone(m.days)}
	var out strings.Builder
	for part := range strings.SplitSeq(template, "$") {
		if out.Len() == 0 {
			out.WriteString(" " + part)
			continue
		}
		kind := rune(part[0])
		known := bound[kind&^0x20]
		switch {
		case len(known) > 0 && (kind < 'a' || m.IntN(3) == 0):
			out.WriteString(pick(m, known...))
		case kind == 'N':
			out.WriteString(`"a"`)
		case kind == 'D':
			out.WriteString("3")
		default:
			m.names++
			name, list := fmt.Sprintf("%c%d", kind, m.names), map[rune]*[]string{'n': &m.nodes, 'd': &m.days}[kind]
			*list = append(*list, name)
			out.WriteString(name)
		}
		out.WriteString(part[1:])
	}
	return out.String()
}

func (m *modelMaker) condition(depth int) string {
	if depth > 0 && m.IntN(2) == 0 {
		return "(" + m.condition(depth-1) + pick(m, " and ", " and ", " or ", " and not ") + m.condition(depth-1) + ")"
	}
	if m.conditions != nil && m.IntN(3) == 0 {
		return m.fill(pick(m, m.conditions...))
	}
	return m.fill(pick(m, "$N != $N", "$N == $N", "$N < $N", "($N, $N) in edge", "($N, $N) in arc", "($N, _) in edge", "(_, $N) in arc",
		"$N in item", "($N, $D + 1, _) in shift", "(_, $D, $N) in shift", "$D <= $D", "$D > $D - k", "$D == $D + 1", "$D % 2 == 0",
		"edge[$N, $N].w > 0", `item[$N].group == "p"`, "item[$N].group == item[$N].group", "item[$N].cost == $D",
		"sum(($N, _) in edge) 1 >= k"))
}

func (m *modelMaker) loop(body func() string) (loop, inside string) {
	nodes, days := len(m.nodes), len(m.days)
	var generators []string
	for range 1 + m.IntN(2) {
		if m.generators != nil && m.IntN(3) > 0 {
			generators = append(generators, m.fill(pick(m, m.generators...)))
			break // these are long, and the naive evaluator is slow
		}
		generators = append(generators, m.fill(pick(m, "$n in N", "$n in N", "$d in D", "($n, $n) in edge", "($n, $n) in arc", "($n, _) in edge",
			"$n in item", "($n, $d, $n) in shift", "(_, $D + 1, $n) in shift")))
	}
	if loop = strings.Join(generators, ","); m.IntN(4) > 0 {
		loop += " where " + m.condition(2)
	}
	inside = body()
	m.nodes, m.days = m.nodes[:nodes], m.days[:days]
	return loop, inside
}

func (m *modelMaker) linear(depth int) string {
	switch choice := m.IntN(5); {
	case depth > 0 && choice < 3:
		loop, body := m.loop(func() string { return m.linear(depth - 1) })
		return "sum(" + loop + ")" + body
	case depth > 0 && choice == 3:
		return "(" + m.linear(depth-1) + pick(m, " + ", " - ") + m.linear(depth-1) + ")"
	}
	if m.terms != nil && m.IntN(4) > 0 {
		return m.fill(pick(m, m.terms...))
	}
	return m.fill(pick(m, "x[$N]", "-x[$N] / 2", "z[$N, $D]", "edge[$N, $N].w * x[$N]", "$D * z[$N, $D]", "k", "(x[$N] + x[$N] - 1)",
		"sum(($N, far) in edge) x[far]", "sum((from_, to_) in edge where from_ == $N or to_ == $N) y[to_, from_]"))
}

func (m *modelMaker) data() (n *naive, inputs []compiler.Input) {
	n = &naive{sets: map[string][]string{"D": {"1", "2", "3", "4", "5"}}, tables: map[string][][]string{}, slots: map[int]string{}}
	keys := []string{"a", "b", "c", "d", "e"}
	for _, table := range []struct {
		name, header string
		keys         int
		row          func(i int) []string
	}{
		{"edge", "u,v,w", 2, func(int) []string { return []string{pick(m, keys...), pick(m, keys...), pick(m, "0", "1", "2.5")} }},
		{"arc", "a,b", 2, func(int) []string { return []string{pick(m, keys...), pick(m, keys...)} }},
		{"item", "id,cost,group", 1, func(i int) []string { return []string{keys[i%5], pick(m, "1", "2", "3"), pick(m, "p", "q")} }},
		{"shift", "n,d,m", 3, func(int) []string { return []string{pick(m, keys...), pick(m, "1", "2", "3", "4"), pick(m, keys...)} }},
	} {
		text := table.header + "\n"
		for i := range 4 + m.IntN(6) {
			row := table.row(i)
			at := slices.IndexFunc(n.tables[table.name], func(old []string) bool {
				return slices.Equal(old[:table.keys], row[:table.keys]) || table.name == "edge" && old[0] == row[1] && old[1] == row[0]
			})
			if at >= 0 {
				copy(row[table.keys:], n.tables[table.name][at][table.keys:])
			} else {
				n.tables[table.name] = append(n.tables[table.name], row)
			}
			for _, key := range row[:table.keys] {
				if slices.Contains(keys, key) && !slices.Contains(n.sets["N"], key) {
					n.sets["N"] = append(n.sets["N"], key)
				}
			}
			text += strings.Join(row, ",") + "\n"
		}
		inputs = append(inputs, file(table.name+".csv", text))
	}
	return n, inputs
}

func TestAgainstNaiveEvaluator(t *testing.T) {
	compareWithNaive(t, 700, 450, 2, func(*modelMaker) string { return "" })
}

// Both sides are evaluated at a random point with exact values, so that any
// difference in a row's terms, keys, order or side shows.
func compareWithNaive(t *testing.T, seeds uint64, least, depth int, declare func(*modelMaker) string) {
	compared := 0
	for seed := range seeds {
		m := &modelMaker{Rand: rand.New(rand.NewPCG(seed, 1))}
		header := randomHeader + declare(m)
		loop, body := m.loop(func() string { return m.linear(depth) + pick(m, " <= ", " >= ", " == ") + m.linear(depth-1) })
		absLoop, absBody := m.loop(func() string { return m.linear(depth - 1) })
		source := fmt.Sprintf("%sminimize %s + sum(%s) 2 * abs(%s)\nrequire r[%s]: %s", header, m.linear(depth), absLoop, absBody, loop, body)
		n, inputs := m.data()
		p, _, err := compile(t, source, inputs...)
		model := parse(t, source)

		var x []float64
		if n.point = map[string]float64{}; err == nil {
			for j := range p.Cost {
				x = append(x, float64(m.IntN(65))/64)
				n.point[p.ColumnName(j)] = x[j]
			}
		}
		var objective float64
		var want, columns []string
		if fault := func() (fault any) {
			defer func() { fault = recover() }()
			columns = n.generate(model)
			objective, want = n.number(model.Objective.Value), n.violations(model.Constraints[0])
			return nil
		}(); fault != nil {
			continue // an index may skip the faulty case, so the compiler need not fail too
		}
		if err != nil {
			t.Fatalf("seed %d: %v\n%s", seed, err, source)
		}
		for k, name := range columns {
			if j := p.NumColumns() - len(columns) + k; p.ColumnName(j) != name {
				t.Fatalf("seed %d: column %d is %s, want %s\n%s", seed, j, p.ColumnName(j), name, source)
			}
		}
		var got []string
		for i, kind := range p.Kind {
			if activity := p.Rows.Dot(i, x); kind != lp.Abs && max(p.RowLower[i]-activity, activity-p.RowUpper[i]) > 0 {
				got = append(got, fmt.Sprint(p.RowName(i), " by ", max(p.RowLower[i]-activity, activity-p.RowUpper[i])))
			}
		}
		if compared++; !slices.Equal(got, want) || p.Objective(x) != objective {
			t.Fatalf("seed %d: objective %v, want %v\ngot  %v\nwant %v\n%s", seed, p.Objective(x), objective, got, want, source)
		}
	}
	if compared < least {
		t.Errorf("only %d models were compared", compared)
	}
}

func TestRowsAndKinds(t *testing.T) {
	p := mustCompile(t, `set S = {"a", "b", "c"} var x[S] binary var r real in [0, 9] maximize 2 + x["a"] - abs(r - 4)
		require always: x["a"] + x["b"] <= 2
		cover loop: x["a"] + x["a"] >= 1
		require packs: 1 - x["a"] - x["b"] >= 0
		require group: x["c"] + x["b"] == 1
		require overlap: x["a"] + x["b"] == 1
		require cap: 2 * r <= 10
		require mixed: x["a"] - r + 0.1 * x["b"] + 0.2 * x["b"] - 0.3 * x["b"] >= 0
		cover empty: sum(s in S where s == "a" and s == "b") x[s] >= 1`)
	wantKinds := []lp.RowKind{lp.Abs, lp.Cover, lp.Pack, lp.Simplex, lp.Partition, lp.Bound, lp.General, lp.Cover}
	want := `max=true offset=-2
x[a] cost -1 in [0, 1] binary=true
x[b] cost 0 in [0, 1] binary=true
x[c] cost 0 in [0, 1] binary=true
r cost 0 in [0, 5] binary=false
objective: 4 <= 1 r <= 4
loop: 1 <= 2 x[a] <= +Inf
packs: -Inf <= 1 x[a] + 1 x[b] <= 1
group: 1 <= 1 x[b] + 1 x[c] <= 1
overlap: 1 <= 1 x[a] + 1 x[b] <= 1
cap: -Inf <= 2 r <= 10
mixed: 0 <= -1 r + 1 x[a] <= +Inf
empty: 1 <=  <= +Inf`
	if got := dump(p); got != want || !slices.Equal(p.Kind, wantKinds) {
		t.Errorf("got kinds %v and\n%s", p.Kind, got)
	}
	if family := lp.FamilyOf(p.Names.Rows, 2); family.Line != 4 {
		t.Errorf("packs is on line 4, not %d", family.Line)
	}
}

func TestFaultsThatNeedTheData(t *testing.T) {
	const start = "set S table t(s: S, n: number) set D = 1..3 var x[S] binary var y[D] binary "
	for model, want := range map[string]string{
		"minimize 0 cover c[s in S]: t[s].n * x[s] >= 1":       "c[b]: the data breaks the `cover` claim: x[b] has the negative coefficient -1",
		"minimize 0 pack c: sum(s in S) t[s].n * x[s] <= 1":    "breaks the `pack` claim",
		"minimize 0 simplex c: sum(s in S) t[s].n * x[s] == 1": "x[a] has the coefficient 2",
		"minimize 0 simplex c: sum(s in S) x[s] == 2":          "must sum to 1, not 2",
		"minimize 0 simplex c[d in D]: y[d] + x[\"a\"] == 1":   "c[2]: the data breaks the `simplex` claim: x[a] is also in c[1]",
		"minimize sum(s in S) t[s].n * abs(x[s] - y[1])":       "non-convex: `minimize` may only add it (at s = b)",
		"minimize sum(d in D) y[d + 1]":                        "there is no variable y[4]: its key is not in `D` (at d = 3)",
		"minimize t[\"zz\"].n":                                 "there is no row t[zz]",
		"minimize sum(s in S) x[s] / (t[s].n - 2)":             "this divisor is zero (at s = a)",
		"minimize 1e15 * 1e15 * y[1]":                          "the coefficient of y[1] is 1e+30",
		"minimize 0 var r real in [2, 1]":                      "between which there is no value",
		"minimize 0 set E = 1..2.5":                            "must be whole numbers",
		"minimize 0 require c: y[1] <= inf - inf":              "do not add up to a number",
	} {
		_, _, err := compile(t, start+model, file("t.csv", "s,n\na,2\nb,-1\n"))
		wantError(t, err, "m.thx:1:", want)
	}
}

// Each of these would pass the limit on steps, and be refused, if it ran over
// the product of its sets.
func TestFiltersUseIndexes(t *testing.T) {
	const size = 160_000
	var data strings.Builder
	data.WriteString("s,e,a,label\n")
	for i := range size {
		fmt.Fprintf(&data, "%d,%d,2,%d\n", i, size+i, size+i)
	}
	source := `set S set E set D = 1..160000 table member(s: S, e: E, a: number = 0) table tag(s: S, label: text) from member
		var x[S] binary var y[D] binary minimize 0`
	sums := []string{
		"sum(s in S where (s, e) in member) x[s]",
		"sum((s, f) in member where f == e) x[s]",
		"sum((s, f) in member where f == e or f == \"none\") x[s]",
		"sum(s in S, (s, e) in member) x[s]",
		"sum(s in S) member[s, e].a * x[s]",
		"sum(s in S where tag[s].label == e) x[s]",
	}
	for k, sum := range sums {
		source += fmt.Sprintf("\ncover c%d[e in E]: %s >= 1", k, sum)
	}
	source += "\ncover window[d in D]: sum(c in D where c >= d and c < d + 1) y[c] >= 1 / (sum(c in D) 1)"
	if p := mustCompile(t, source, file("member.csv", data.String())); len(p.Rows.Index) != (len(sums)+1)*size {
		t.Errorf("got %d nonzeros", len(p.Rows.Index))
	}
}

func TestOversizedModelsAreRefusedBeforeTheyAreBuilt(t *testing.T) {
	const start = "set S = 1..300000 var x[S] binary "
	for model, want := range map[string]string{
		"var y[S, S] binary minimize 0":                                        "`y` would have 90,000,000,000 variables",
		"minimize 0 pack pairs[a in S, b in S where a != b]: x[a] + x[b] <= 1": "`pairs` would have about",
		"minimize 0 cover dense[a in S]: sum(b in S) x[b] >= 1":                "`dense` would have about 300,000 rows and 90,000,000,000 nonzeros",
		"minimize sum(a in S, b in S) x[a]":                                    "`objective` would take about",
		"minimize sum(a in S, b in S) abs(x[a] - x[b])":                        "--max-memory",
		"minimize abs(sum(a in S, b in S where b < 9000) x[a])":                "--max-memory",
		"minimize sum(a in S, b in S) 1":                                       "`objective` would take about",
		"minimize 0 set Huge = 1..1e12":                                        "`Huge` would have 1,000,000,000,000 members",
	} {
		_, _, err := compile(t, start+model)
		wantError(t, err, want)
	}
}

func TestParamsStagesAndBinding(t *testing.T) {
	model := parse(t, `param n = 2 param twice = 2 * n set D = 1..twice set S table edge(u: S, v: S) optional table node(id: S)
		var x[D] binary minimize 0 round some.one(trials = n + 1, fast = true)`)
	inputs := func() []compiler.Input {
		return []compiler.Input{file("a/Nodes.csv", "id\nq"), file("other.csv", "u,v\nq,r")}
	}
	compiled, err := compiler.Compile(t.Context(), model, inputs(), compiler.Options{Params: map[string]float64{"n": 5}})
	if err != nil || compiled.Problem.NumColumns() != 10 || fmt.Sprint(compiled.Problem.Names.Stages) != "map[round:{some.one map[fast:true trials:6]}]" {
		t.Fatalf("got %+v, %v", compiled, err)
	}
	_, err = compiler.Compile(t.Context(), model, inputs(), compiler.Options{Params: map[string]float64{"twise": 5}})
	wantError(t, err, "did you mean twice?")
	_, err = compiler.Bind(model, nil)
	wantError(t, err, "the table `edge` has no file")
	_, err = compiler.Bind(model, append(inputs(), file("third.csv", "")))
	wantError(t, err, "no table left for the file third.csv")
	_, err = compiler.Bind(model, []compiler.Input{{Table: "egde"}})
	wantError(t, err, "did you mean edge?")
}
