package report

import (
	"math"
	"testing"
	"time"
)

func TestHistoryStaysShortAndKeepsItsEnds(t *testing.T) {
	const n = 1_000_000
	var h History
	h.Add(Moment{0, math.NaN(), math.NaN()})
	for k := 1; k <= n; k++ {
		h.Add(Moment{time.Duration(k) * time.Millisecond, -float64(k), math.NaN()})
	}
	h.Add(Moment{time.Hour, -n, math.NaN()})
	if last := h[len(h)-1]; len(h) > 5000 || h[0].Objective != -1 || last.Objective != -n || last.At != n*time.Millisecond {
		t.Errorf("%d moments from %v to %v", len(h), h[0], last)
	}
	for at := 1; at < len(h); at++ {
		if hole := h[at].At - h[at-1].At; hole > max(h[at].At/100, time.Millisecond) {
			t.Fatalf("nothing is kept for %v before %v", hole, h[at].At)
		}
	}
}
