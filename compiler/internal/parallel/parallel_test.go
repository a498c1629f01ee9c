package parallel

import (
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
)

// gauge records the most goroutines that were at work at once.
type gauge struct{ now, most atomic.Int64 }

func (g *gauge) work() {
	now := g.now.Add(1)
	for most := g.most.Load(); now > most; most = g.most.Load() {
		g.most.CompareAndSwap(most, now)
	}
	runtime.Gosched()
	g.now.Add(-1)
}

func TestRangesCoverEachItemOnce(t *testing.T) {
	for threads := 1; threads <= 5; threads++ {
		for count := range 30 {
			visits := make([]int, count)
			Team{Threads: threads, Grain: 3}.Ranges(count, func(from, to int) {
				for item := from; item < to; item++ {
					visits[item]++
				}
			})
			for item, times := range visits {
				if times != 1 {
					t.Fatalf("%d threads came %d times to item %d of %d", threads, times, item, count)
				}
			}
		}
	}
}

type square struct{ root, value int }

func squares(team Team, count int, work func(root int)) *Stream[square] {
	begun := 0
	return NewStream(team, func(s *square) bool {
		s.root = begun
		begun++
		return s.root < count
	}, func(_ int, s *square) {
		work(s.root)
		s.value = s.root * s.root
	})
}

func TestAStreamKeepsItsOrderAndItsThreads(t *testing.T) {
	const count = 500
	for threads := 1; threads <= 5; threads++ {
		var busy gauge
		stream, root := squares(Team{Threads: threads}, count, func(int) { busy.work() }), 0
		for s := stream.Next(); s != nil; s = stream.Next() {
			busy.work()
			if s.value != root*root {
				t.Fatalf("%d threads gave %+v as task %d", threads, *s, root)
			}
			root++
		}
		stream.Close()
		if root != count || busy.most.Load() > int64(threads) {
			t.Errorf("%d threads gave %d tasks, with %d at work at once", threads, root, busy.most.Load())
		}
	}
}

func failAtSeven(task int) {
	if task == 7 {
		panic("at seven")
	}
}

func wantPanicAtSeven(t *testing.T, work func()) {
	t.Helper()
	caught := Catch(work)
	if caught == nil || !strings.Contains(caught.text, "at seven") || !strings.Contains(caught.text, "failAtSeven") {
		t.Errorf("caught %v, want the panic and its stack", caught)
	}
}

func TestAPanicInATaskReachesTheCaller(t *testing.T) {
	team := Team{Threads: 4}
	wantPanicAtSeven(t, func() { team.Each(100, failAtSeven) })

	stream := squares(team, 100, failAtSeven)
	defer stream.Close()
	for range 7 {
		stream.Next() // the tasks before it are sound
	}
	wantPanicAtSeven(t, func() { stream.Next() })
}
