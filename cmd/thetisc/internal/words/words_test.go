package words

import (
	"math"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/thetis-lp/thetis/cmd/thetisc/internal/report"
)

func TestFigures(t *testing.T) {
	for _, c := range [][2]string{
		{Number(175), "175"}, {Number(1e6), "1000000"}, {Number(0.1 + 0.2), "0.3"}, {Number(math.Copysign(0, -1)), "0"},
		{Number(123456789012345), "123456789012345"}, {Number(-1e-9), "-1e-09"}, {Number(math.NaN()), "none"},
		{Bound(0.3, false), "0.3"}, {Bound(172.999999999, false), "172.99999"}, {Bound(172.999999999, true), "173"}, {Bound(math.NaN(), true), "none"},
		{Percent(0), "0%"}, {Percent(0.07), "7%"}, {Percent(0.01101), "1.2%"}, {Percent(0.0999), "10%"}, {Percent(1e-12), "0.0001%"},
		{Duration(12 * time.Millisecond), "12 ms"}, {Duration(9960 * time.Millisecond), "10.0 s"}, {Duration(125 * time.Second), "2 min 5 s"},
	} {
		if c[0] != c[1] {
			t.Errorf("got %s, want %s", c[0], c[1])
		}
	}
}

func TestRoundingNeverStrengthensAClaim(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	read := func(text string) float64 {
		value, err := strconv.ParseFloat(strings.TrimSuffix(text, "%"), 64)
		if err != nil {
			t.Fatal(err)
		}
		return value
	}
	for range 20_000 {
		value := random.NormFloat64() * math.Pow10(random.IntN(40)-20)
		if below, above := read(Bound(value, false)), read(Bound(value, true)); below > value || above < value || above-below > 1e-6*math.Abs(value) {
			t.Fatalf("%v is shown between %v and %v", value, below, above)
		}
		if share := random.Float64() * math.Pow10(-random.IntN(9)); read(Percent(share)) < 100*share {
			t.Fatalf("%v is shown as %s", share, Percent(share))
		}
	}
}

func TestSummary(t *testing.T) {
	none := math.NaN()
	for _, c := range []struct {
		sense, status, stop string
		objective, bound    float64
		asked               Request
		want                string
	}{
		{"minimize", "feasible", "time_limit", 175, 173, Request{}, "Answer: 175, proven within 1.2% of the best possible. It was checked against every constraint. No answer can be below 173. Stopped for the time limit after 2.0 s."},
		{"minimize", "optimal", "proved", 0, 0, Request{}, "Answer: 0, proven to be the best possible. It was checked against every constraint. Finished in 2.0 s."},
		{"minimize", "feasible", "completed", 150, 100, Request{}, "within 50% of the best possible"},
		{"maximize", "feasible", "completed", 75, 100, Request{}, "within 25% of the best possible. It was checked against every constraint. No answer can be above 100. Finished in 2.0 s. With --time-limit"},
		{"minimize", "feasible", "gap", -75, -100, Request{}, "within 25% of"},
		{"minimize", "feasible", "stalled", 5, 0, Request{}, "within 5 of the best possible"},
		{"minimize", "feasible", "completed", 1, -100, Request{}, "within 101 of the best possible"},
		{"minimize", "feasible", "interrupted", 9, none, Request{}, "9, with no proof of how near the best possible that is. It was checked against every constraint. Interrupted after 2.0 s."},
		{"minimize", "optimal", "gap", 1.5, 1.4999, Request{Relaxed: true}, "Relaxed answer: 1.5, proven within 0.0067% of the best possible. It meets every constraint, but a yes/no variable may be a fraction."},
		{"minimize", "unknown", "time_limit", none, 3, Request{}, "No answer was found. No answer can be below 3."},
		{"minimize", "infeasible", "proved", none, none, Request{}, "No answer exists"},
		{"minimize", "unbounded", "proved", none, none, Request{}, "get better without end"},
	} {
		r := &report.Report{Sense: &c.sense, Status: c.status, StopReason: c.stop, Objective: report.Known(c.objective), Bound: report.Known(c.bound), Seconds: report.Seconds{Total: 2}}
		if got := strings.Join(Summary(r, c.asked), " "); !strings.Contains(got, c.want) {
			t.Errorf("got %q, want %q in it", got, c.want)
		}
	}
}
