package compiler_test

import (
	"fmt"
	"io"
	"runtime"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler"
)

// allocatedBy returns how many bytes some work allocates in all.
func allocatedBy(work func()) uint64 {
	var before, after runtime.MemStats
	runtime.ReadMemStats(&before)
	work()
	runtime.ReadMemStats(&after)
	return after.TotalAlloc - before.TotalAlloc
}

// The terms of an objective are added up as they come, so the memory limit does not count them.
func TestThreadsKeepFewTermsOfTheObjective(t *testing.T) {
	const start, most = "set K = 1..2 set D = 1..1000 var x[D] binary minimize sum(k in K, a in D, b in D) ", 10e6
	for _, term := range []string{"x[b]", "(0 * x[b] + a)"} {
		model := parse(t, start+term)
		want := outcomeOf(t, model, nil, compiler.Options{Threads: 1})
		var got outcome
		allocated := allocatedBy(func() { got = outcomeOf(t, model, nil, compiler.Options{Threads: 2}.WithGrain(64)) })
		if allocated > most || dump(got.problem) != dump(want.problem) {
			t.Errorf("%s: the problems differ, or %d bytes is more than %v", term, allocated, most)
		}
	}
}

// startOfHugeFile claims that a terabyte is to come.
type startOfHugeFile struct{ io.Reader }

func (startOfHugeFile) Len() int { return 1 << 40 }

func TestATableReservesNoMoreThanTheMemoryLimitAdmits(t *testing.T) {
	const limit = 12e6
	var text strings.Builder
	for row := range 400_000 {
		fmt.Fprintf(&text, "%d,%d\n", 100+row/800, 100+row%800)
	}
	model, in := parse(t, graphModel), compiler.Input{Name: "d.csv", Reader: startOfHugeFile{strings.NewReader(text.String())}}
	var err error
	allocated := allocatedBy(func() {
		_, err = compiler.Compile(t.Context(), model, []compiler.Input{in}, compiler.Options{Threads: 1, MaxMemory: limit})
	})
	wantError(t, err, "the file is too large")
	if allocated > 2*limit {
		t.Errorf("%d bytes were allocated under a limit of %v", allocated, limit)
	}
}

// The estimates miss the few members that have all the rows, so the sizes in the refusals come from the watch.
func TestThreadsGiveTheSameSizeInARefusal(t *testing.T) {
	const start = `set D = 1..3000 set E = 1..150 var x[E] binary minimize sum(d in D, e in E where e < 9) x[e]
		pack first[d in D]: x[d % 150 + 1] + x[(d + 1) % 150 + 1] <= 1 `
	var counts outcomeCounts
	for _, constraint := range []string{
		"pack c[d in D, a in E, b in E where d % 1499 == 0 and a != b]: x[a] + x[b] <= 1",
		"pack c[d in D, a in E where d % 1499 == 0]: sum(b in E, e in E where e < 4) x[b] <= 1",
		"require c[d in D, a in E, b in E where d % 1499 == 0]: abs(x[a] - x[b]) <= 0.5",
	} {
		for seed := range seeds(8) {
			counts.add(sameOnThreads(t, seed, start+constraint, 500_000<<(seed/2)+200_000*(seed%2)))
		}
	}
	counts.wantAtLeast(t, outcomeCounts{built: 1, refused: 12})
}
