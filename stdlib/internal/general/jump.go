package general

import (
	"context"
	"math"
	"slices"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/stdlib/internal/walk"
)

// Jumpers returns a maker of walkers for any problem.
//
// The walk follows Feasibility Jump (Luteberget and Sartor, 2023). It moves the column that most lowers the
// weighted violation of the rows, and raises the weights where no move does. The objective
// has a weight too, which rises while the walk is no better than the best answer. In a simplex row, a move is a change of label.
func Jumpers(ctx context.Context, request *scheme.Request) func() walk.Walker {
	in := newInstance(ctx, request)
	shared := jumper{blockOf: slices.Repeat([]int32{-1}, in.NumColumns())}
	var costs []float64
	for j, cost := range in.Cost {
		if in.Lower[j] < in.Upper[j] {
			if shared.free = append(shared.free, int32(j)); cost != 0 {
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
	if slices.Sort(costs); len(costs) > 0 {
		shared.perCost = 1 / max(costs[len(costs)/2], math.SmallestNonzeroFloat32)
	}
	return func() walk.Walker {
		j := shared
		j.mender, j.label = in.newMender(), make([]int32, in.NumRows())
		return &j
	}
}

type jumper struct {
	*mender
	free    []int32
	blockOf []int32 // by column: its simplex row of binary columns, or −1
	perCost float64 // over the typical cost

	label           []int32 // by such a row: its column at 1
	dice            walk.Dice
	now             int     // counts the steps
	objective, pull float64 // the latter is the objective's weight
	chosen          jump
}

// jump is a move, and by how much it would change the weighted violation and cost.
type jump struct {
	column       int32
	value, score float64
}

// Walk implements walk.Walker.
func (j *jumper) Walk(turn *walk.Turn) (best []float64) {
	const firstStep = 100 // so that no column counts as just moved
	j.begin(turn)
	lowest := math.Inf(1)
	for j.now = firstStep; turn.GoesOn() && lowest > turn.Enough; j.now++ {
		if len(j.violated) == 0 && j.objective < lowest {
			best, lowest = append(best[:0], j.x...), j.objective-1e-9*math.Abs(j.objective)
			j.work += len(j.x) / 8
		}
		if len(j.free) == 0 {
			break
		}
		j.advance(lowest)
		turn.Done, j.work = turn.Done+4*j.work+20, 0
	}
	return best
}

// begin starts from the best answer, or in every third turn and without one from a rounding of the LP's point.
func (j *jumper) begin(turn *walk.Turn) {
	start := turn.Start
	if start == nil || turn.Number%3 == 2 {
		start = slices.Clone(j.point)
		for column, value := range start {
			if j.Binary[column] {
				start[column] = math.Floor(value + turn.Random.Float64())
			}
		}
	}
	j.reset(start)
	j.dice, j.pull = walk.NewDice(turn.Random), 1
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

func (j *jumper) advance(lowest float64) {
	const rowsTried, columnsTried = 2, 24
	j.chosen = jump{column: -1, score: math.Inf(1)}
	for range min(len(j.violated), rowsTried) {
		j.tryRow(j.violated[j.dice.Below(len(j.violated))])
	}
	if len(j.violated) == 0 || j.objective >= lowest && j.chosen.score >= 0 {
		for range columnsTried {
			j.tryForCost(j.free[j.dice.Below(len(j.free))])
		}
	}
	stuck := j.chosen.score >= 0
	if stuck && j.objective >= lowest {
		j.pull++
	}
	for at := 0; stuck && at < min(len(j.violated), columnsTried); at++ {
		j.weight[j.violated[j.dice.Below(len(j.violated))]]++
	}
	const oneIn = 8 // how seldom a move that loses is made
	if j.chosen.column >= 0 && (!stuck || j.dice.Below(oneIn) == 0) {
		j.take(j.chosen)
	}
}

// tryRow tries a sample of the moves that help a violated row.
func (j *jumper) tryRow(i int32) {
	const sample = 32
	missing := min(max(j.activity[i], j.RowLower[i]), j.RowUpper[i]) - j.activity[i]
	from, to := j.Rows.Span(int(i))
	for tried, left, e := 0, to-from, from+j.dice.Below(max(to-from, 1)); left > 0 && tried < sample; left, e = left-1, e+1 {
		if j.work++; e == to {
			e = from
		}
		if j.try(j.Rows.Index[e], j.helping(e, missing)) {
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
			if slack := max((j.RowUpper[i]-j.activity[i])/a, (j.RowLower[i]-j.activity[i])/a); slack > 1e-9 {
				room = min(room, slack)
			}
		}
		value = j.x[column] + direction*room
	}
	if j.Weight != nil || j.blockOf[column] >= 0 || j.Cost[column]*(value-j.x[column]) < 0 {
		j.try(column, value)
	}
}

// try scores a move unless it is barred, and keeps it if it is the best so far. To leave a label is to take another.
func (j *jumper) try(column int32, value float64) bool {
	const tenure = 8
	block := j.blockOf[column]
	if block >= 0 && j.x[column] == 1 {
		others := j.Rows.Indexes(int(block))
		column, value = others[j.dice.Below(len(others))], 1
	}
	if value = min(max(value, j.Lower[column]), j.Upper[column]); value == j.x[column] || j.movedAt[column] >= j.now-1-j.dice.Below(tenure) {
		return false
	}
	var violation, cost float64
	if block >= 0 {
		if j.Lower[j.label[block]] == 1 {
			return false
		}
		violation, cost = j.judge(j.label[block], -1)
		j.shift(j.label[block], -1)
	}
	more, dearer := j.judge(column, value-j.x[column])
	if block >= 0 {
		j.shift(j.label[block], 1)
	}
	if score := violation + more + j.pull*j.perCost*(cost+dearer); score < j.chosen.score {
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
	_, cost := j.judge(move.column, move.value-j.x[move.column])
	j.move(move.column, move.value)
	j.objective, j.movedAt[move.column] = j.objective+cost, j.now
}
