// Command thetis-bench measures the figures in docs/benchmarks.md, and prints them as Markdown tables.
package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"strings"

	"github.com/alecthomas/kong"
)

// settings are the flags that every benchmark has.
type settings struct {
	Data    string         `type:"existingdir" env:"THETIS_DATA" help:"The folder of public instances. Without it, generated ones are used."`
	Only    *regexp.Regexp `placeholder:"PATTERN" help:"Run only the instances whose names match."`
	Thetisc string         `default:"thetisc" help:"The thetisc to measure."`
	Python  string         `default:"python3" help:"A Python that has the peers in requirements.txt."`
	Threads int            `default:"2" help:"Threads for every solver."`
	Runs    int            `default:"5" help:"Runs to take the median of."`
	Seed    uint64         `default:"1" help:"The seed of the generated instances."`

	ctx     context.Context
	scratch string    // a folder that is removed at the end
	cache   string    // the folder of generated instances
	log     io.Writer // takes the standard error of what is run
}

func main() {
	var flags struct {
		settings  `embed:""`
		LP        lpBenchmark        `cmd:"" name:"lp" help:"The LP relaxation, against HiGHS and OR-Tools' PDLP."`
		Sides     sidesBenchmark     `cmd:"" help:"The LP relaxation with one more long row, and without it."`
		Cores     coresBenchmark     `cmd:"" help:"The LP relaxation on one thread and on all."`
		Build     buildBenchmark     `cmd:"" help:"Loading and compiling, against GLPK's MathProg, linopy and pyarrow."`
		Memory    memoryBenchmark    `cmd:"" help:"The peak memory of thetisc and its plugin together."`
		Growth    growthBenchmark    `cmd:"" help:"What ten times the input costs."`
		Capacity  capacityBenchmark  `cmd:"" help:"A very large cover, from the file to a checked answer."`
		Answers   answersBenchmark   `cmd:"" help:"Answers in a fixed time, against HiGHS, CP-SAT, SCIP and Local-MIP."`
		Race      raceBenchmark      `cmd:"" help:"The time to the best cover of a large graph, against the same."`
		MAP       mapBenchmark       `cmd:"" name:"map" help:"Graphical models in a fixed time, against toulbar2."`
		Paper     paperBenchmark     `cmd:"" help:"The answers of the paper's pipeline."`
		Portfolio portfolioBenchmark `cmd:"" help:"The first answer, the use of cores, and how the limits on memory and time are kept."`
		Boundary  boundaryBenchmark  `cmd:"" help:"What running schemes in another process costs."`
		Audit     auditCommand       `cmd:"" help:"Statuses, bounds and answers on random problems with awkward numbers, against HiGHS."`
		Generate  generateCommand    `cmd:"" help:"Write a generated instance to standard output."`
	}
	command := kong.Parse(&flags, kong.Name("thetis-bench"))
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	scratch, err := os.MkdirTemp("", "thetis-bench")
	command.FatalIfErrorf(err)
	flags.ctx, flags.scratch, flags.Runs = ctx, scratch, max(flags.Runs, 1)
	flags.cache, flags.log = scratch, os.Stderr
	err = command.Run(&flags.settings)
	stop()
	command.FatalIfErrorf(os.RemoveAll(scratch))
	command.FatalIfErrorf(err)
}

func printHeader(cells ...string) {
	fmt.Printf("\n| %s |\n|%s\n", strings.Join(cells, " | "), strings.Repeat("---|", len(cells)))
}

func printRow(cells ...string) { fmt.Printf("| %s |\n", strings.Join(cells, " | ")) }

// eachRow calls row for each item of a list. A failure becomes a row of the table and does not
// cost the rest of a long benchmark. The failures are returned together.
func eachRow[T fmt.Stringer](ctx context.Context, list []T, row func(T) error) (failures error) {
	for _, item := range list {
		err := row(item)
		if ctx.Err() != nil {
			return errors.Join(failures, ctx.Err())
		}
		if err != nil {
			printRow(item.String(), "failed")
			failures = errors.Join(failures, fmt.Errorf("%s: %w", item, err))
		}
	}
	return failures
}

func median(values []float64) float64 {
	sorted := slices.Sorted(slices.Values(values))
	return (sorted[(len(sorted)-1)/2] + sorted[len(sorted)/2]) / 2
}

func geometricMean(values []float64) float64 {
	var sum float64
	for _, value := range values {
		sum += math.Log(value)
	}
	return math.Exp(sum / float64(len(values)))
}

// duration writes seconds to two or three digits.
func duration(seconds float64) string {
	switch {
	case math.IsNaN(seconds):
		return "none"
	case math.IsInf(seconds, 1):
		return "over the limit"
	case seconds < 0.01:
		return fmt.Sprintf("%.1f ms", 1e3*seconds)
	case seconds < 1:
		return fmt.Sprintf("%.0f ms", 1e3*seconds)
	case seconds < 10:
		return fmt.Sprintf("%.2f s", seconds)
	}
	return fmt.Sprintf("%.0f s", seconds)
}

// hundredths writes seconds that are to be held against a limit.
func hundredths(seconds float64) string { return formatKnown("%.2f s", seconds) }

func inMegabytes(count float64) string { return formatKnown("%.0f MB", count) }

func formatKnown(format string, value float64) string {
	if math.IsNaN(value) {
		return "none"
	}
	return fmt.Sprintf(format, value)
}

func millions(count float64) string { return fmt.Sprintf("%.3gM", count/1e6) }
