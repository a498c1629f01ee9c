package compiler_test

import (
	"context"
	"fmt"
	"log"

	"github.com/thetis-lp/thetis/compiler"
)

// A table from memory, in which nil stands for the default.
func ExampleRows() {
	const model = `
		set Site
		table site(name: Site, cost: number = 1)
		var open[Site] binary
		minimize sum(s in Site) site[s].cost * open[s]
		cover some: sum(s in Site) open[s] >= 1`
	sites := compiler.Rows("site", [][]any{{"name", "cost"}, {"north", 2.5}, {"south", nil}})
	problem, err := compiler.Build(context.Background(), []byte(model), compiler.Options{}, sites)
	if err != nil {
		log.Fatal(err)
	}
	for j, cost := range problem.Cost {
		fmt.Println(problem.ColumnName(j), cost)
	}
	// Output:
	// open[north] 2.5
	// open[south] 1
}
