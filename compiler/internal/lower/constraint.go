package lower

import (
	"math"

	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/eval"
	"github.com/thetis-lp/thetis/lang/tree"
)

// rowMaker builds the rows of one constraint, each as left − right against 0.
type rowMaker struct {
	*lowering
	*statement
	decl         *tree.Constraint
	active       []bool
	lower, upper float64
	// The abs terms of the current row. Their storage is reused.
	absTerms []absTerm
	scratch  build.Linear
}

type absTerm struct {
	inner build.Linear
	scale float64
}

func (l *lowering) constraint(decl *tree.Constraint) *statement {
	m := l.machine
	r := &rowMaker{lowering: l, statement: &statement{name: decl.Name, isSimplex: decl.Claim == tree.Simplex}, decl: decl}
	if len(decl.Loop.Generators) > 0 && mostAbs(decl.Left)+mostAbs(decl.Right) <= 1 { // with more, a row adds columns
		r.compile = func(worker *lowering) *statement { return worker.constraint(decl) }
	}
	side := 1.0
	switch decl.Relation {
	case tree.LessEqual:
		r.lower = math.Inf(-1)
	case tree.GreaterEqual:
		r.upper, side = math.Inf(1), -1
	default:
	}
	sink := eval.Into(&r.row)
	sink.Abs = func(e *tree.Expr) func(*build.Linear, float64) {
		accept := l.absChecker(r.statement, e, side, "it may only be added on the smaller side of a comparison")
		return func(inner *build.Linear, scale float64) {
			if accept(inner, scale) {
				r.keepAbs(inner, scale)
			}
		}
	}
	r.statement.run = m.RowLoop(decl, l.window, func() func() {
		r.active = r.rows.track(m.Bindings())
		r.helpers.track(m.Bindings())
		left, right := m.Linear(decl.Left, sink, nil), m.Linear(decl.Right, sink, nil)
		return func() {
			r.row.Reset()
			r.absTerms = r.absTerms[:0]
			left(1)
			right(-1)
			if weight := m.Weight(); weight > 0 {
				r.size.rows += weight
			} else if m.Err() == nil {
				r.finishRow()
			}
		}
	}, r.addBatch)
	return r.statement
}

// addBatch is finishRow for a batch. It refuses one that needs merging, may have a fault or claims blocks.
func (r *rowMaker) addBatch(batch *eval.RowBatch) bool {
	if r.isSimplex || !batch.AreMerged() || r.decl.Claim != tree.Require && batch.HasNegative() {
		return false
	}
	kept := r.builder.AddRows(&batch.ShortRows, r.lower, r.upper)
	for k, name := range r.rows.bindings {
		r.rows.ids[k] = batch.AppendKeys(r.rows.ids[k], name, kept)
	}
	r.rows.count += len(kept)
	r.passes += len(batch.Constants)
	r.hasTerms = true
	return true
}

// mostAbs returns how many abs terms of variables an expression can give.
func mostAbs(e *tree.Expr) (count float64) {
	switch {
	case e.Type != tree.Linear:
		return 0
	case e.Op == tree.Abs:
		return 1
	}
	for _, arg := range e.Args {
		count += mostAbs(arg)
	}
	if e.Op == tree.Sum && count > 0 {
		return math.Inf(1)
	}
	return count
}

func (r *rowMaker) keepAbs(inner *build.Linear, scale float64) {
	if len(inner.Index) == 0 {
		r.row.Constant = build.Sum(r.row.Constant, scale*math.Abs(inner.Constant))
		return
	}
	if len(r.absTerms) == cap(r.absTerms) {
		r.absTerms = append(r.absTerms, absTerm{})
	} else {
		r.absTerms = r.absTerms[:len(r.absTerms)+1]
	}
	term := &r.absTerms[len(r.absTerms)-1]
	term.inner.Reset()
	term.inner.AddScaled(inner, 1)
	term.scale = scale
}

func (r *rowMaker) finishRow() {
	r.passes++
	r.hasTerms = r.hasTerms || len(r.row.Index) > 0 || len(r.absTerms) > 0
	if math.IsNaN(r.row.Constant) {
		r.machine.Fail(func() error { return r.broken("its constants do not add up to a number") })
		return
	}
	if len(r.absTerms) == 1 { // it holds for |e| just when it holds for both e and −e
		term := &r.absTerms[0]
		for _, sign := range [2]float64{1, -1} {
			r.scratch.Reset()
			r.scratch.AddScaled(&r.row, 1)
			r.scratch.AddScaled(&term.inner, sign*term.scale)
			r.add(&r.scratch, r.lower, r.upper)
		}
		return
	}
	for i := range r.absTerms {
		r.row.Add(r.helper(&r.absTerms[i].inner), r.absTerms[i].scale)
	}
	r.add(&r.row, r.lower, r.upper)
}

// helper adds a column t with t ≥ |inner|.
func (r *rowMaker) helper(inner *build.Linear) int32 {
	b := r.builder
	least, greatest := inner.Constant, inner.Constant
	for k, j := range inner.Index {
		low, high := inner.Value[k]*b.Lower[j], inner.Value[k]*b.Upper[j]
		least, greatest = least+min(low, high), greatest+max(low, high)
	}
	column := int32(b.NumColumns())
	b.AddColumns(1, 0, max(-least, greatest), false)
	r.helpers.record(r.active)
	for _, sign := range [2]float64{1, -1} {
		r.scratch.Reset()
		r.scratch.Add(column, 1)
		r.scratch.AddScaled(inner, sign)
		r.add(&r.scratch, 0, math.Inf(1))
	}
	return column
}

func (r *rowMaker) add(row *build.Linear, lower, upper float64) {
	r.builder.Merge(row)
	if r.decl.Claim != tree.Require {
		r.checkClaim(row)
	}
	if !r.builder.AddRow(row, lower, upper) {
		return
	}
	r.rows.record(r.active)
	if r.isSimplex && r.window == nil { // the rows of a part are claimed when it is appended
		r.claimBlock()
	}
}
