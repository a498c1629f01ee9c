package blockwise

import (
	"math"

	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

// sifting is the state of the working set.
type sifting struct {
	// margin is the score up to which a column is in it.
	margin float64
	// chosenAt has the multipliers of its rows when it was chosen.
	chosenAt []float64
	places   []int32 // by row of whole
	// lacksRows says that its columns are in rows that it does not have.
	lacksRows bool
	sample    []item // of the columns' scores
}

// Sifted reports whether the working set is less than everything.
func (k *Kernel) Sifted() bool { return k.current != &k.whole }

// Price makes everything the working set, and runs a plain epoch.
func (k *Kernel) Price() Progress {
	stale := k.racedEpochs >= mostRacedEpochs
	if k.Sifted() {
		k.mergePart()
		k.current = &k.whole
		stale = stale || k.lacksRows
	}
	if stale {
		k.recompute()
	}
	return k.PlainEpoch()
}

// Drift is the typical move of a multiplier, and of a row's activity, between two pricings.
type Drift struct{ Multiplier, Activity float64 }

// Drift returns that up to the pricing that has just been made.
func (k *Kernel) Drift() Drift {
	w := &k.whole
	var multipliers, activities spread
	for at, step := 0, sampleStep(len(w.Rows)); at < len(w.Rows); at += step {
		r := &w.Rows[at]
		multipliers.add(r.Multiplier - w.anchorMultipliers[at])
		activities.add((r.Working-r.Multiplier)/k.penalty - w.anchorPulls[at]/w.anchorPenalty)
	}
	return Drift{multipliers.typical(), activities.typical()}
}

// Strays reports whether the multipliers have moved so far that columns outside the working set are likely to matter.
func (k *Kernel) Strays() bool {
	if !k.Sifted() || k.margin == infinity {
		return false
	}
	var moves spread
	for at, step := 0, len(k.chosenAt)/straySample|1; at < len(k.chosenAt); at += step {
		moves.add(k.part.Rows[at].Multiplier - k.chosenAt[at])
	}
	return moves.typical() > strayShare*k.margin
}

// Sift follows Price. It restarts on the columns and rows that may matter within some more epochs, if those are far fewer than all.
func (k *Kernel) Sift(penalty float64, drift Drift, epochs float64) {
	w := &k.whole
	k.Restart(penalty)
	k.score()
	k.margin = max(driftMargin*drift.Multiplier, k.scoreOfShare(freePasses/epochs))
	slack := -slackMargin * drift.Activity * penalty
	if k.shareKept(slack) > keepAllShare {
		return
	}
	k.layOutPart(slack)
	p := &k.part
	k.current = p
	k.Restart(penalty)
	k.chosenAt = append(k.chosenAt[:0], p.anchorMultipliers...)
	if len(p.columnOf) == len(w.columnOf) {
		k.margin = infinity
	}
}

// score replaces each entry of Held by how far the multipliers would have to move for the column to leave its bound.
func (k *Kernel) score() {
	w := &k.whole
	unit := 1 / w.Stride
	k.split(len(w.Held), func(from, to int) {
		for j := from; j < to; j++ {
			c := &w.Columns[j]
			w.Held[j] = float32(unit * float64(w.Held[j]) / math.Sqrt(float64(c.Reach)))
			if c.Lower == c.Upper {
				w.Held[j] = float32(infinity)
			}
		}
	})
	for _, star := range w.blocks[w.firstStar:] {
		var closed float32
		if w.Columns[star.from].X == 0 {
			closed = w.Held[star.from]
		}
		for j := star.from + 1; j < star.to; j++ { // a leaf that its hub holds back must move with it
			if w.Held[j] < closed {
				w.Held[j] = closed
			}
		}
	}
}

func (k *Kernel) keeps(j int32) bool { return math.Abs(float64(k.whole.Held[j])) <= k.margin }

// scoreOfShare returns the score that takes in so large a share of the columns, beyond those that are free to move.
func (k *Kernel) scoreOfShare(share float64) float64 {
	held := k.whole.Held
	k.sample = resized(k.sample, min(len(held), scoreSample))
	free := 0.0
	for at := range k.sample {
		j := at
		if len(held) > scoreSample {
			j = k.random.IntN(len(held))
		}
		k.sample[at] = item{math.Abs(float64(held[j])), 1}
		if held[j] == 0 {
			free++
		}
	}
	if len(held) == 0 {
		return 0
	}
	return min(costAt(k.sample, free*(1+spareColumns)+share*float64(len(k.sample))), math.MaxFloat32)
}

// isSlack reports whether a row has no multiplier, and a pull that is beyond a negative margin.
func isSlack(r *vector.Row, margin float64) bool {
	return r.Multiplier == 0 && (r.Low == 0 && r.Working < margin || r.High == 0 && r.Working > -margin)
}

// shareKept estimates the work of an epoch on the working set, as a share of one on everything.
func (k *Kernel) shareKept(slack float64) float64 {
	w := &k.whole
	var kept, all float64
	for _, it := range k.sample {
		if it.cost <= k.margin {
			kept++
		}
	}
	columns := kept / max(float64(len(k.sample)), 1)
	kept = 0
	for at, step := 0, len(w.Rows)/scoreSample|1; at < len(w.Rows); at += step {
		all++
		if !isSlack(&w.Rows[at], slack) {
			kept++
		}
	}
	rows := kept / max(all, 1)
	return (columns*(rows*float64(len(w.Index))+columnWork*float64(len(w.columnOf))) + rows*rowWork*float64(len(w.Rows))) / float64(w.size())
}
