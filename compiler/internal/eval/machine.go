// Package eval runs a model's expressions over its data.
//
// Each expression is compiled once into a Go closure, and the names that
// generators bind live in one array of ids, so evaluating allocates nothing.
// A fault does not unwind: it is kept in the machine, the closure returns a
// harmless value, and every loop stops.
//
// The same closures serve two more purposes. Probing evaluates something
// ahead of its turn, where a fault only means "cannot tell yet". Sampling runs
// each loop over a few random members, to learn a statement's size in a
// millisecond.
//
// A machine is for one goroutine. Another gets a fork, and compiles the expressions again.
package eval

import (
	"math/rand/v2"
	"strings"

	"github.com/thetis-lp/thetis/compiler/internal/parallel"
	"github.com/thetis-lp/thetis/compiler/internal/store"
	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/lang/diag"
	"github.com/thetis-lp/thetis/lang/tree"
)

const watchEvery = 1 << 14 // steps

// Machine holds a model's data and the state of an evaluation.
type Machine struct {
	Params   map[*tree.Param]float64
	Sets     map[*tree.Set]*store.Set
	Tables   map[*tree.Table]*store.Table
	Defaults map[*tree.Column]float64 // for a text column, an id in the table's Words
	// Literals has the text of the literals that are not to be taken as written.
	Literals map[*tree.Expr][]byte
	// ByValue marks the comparisons that order keys by their plain spelling, so 9.0 before 10.0.
	ByValue map[*tree.Expr]bool
	// FirstColumn is where each variable's columns start. They run through its
	// domains with the last changing fastest.
	FirstColumn map[*tree.Var]int32
	// Watch is called now and then inside loops. An error from it stops them.
	Watch func() error
	// Team is the threads that may be put to work from this machine's goroutine.
	Team parallel.Team

	source *diag.Source
	slots  []int32
	scope  []*tree.Generator // those around the expression being compiled
	ranks  map[*tree.Set][]int32
	batch  *batchScratch
	// cellsRead has, for the generators in scope, the columns that are read in their current row.
	cellsRead map[*tree.Generator][][]float64

	err              error
	probing          bool
	failed           bool // a fault happened while probing
	ticks, nextWatch int

	sample *sample // nil unless sampling
}

// New returns a machine without data.
func New(model *tree.Model, team parallel.Team) *Machine {
	return &Machine{
		Params: map[*tree.Param]float64{}, Sets: map[*tree.Set]*store.Set{}, Tables: map[*tree.Table]*store.Table{},
		Defaults: map[*tree.Column]float64{}, FirstColumn: map[*tree.Var]int32{}, Watch: func() error { return nil },
		Literals: map[*tree.Expr][]byte{}, ByValue: map[*tree.Expr]bool{}, Team: team, batch: &batchScratch{}, nextWatch: watchEvery,
		source: model.Source, slots: make([]int32, model.Slots), ranks: map[*tree.Set][]int32{}, cellsRead: map[*tree.Generator][][]float64{},
	}
}

// Err returns the first fault.
func (m *Machine) Err() error { return m.err }

// Fail records a fault, unless there is one already. The function makes the
// message only if it is needed.
func (m *Machine) Fail(fault func() error) {
	if m.probing {
		m.failed = true
	} else if m.err == nil {
		m.err = fault()
	}
}

// tick counts loop steps, and calls Watch now and then.
func (m *Machine) tick(steps int) {
	m.ticks += steps
	if m.ticks >= m.nextWatch {
		m.watch()
	}
}

func (m *Machine) watch() {
	m.nextWatch = m.ticks + watchEvery
	if m.err == nil {
		m.err = m.Watch()
	}
}

// probe runs f and reports whether it went without a fault.
func (m *Machine) probe(f func()) bool {
	probing, failed := m.probing, m.failed
	m.probing, m.failed = true, false
	f()
	ok := !m.failed
	m.probing, m.failed = probing, failed
	return ok
}

// Binding is a name bound by a generator.
type Binding struct {
	Name string
	Set  *store.Set
	ID   *int32
}

// Bindings returns the keys that the generators around the expression being
// compiled run over, outermost first.
func (m *Machine) Bindings() (all []Binding) {
	for _, g := range m.scope {
		for k, item := range g.Items {
			if set := g.Domain.KeySets()[k]; item.Match == nil && item.Repeats < 0 {
				name := item.Name
				if name == "" {
					name = "_"
				}
				all = append(all, Binding{name, m.Sets[set], &m.slots[item.Slot]})
			}
		}
	}
	return all
}

// Faults returns a function that describes a fault at an expression, with the
// values of the names bound there.
func (m *Machine) Faults(at diag.Span) func(format string, args ...any) *diag.Diagnostic {
	bindings := m.Bindings()
	return func(format string, args ...any) *diag.Diagnostic {
		d := m.source.Errorf(at, format, args...)
		var values []string
		for _, b := range bindings {
			values = append(values, b.Name+" = "+lp.Label(string(b.Set.Texts.At(*b.ID)), nil))
		}
		if values != nil {
			d.Message += " (at " + strings.Join(values, ", ") + ")"
		}
		return d
	}
}

// DomainSize returns the number of members of a set or rows of a table.
func (m *Machine) DomainSize(domain tree.Domain) int {
	if domain.Set != nil {
		return m.Sets[domain.Set].Len()
	}
	return m.Tables[domain.Table].Len()
}

// sample is the state of an estimate. It is Knuth's estimate of the size of a
// search tree, with several stratified draws at each level.
type sample struct {
	random       *rand.Rand
	broad        bool
	draws        float64 // left for the loops further in
	weight       float64 // how many passes the current one stands for
	steps, terms float64
}

// Sampling says how an estimate draws.
type Sampling struct {
	Seed  uint64
	Draws float64
	// Broad spends more of the draws on the outer loops. That finds their few large members, but
	// may miss a rare pass further in.
	Broad bool
}

// Estimate runs f with every loop sampled and every fault ignored, and returns
// about how many loop steps and stored terms a real run has. Inside f, Weight
// counts other things.
func (m *Machine) Estimate(sampling Sampling, f func()) (steps, terms float64) {
	m.sample = &sample{random: rand.New(rand.NewPCG(sampling.Seed, 0)), broad: sampling.Broad, draws: sampling.Draws, weight: 1}
	m.probe(f)
	steps, terms, m.sample = m.sample.steps, m.sample.terms, nil
	return steps, terms
}

// isQuick reports, from inside an estimate, whether a loop is short enough to run in full.
func (m *Machine) isQuick(run func()) bool {
	const draws, mostSteps = 1 << 10, 1e8
	outer := m.sample
	steps, _ := m.Estimate(Sampling{Draws: draws}, run)
	m.sample = outer
	return steps <= mostSteps
}

// Weight returns how many passes of the loops the current one stands for, and
// 0 outside Estimate.
func (m *Machine) Weight() float64 {
	if m.sample == nil {
		return 0
	}
	return m.sample.weight
}
