package runtime_test

import (
	"context"
	"fmt"
	"log"
	"strings"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/runtime"
	"github.com/thetis-lp/thetis/stdlib"
)

func ExampleSolve() {
	ctx := context.Background()
	source, _ := stdlib.Model("vertex-cover")
	model, err := lang.Parse("vertex-cover", source)
	if err != nil {
		log.Fatal(err)
	}
	edges := compiler.Input{Name: "edges", Reader: strings.NewReader("u,v\nhub,a\nhub,b\nhub,c\n")}
	compiled, err := compiler.Compile(ctx, model, []compiler.Input{edges}, compiler.Options{})
	if err != nil {
		log.Fatal(err)
	}
	result, err := runtime.Solve(ctx, compiled.Problem, runtime.Options{Available: stdlib.Schemes()})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(result.Status, compiled.Problem.ColumnName(0), result.Answer)
	// Output: optimal x[hub] [1 0 0 0]
}
