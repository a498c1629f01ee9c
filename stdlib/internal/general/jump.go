package general

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// FeasibilityJump returns a maker of walkers for any problem.
//
// The walk follows Feasibility Jump (Luteberget and Sartor, 2023). It moves the column that most lowers the
// weighted violation of the rows, and raises the weights where no move does. The objective
// has a weight too, which rises while the walk is no better than the best answer. In a simplex row, a move is a change of label.
func FeasibilityJump(ctx context.Context, request *scheme.Request) func() walk.Walker {
	in := newInstance(ctx, request)
	shared := jumper{blockOf: slices.Repeat([]int32{-1}, in.NumColumns())}
	var costs []float64
	for j, cost := range in.Cost {
		if in.Lower[j] < in.Upper[j] {
			shared.free = append(shared.free, int32(j))
			if cost != 0 {
				costs = append(costs, math.Abs(cost))
			}
		}
	}
	for i, kind := range in.Kind {
		if columns := in.Rows.Indexes(i); kind == lp.Simplex && !slices.ContainsFunc(columns, func(j int32) bool { return !in.Binary[j] }) {
			for _, j := range columns {
				shared.blockOf[j] = int32(i)
			}
		} else if kind == lp.Abs {
			costs = append(costs, in.Weight[i]*in.largest[i])
		}
	}
	slices.Sort(costs)
	if len(costs) > 0 {
		shared.perCost = 1 / max(costs[len(costs)/2], math.SmallestNonzeroFloat32)
	}
	return func() walk.Walker {
		j := shared
		j.localSearch = in.newLocalSearch()
		j.label = make([]int32, in.NumRows())
		return &j
	}
}

// jumper is one worker's feasibility jump.
type jumper struct {
	*localSearch
	free    []int32
	blockOf []int32 // by column: its simplex row of binary columns, or −1
	perCost float64 // 1 over the median cost, which puts costs in the units of violation

	label           []int32 // by such a row: its column at 1
	dice            walk.Dice
	now             int // counts the steps
	objective       float64
	objectiveWeight float64 // as a row has one
	chosen          jump
}

// jump is a move, and by how much it would change the weighted violation and cost.
type jump struct {
	column       int32
	value, score float64
}

// Walk implements walk.Walker.
func (j *jumper) Walk(turn *walk.Turn) (best []float64) {
	j.begin(turn)
	lowest := math.Inf(1)
	for j.now = firstStep; turn.GoesOn() && lowest > turn.Enough; j.now++ {
		if j.isFeasible() && j.objective < lowest {
			best = append(best[:0], j.x...)
			lowest = j.objective - leastGain*math.Abs(j.objective)
			j.work += len(j.x) / copiesAnEntry
		}
		if len(j.free) == 0 {
			break
		}
		j.advance(lowest)
		turn.Done += entryWork*j.work + stepWork
		j.work = 0
	}
	return best
}

// begin starts from the best answer, or without one and in some turns from a rounding of the LP's point.
func (j *jumper) begin(turn *walk.Turn) {
	start := turn.Start
	if start == nil || turn.Number%restartEvery == 1 {
		start = slices.Clone(j.point)
		for column, value := range start {
			if j.Binary[column] {
				start[column] = math.Floor(value + turn.Random.Float64())
			}
		}
	}
	j.reset(start)
	j.dice = walk.NewDice(turn.Random)
	j.objectiveWeight = 1
	for i, kind := range j.Kind {
		if columns := j.Rows.Indexes(i); kind == lp.Simplex && j.blockOf[columns[0]] >= 0 {
			merit := func(column int32) float64 { return j.x[column] + j.point[column] + 2*(j.Lower[column]+j.Upper[column]) }
			j.label[i] = columns[0]
			for _, column := range columns {
				if merit(column) > merit(j.label[i]) {
					j.label[i] = column
				}
			}
			for _, column := range columns {
				j.move(column, 0)
			}
			j.move(j.label[i], 1)
		}
	}
	j.objective = j.Objective(j.x)
}

func (j *jumper) randomViolated() int32 {
	return j.violated.Members[j.dice.Below(len(j.violated.Members))]
}

// advance makes one step. lowest is the objective to beat.
func (j *jumper) advance(lowest float64) {
	j.chosen = jump{column: -1, score: math.Inf(1)}
	for range min(len(j.violated.Members), jumpRows) {
		j.tryRow(j.randomViolated())
	}
	if j.isFeasible() || j.objective >= lowest && j.chosen.score >= 0 {
		for range jumpColumns {
			j.tryForCost(j.free[j.dice.Below(len(j.free))])
		}
	}
	stuck := j.chosen.score >= 0
	if stuck && j.objective >= lowest {
		j.objectiveWeight++
	}
	for at := 0; stuck && at < min(len(j.violated.Members), reweightedRows); at++ {
		j.weight[j.randomViolated()]++
	}
	if j.chosen.column >= 0 && (!stuck || j.dice.Below(jumpUphillOneIn) == 0) {
		j.take(j.chosen)
	}
}

// tryRow tries a sample of the moves that help a violated row.
func (j *jumper) tryRow(i int32) {
	missing := j.missing(i)
	from, to := j.Rows.Span(int(i))
	for tried, left, e := 0, to-from, from+j.dice.Below(max(to-from, 1)); left > 0 && tried < jumpSample; left, e = left-1, e+1 {
		j.work++
		if e == to {
			e = from
		}
		allowed := j.try(j.Rows.Index[e], j.jumpValue(e, missing))
		if allowed {
			tried++
		}
	}
}

// tryForCost tries a column's cheaper direction. A continuous one goes as far as its rows allow, or else some way past that.
func (j *jumper) tryForCost(column int32) {
	value := 1 - j.x[column]
	if !j.Binary[column] {
		direction := -math.Copysign(1, j.Cost[column])
		if j.Cost[column] == 0 && j.dice.Below(2) == 0 {
			direction = -direction
		}
		room := 1 + math.Abs(j.x[column])
		for e, to := j.columns.Span(int(column)); e < to; e++ {
			i, a := j.columns.Index[e], direction*j.columns.At(e)
			if slack := max((j.RowUpper[i]-j.activity[i])/a, (j.RowLower[i]-j.activity[i])/a); slack > leastSlack {
				room = min(room, slack)
			}
		}
		value = j.x[column] + direction*room
	}
	if j.Weight != nil || j.blockOf[column] >= 0 || j.Cost[column]*(value-j.x[column]) < 0 {
		j.try(column, value)
	}
}

// try scores a move and keeps it if it is the best so far. It reports false for one that is tabu
// or changes nothing. To leave a label is to take another.
func (j *jumper) try(column int32, value float64) bool {
	block := j.blockOf[column]
	if block >= 0 && j.x[column] == 1 {
		others := j.Rows.Indexes(int(block))
		column, value = others[j.dice.Below(len(others))], 1
	}
	value = min(max(value, j.Lower[column]), j.Upper[column])
	if value == j.x[column] || j.movedAt[column] >= j.now-1-j.dice.Below(jumpTenure) {
		return false
	}
	var violation, cost float64
	if block >= 0 {
		if j.Lower[j.label[block]] == 1 {
			return false
		}
		violation, cost = j.evaluate(j.label[block], -1)
		j.shift(j.label[block], -1)
	}
	more, dearer := j.evaluate(column, value-j.x[column])
	if block >= 0 {
		j.shift(j.label[block], 1)
	}
	if score := violation + more + j.objectiveWeight*j.perCost*(cost+dearer); score < j.chosen.score {
		j.chosen = jump{column, value, score}
	}
	return true
}

// shift changes the activities as if a column had moved.
func (j *jumper) shift(column int32, change float64) {
	for e, to := j.columns.Span(int(column)); e < to; e++ {
		j.activity[j.columns.Index[e]] += change * j.columns.At(e)
	}
}

func (j *jumper) take(move jump) {
	if block := j.blockOf[move.column]; block >= 0 && move.value == 1 {
		j.take(jump{column: j.label[block]})
		j.label[block] = move.column
	}
	_, cost := j.evaluate(move.column, move.value-j.x[move.column])
	j.move(move.column, move.value)
	j.objective += cost
	j.movedAt[move.column] = j.now
}
