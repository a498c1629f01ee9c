package runtime_test

import (
	"context"
	"fmt"
	"log"
	"strings"
	"time"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

// A standard model, a table from memory, a time limit and a progress callback.
func Example() {
	ctx, cancel := context.WithTimeout(context.Background(), 10*time.Second)
	defer cancel()
	model, _ := stdlib.Model("vertex-cover")
	edges := compiler.Rows("edge", [][]string{{"u", "v"}, {"hub", "a"}, {"hub", "b"}, {"b", "c"}, {"c", "d"}})
	problem, err := compiler.Build(ctx, model, compiler.Options{}, edges)
	if err != nil {
		log.Print(err)
		return
	}
	show := func(p runtime.Progress) { log.Println(p.Phase, p.Objective, p.Bound) }
	result, err := runtime.Solve(ctx, problem, runtime.Options{Available: stdlib.Schemes(), Progress: show})
	if err != nil {
		log.Print(err)
		return
	}
	fmt.Println(result.Status, result.Objective)
	for v := range problem.Nonzero(result.Answer) {
		fmt.Println(v.Name, v.Keys, v.Value)
	}
	// Output:
	// optimal 2
	// x [hub] 1
	// x [c] 1
}

// A model of one's own with a param, a table from a reader, a scheme by name, and one variable's value.
func ExampleSolve() {
	const model = `
		param room = 10
		set Item
		table item(name: Item, size: number, value: number)
		var take[Item] binary
		maximize sum(i in Item) item[i].value * take[i]
		pack fits: sum(i in Item) item[i].size * take[i] <= room`
	ctx := context.Background()
	items := compiler.Input{Table: "item", Reader: strings.NewReader("name,size,value\ntent,5,9\nstove,4,5\nrope,3,5\n")}
	problem, err := compiler.Build(ctx, []byte(model), compiler.Options{Params: map[string]float64{"room": 8}}, items)
	if err != nil {
		log.Fatal(err)
	}
	result, err := runtime.Solve(ctx, problem, runtime.Options{
		Available: stdlib.Schemes(),
		Stages:    map[scheme.Stage]runtime.Choice{scheme.Round: {Name: "alteration"}},
	})
	if err != nil || result.Answer == nil {
		log.Fatal(result.Status, err)
	}
	if rope, found := problem.ColumnFinder()("take", "rope"); found {
		fmt.Println(result.Objective, result.Answer[rope])
	}
	// Output: 14 1
}

// A problem without an answer is a status, not an error.
func ExampleResult_infeasible() {
	const model = `
		var a binary
		var b binary
		minimize a + b
		require both: a + b >= 2
		require at_most_one: a + b <= 1`
	problem, err := compiler.Build(context.Background(), []byte(model), compiler.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := runtime.Solve(context.Background(), problem, runtime.Options{Available: stdlib.Schemes()})
	fmt.Println(result.Status, err)
	for _, row := range result.Conflict {
		fmt.Println(problem.RowName(row))
	}
	// Unordered output:
	// infeasible <nil>
	// both
	// at_most_one
}
