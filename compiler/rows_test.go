package compiler_test

import (
	"math"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
)

const pricedModel = `
	set Item
	set Shop
	table sold(item: Item, shop: Shop)
	table price(i: Item, cost: number = 1) from sold
	var x[Item] binary
	minimize sum(i in Item) price[i].cost * x[i]`

func fromRows(t *testing.T, rows [][]any) (*lp.Problem, error) {
	t.Helper()
	return compiler.Build(t.Context(), []byte(pricedModel), compiler.Options{}, compiler.Rows("sold", rows))
}

func TestRowsKeepEveryKeyAndNumber(t *testing.T) {
	keys := []string{"item", "# note", "% note", `say "hi"`, "a,b", "a;b", " padded ", "two\nlines", "007", "7", "p edge 1 2", "total", "Zoë"}
	costs := []float64{1, 2, 3, 0.1, 1.234, -5, 1e-7, 123456789012.5, 1.0 / 3, 0, 1.7e9, 1e14, 1234}
	rows := [][]any{{"shop", "item", "cost"}}
	for k, key := range keys {
		rows = append(rows, []any{"shop", key, costs[k]})
	}
	p, err := fromRows(t, rows)
	if err != nil || !slices.Equal(p.Cost, costs) {
		t.Fatalf("got %v, %v", p, err)
	}
	find := p.ColumnFinder()
	for k, key := range append(keys[:len(keys)-1], "Zoe\u0308") {
		if j, found := find("x", key); !found || j != k {
			t.Errorf("%q is column %d, want %d", key, j, k)
		}
	}
	if _, found := find("x", "absent"); found {
		t.Error("found a variable that is not there")
	}
}

func TestRowsOfEveryShape(t *testing.T) {
	counted := [][]any{{"item", "shop", "cost"}}
	var counts []float64
	for k := range 5000 {
		counted, counts = append(counted, []any{k + 1, uint8(k), k + 1}), append(counts, float64(k+1))
	}
	for k, c := range []struct {
		rows  [][]any
		first string
		costs []float64
	}{
		{[][]any{{"item", "shop"}}, "", nil},
		{[][]any{{"item", "shop"}, {"item", "shop"}}, "x[item]", []float64{1}},
		{[][]any{{"item", "shop", "cost"}, {"a", "s", nil}, {"b", "s", ""}, {"c", "s", nil}}, "x[a]", []float64{1, 1, 1}},
		{[][]any{{"item", "shop", "cost"}, {time.May, 1, time.May}, {"b", 1, float32(0.1)}, {"c", 1, "2.5"}}, "x[May]", []float64{5, 0.1, 2.5}},
		{[][]any{{"item", "shop"}, {2e6, "s"}, {2000000, "t"}}, "x[2000000]", []float64{1}},
		{counted, "x[1]", counts},
	} {
		t.Run(strconv.Itoa(k), func(t *testing.T) {
			p, err := fromRows(t, c.rows)
			if err != nil {
				t.Fatal(err)
			}
			if !slices.Equal(p.Cost, c.costs) || c.first != "" && p.ColumnName(0) != c.first {
				t.Errorf("got the costs %v", p.Cost)
			}
		})
	}
}

func TestRowsNameTheirFaults(t *testing.T) {
	header := []any{"item", "shop", "cost"}
	for want, rows := range map[string][][]any{
		"the first row must name the columns, from item, shop, i, cost": nil,
		`it has "apple"`:                     {{"apple", "corner"}},
		`it has "item"`:                      {{"item", "item"}},
		`lacks the column "shop"`:            {{"item", "cost"}},
		"row 2 has 2 cells":                  {header, {"a", "s"}},
		`row 2, column "item": a key cannot`: {header, {nil, nil, nil}},
		"not []int":                          {header, {"a", "s", []int{1}}},
		`sold:2:3: column "cost": "NaN"`:     {header, {"a", "s", math.NaN()}},
		"1 on line 2 and 2 on line 3":        {header, {"a", "s", 1}, {"a", "t", 2}},
	} {
		if _, err := fromRows(t, rows); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %s", err, want)
		}
	}
	_, err := compiler.Build(t.Context(), []byte(pricedModel), compiler.Options{}, compiler.Input{Table: "sold"})
	if err == nil || !strings.Contains(err.Error(), "has no Reader") {
		t.Errorf("got %v for an input without a reader", err)
	}
}
