package main

import (
	"math"
	"math/rand/v2"
	"slices"
	"sync"
	"sync/atomic"

	"gonum.org/v1/gonum/floats"
)

// The temperature falls linearly between these. On CoNLL-2000 a start at 1 ends higher in the same
// number of sweeps, and a start at 3 or 5, or a geometric fall, ends no lower.
const hot, cold = 2.0, 0.1

// unlikely is the energy, in temperatures, past which a label's probability is not worth computing.
const unlikely = 12

// A sampler draws one token's label at a time, given its neighbours'. Each thread has a run of
// sentences, and reads across the skip edges without waiting, so only those can be out of date.
type sampler struct {
	*graph
	arcs    [][]arc // by token
	labels  []atomic.Int32
	threads int
}

// An arc is an edge as one end sees it.
type arc struct {
	neighbour int
	costs     []float64 // by the neighbour's label, then by this end's
}

func newSampler(g *graph, threads int) *sampler {
	k := len(g.tags)
	var transposed [len(g.factors)][]float64
	for f, costs := range g.factors {
		for i := range costs {
			transposed[f] = append(transposed[f], costs[i%k*k+i/k])
		}
	}
	s := &sampler{g, make([][]arc, g.tokens()), make([]atomic.Int32, g.tokens()), threads}
	for _, e := range g.edges {
		s.arcs[e.u] = append(s.arcs[e.u], arc{e.v, transposed[e.factor]})
		s.arcs[e.v] = append(s.arcs[e.v], arc{e.u, g.factors[e.factor]})
	}
	return s
}

// anneal starts from all O, which breaks no rule, and cools over a number of sweeps.
// A few more at a temperature of 0 take it to the bottom of the valley that it ends in.
func (s *sampler) anneal(sweeps int, seed uint64) []int {
	const settling = 4
	clear(s.labels)
	sentences := len(s.starts) - 1
	for sweep := range sweeps + settling {
		temperature := 0.0
		if sweep < sweeps {
			temperature = hot + (cold-hot)*float64(sweep)/float64(sweeps)
		}
		var workers sync.WaitGroup
		for t := range s.threads {
			workers.Go(func() {
				random := rand.New(rand.NewPCG(seed, uint64(sweep*s.threads+t)))
				s.sweep(s.starts[t*sentences/s.threads], s.starts[(t+1)*sentences/s.threads], temperature, random)
			})
		}
		workers.Wait()
	}
	labels := make([]int, len(s.labels))
	for v := range labels {
		labels[v] = int(s.labels[v].Load())
	}
	return labels
}

func (s *sampler) sweep(from, to int, temperature float64, random *rand.Rand) {
	k := len(s.tags)
	energies := make([]float64, k)
	for v := from; v < to; v++ {
		copy(energies, s.unary[v*k:])
		for _, a := range s.arcs[v] {
			floats.Add(energies, a.costs[int(s.labels[a.neighbour].Load())*k:][:k])
		}
		if label := int32(draw(energies, temperature, random)); label != s.labels[v].Load() {
			s.labels[v].Store(label)
		}
	}
}

// draw picks a label with a probability proportional to exp(−energy/temperature). It overwrites the energies.
func draw(energies []float64, temperature float64, random *rand.Rand) int {
	best, least := 0, energies[0]
	for label, energy := range energies {
		if energy < least {
			best, least = label, energy
		}
	}
	others := 0.0 // the weight of all but the best, whose own is 1
	for label, energy := range energies {
		if label != best && energy-least < unlikely*temperature {
			others += math.Exp((least - energy) / temperature)
		}
		energies[label] = others
	}
	if others > 0 {
		if u := random.Float64() * (1 + others); u < others {
			return slices.IndexFunc(energies, func(sum float64) bool { return u < sum })
		}
	}
	return best
}
