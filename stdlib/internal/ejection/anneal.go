package ejection

import (
	"math"
	"slices"

	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// walker anneals a state.
type walker struct {
	*state
	// costWeight is 0 where the objective is a budget, and otherwise 1. No move may reach the budget.
	costWeight, budget float64
	lowest             float64 // the objective to beat, which is +∞ until it has met an answer
	infeasibleFor      int     // periods

	// Gates and other deciders differ so much in their moves that each kind has its own temperature.
	ofMovers, ofGates thermostat
	afterPeriod       func()
	exponentials      []float64

	// These are of the chain: the candidates to compare for each link, the class that it first left, and a gate that has lost a leaf.
	sample             int
	vacated, rivalGate int32
	lifted             []float64
}

// thermostat holds the share of the proposals that are accepted although they go uphill at a given rate, whatever the scale of the costs.
type thermostat struct {
	temperature      float64
	proposed, uphill int
	work             int // of all its moves
}

func (t *thermostat) adjust(rate, ceiling float64) {
	wanted := rate * float64(t.proposed)
	miss := (wanted - float64(t.uphill)) / max(wanted, float64(t.uphill), thermostatMemory)
	t.temperature = min(t.temperature*(1+thermostatGain*miss), ceiling)
	t.proposed, t.uphill = 0, 0
}

// schedule is the rates of uphill moves at the start and at the end of an annealing, between which they fall geometrically.
type schedule struct{ first, last float64 }

func newWalker(s *state, exponentials []float64) *walker {
	w := &walker{state: s, costWeight: 1, budget: math.Inf(1), lowest: math.Inf(1), exponentials: exponentials}
	w.ofMovers.temperature = firstTemperature * s.typicalCost
	w.ofGates = w.ofMovers
	if s.squeezed != nil {
		w.costWeight, s.floor, s.strictness = 0, 1, 1/widestWeight
		if slices.ContainsFunc(s.squeezed, func(j int32) bool { return s.columns[j].role == level }) {
			s.base = squeezedBase
		}
	}
	return w
}

// run takes the work of a turn. Under a budget it cools again and again, as the first budgets are met at once, and the last need a long search.
func (w *walker) run(turn *walk.Turn, rates schedule) {
	left := max(turn.Work-turn.Done, turn.Work/2)
	if w.squeezed == nil {
		w.anneal(turn, left, rates)
		return
	}
	first := squeezedRates * math.Sqrt(rates.first*warmRate)
	rates = schedule{first, first * squeezedRateFall}
	for cycle := firstCyclePasses*len(w.columns) + leastPeriod; left > 0; cycle *= cycleGrowth {
		if left < cycleGrowth*cycle {
			cycle = left
		}
		if !w.anneal(turn, cycle, rates) {
			return
		}
		left -= cycle
		w.ofMovers.temperature /= quenchFactor
		w.ofGates.temperature /= quenchFactor
	}
}

// anneal takes so much of a turn's work, in periods. The last of them quench. It reports whether it came to its end.
func (w *walker) anneal(turn *walk.Turn, work int, rates schedule) bool {
	start, period := turn.Done, max(min(leastPeriod, work/fewestPeriods), work/mostPeriods, 1)
	progress := 0.0
	for goOn := w.noteIfBest(); goOn && progress < 1 && turn.GoesOn() && w.lowest > turn.Enough; {
		var fewest int
		fewest, goOn = w.runPeriod(period)
		turn.Done += w.work
		w.work = 0
		before := progress
		progress = float64(turn.Done-start) / float64(work)
		cooled := progress / (1 - quenchShare)
		w.afterPeriod()
		w.reweigh(fewest == 0)
		for _, t := range []*thermostat{&w.ofMovers, &w.ofGates} {
			if cooled < 1 {
				t.adjust(rates.first*math.Pow(rates.last/rates.first, cooled), widestWeight*w.typicalCost)
			} else {
				t.temperature *= math.Pow(quenchFactor, (progress-before)/quenchShare)
			}
		}
	}
	return progress >= 1
}

// runPeriod returns the fewest faults that it has met, and whether there is any point in going on.
func (w *walker) runPeriod(work int) (fewest int, goOn bool) {
	fewest = w.faults()
	for w.work < work {
		t, before := &w.ofMovers, w.work
		if len(w.movers) == 0 || len(w.gates) > 0 && float64(w.ofGates.work) < gateShare*float64(w.ofMovers.work) {
			t = &w.ofGates
		}
		accepted := w.move(t)
		t.work += w.work - before
		if !accepted {
			continue
		}
		fewest = min(fewest, w.faults())
		if !w.noteIfBest() {
			return fewest, false
		}
	}
	return fewest, true
}

// noteIfBest records a new best answer. Where the objective is a budget it lowers that, and reports whether it could.
func (w *walker) noteIfBest() (goOn bool) {
	// A budget that is met at once is followed by a bolder one.
	for share := leastSqueeze; share < boldestSqueeze && w.faults() == 0 && (w.objective < w.lowest || w.squeezed != nil); share *= 2 {
		w.trim()
		if w.objective < w.lowest {
			w.keepAsBest()
			w.lowest = w.objective - leastGain*math.Abs(w.objective)
		}
		if w.squeezed == nil {
			break
		}
		w.budget = w.lowest - share*math.Abs(w.lowest) - math.SmallestNonzeroFloat32
		if !w.squeeze() {
			return false
		}
	}
	return true
}
