// Command thetis-bench measures the figures in docs/benchmarks.md, and prints them as Markdown tables.
package main

import (
	"context"
	"fmt"
	"os"
	"os/signal"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// settings are the flags that every benchmark has.
type settings struct {
	Data    string `required:"" type:"existingdir" env:"THETIS_DATA" help:"The folder of benchmark instances."`
	Thetisc string `default:"thetisc" help:"The thetisc to measure."`
	Python  string `default:"python3" help:"A Python that has highspy."`
	Threads int    `default:"2" help:"Threads for every solver."`
	Runs    int    `default:"5" help:"Runs to take the median of."`

	ctx     context.Context
	scratch string
}

func main() {
	var flags struct {
		settings `embed:""`
		LP       lpBenchmark       `cmd:"" name:"lp" help:"The LP relaxation, against every LP method of HiGHS."`
		Paper    paperBenchmark    `cmd:"" help:"The answers of the paper's pipeline."`
		Boundary boundaryBenchmark `cmd:"" help:"What running schemes in another process costs."`
	}
	command := kong.Parse(&flags, kong.Name("thetis-bench"))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	scratch, err := os.MkdirTemp("", "thetis-bench")
	command.FatalIfErrorf(err)
	flags.ctx, flags.scratch, flags.Runs = ctx, scratch, max(flags.Runs, 1)
	err = command.Run(&flags.settings)
	stop()
	command.FatalIfErrorf(os.RemoveAll(scratch))
	command.FatalIfErrorf(err)
}

func printHeader(cells ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(cells, " | "), strings.Repeat("---|", len(cells)))
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}
