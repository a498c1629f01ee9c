package compiler_test

import (
	"bytes"
	"context"
	"errors"
	"fmt"
	"io"
	"log/slog"
	"math/rand/v2"
	"reflect"
	"strings"
	"testing"
	"time"

	"github.com/thetis-lp/thetis/compiler"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/tree"
)

// outcome is all that a compilation gives.
type outcome struct {
	problem    *lp.Problem
	log, fault string
}

func outcomeOf(t *testing.T, model *tree.Model, inputs []compiler.Input, options compiler.Options) (o outcome) {
	t.Helper()
	for _, in := range inputs {
		if _, err := in.Reader.(io.Seeker).Seek(0, io.SeekStart); err != nil {
			t.Fatal(err)
		}
	}
	var log bytes.Buffer
	options.Log = slog.New(slog.NewTextHandler(&log, &slog.HandlerOptions{ReplaceAttr: func(_ []string, a slog.Attr) slog.Attr {
		if a.Key == slog.TimeKey {
			return slog.Attr{}
		}
		return a
	}}))
	compiled, err := compiler.Compile(t.Context(), model, inputs, options)
	if err != nil {
		return outcome{log: log.String(), fault: err.Error()}
	}
	return outcome{problem: compiled.Problem, log: log.String()}
}

// sameOnThreads holds a compilation in small tasks, on one thread and on several, against one
// that goes row by row. It returns their outcome.
func sameOnThreads(t *testing.T, seed uint64, source string, memory uint64, inputs ...compiler.Input) outcome {
	t.Helper()
	model, random := parse(t, source), rand.New(rand.NewPCG(seed, 9))
	want := outcomeOf(t, model, inputs, compiler.Options{Threads: 1, MaxMemory: memory}.RowByRow())
	for _, threads := range []int{1, 2 + random.IntN(4)} {
		grain := 1 << random.IntN(6)
		got := outcomeOf(t, model, inputs, compiler.Options{Threads: threads, MaxMemory: memory}.WithGrain(grain))
		switch {
		case got.fault != want.fault || got.log != want.log:
			t.Fatalf("seed %d, %d threads, grain %d: got\n%s%s\nwant\n%s%s\nfor\n%s", seed, threads, grain, got.log, got.fault, want.log, want.fault, source)
		case !reflect.DeepEqual(got.problem, want.problem):
			t.Fatalf("seed %d, %d threads, grain %d: the problems differ for\n%s", seed, threads, grain, source)
		}
	}
	return want
}

// outcomeCounts shows that random cases reach both good and bad ends.
type outcomeCounts struct{ built, warned, refused int }

func (c *outcomeCounts) add(o outcome) {
	switch {
	case o.problem == nil:
		c.refused++
	case strings.Contains(o.log, "WARN"):
		c.built++
		c.warned++
	default:
		c.built++
	}
}

func (c *outcomeCounts) wantAtLeast(t *testing.T, least outcomeCounts) {
	t.Helper()
	if !testing.Short() && (c.built < least.built || c.warned < least.warned || c.refused < least.refused) {
		t.Errorf("the cases ended as %+v, want at least %+v", *c, least)
	}
}

// seeds returns how many cases to try. The race detector runs the short tests, and is ten times slower.
func seeds(usual uint64) uint64 {
	if testing.Short() {
		return usual / 8
	}
	return usual
}

func TestThreadsLowerRandomModelsAlike(t *testing.T) {
	var counts outcomeCounts
	for seed := range seeds(300) {
		m := &modelMaker{Rand: rand.New(rand.NewPCG(seed, 2))}
		header := randomHeader
		if seed%3 == 0 {
			header += m.declare()
		}
		loop, body := m.loop(func() string {
			return pick(m, "", "", "abs("+m.linear(1)+") + ") + m.linear(2) + " <= " + m.linear(1)
		})
		absLoop, absBody := m.loop(func() string { return m.linear(1) })
		source := fmt.Sprintf("%sminimize 0.1 * %s - %s / 3 + sum(%s) 0.7 * abs(%s)\nrequire r[%s]: %s", header, m.linear(2), m.linear(2), absLoop, absBody, loop, body)
		_, inputs := m.data()
		counts.add(sameOnThreads(t, seed, source, 1<<30, inputs...))
	}
	counts.wantAtLeast(t, outcomeCounts{built: 150, warned: 30, refused: 15})
}

func TestThreadsMeetTheSameFirstFault(t *testing.T) {
	const start = "set D = 1..400 set E = 1..3 var x[D, E] binary "
	for model, want := range map[string]string{
		"minimize sum(d in D) x[d, 1] / (d % 150)":                                                 "this divisor is zero (at d = 150)",
		"minimize sum(d in D) abs(x[d, 1] - x[d, 2]) + sum(d in D) x[d + 7, 1]":                    "there is no variable x[401, 1]",
		"minimize 0 cover c[d in D]: sum(e in E) (300 - d) * x[d, e] >= 1":                         "c[301]: the data breaks the `cover` claim",
		"minimize 0 simplex c[d in D]: sum(e in E) x[d % 350 + 1, e] == 1":                         "x[2, 1] is also in c[1]",
		"minimize 0 simplex a: x[390, 2] + x[1, 1] == 1 simplex c[d in D]: x[d, 2] + x[d, 3] == 1": "x[390, 2] is also in a,",
		"minimize 1 / (sum(d in D) 0) * sum(d in D) x[d, 1]":                                       "this divisor is zero",
		"minimize 0 simplex c[d in D]: sum(e in E) x[d, e] == 1":                                   "",
	} {
		for seed := range uint64(4) {
			got := sameOnThreads(t, seed, start+model, 1<<30).fault
			if !strings.Contains(got, want) || want == "" && got != "" {
				t.Errorf("%s: got the error %q, want %q", model, got, want)
			}
		}
	}
}

// The estimate misses the one member that has all the rows, so only the watch on the true size can refuse the model.
func TestThreadsMeetTheSameMemoryLimit(t *testing.T) {
	const model = `set D = 1..3000 set E = 1..400 var x[E] binary minimize 0
		pack c[d in D, a in E, b in E where d % 2999 == 0 and a != b]: x[a] + x[b] <= 1`
	wantError(t, errors.New(sameOnThreads(t, 1, model, 5e6).fault), "`c` would have about", "--max-memory")
}

func TestThreadsEndWithTheContext(t *testing.T) {
	const model = `set D = 1..100000 table t(d: D) var x[D] binary minimize 0
		pack c[a in D]: sum(b in D where (a * b) % 7 > 9) x[b] + x[a] <= 0.5`
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	log := slog.New(slog.NewTextHandler(writerFunc(func() { time.AfterFunc(50*time.Millisecond, cancel) }), nil))
	_, err := compiler.Compile(ctx, parse(t, model), []compiler.Input{file("t.csv", "d\n5\n")}, compiler.Options{Threads: 4, Log: log})
	if !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

type writerFunc func()

func (w writerFunc) Write(text []byte) (int, error) {
	w()
	return len(text), nil
}
