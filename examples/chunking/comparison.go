package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"runtime/debug"
	"time"

	"github.com/thetis-lp/thetis/runtime"
)

// A comparison labels one text by several methods, and prints how each did.
type comparison struct {
	out     *log.Logger
	text    []sentence
	options runtime.Options
}

// show prints a labelling's scores, and returns its energy.
func (c comparison) show(method string, g *graph, labels []int) float64 {
	energy := g.energy(labels)
	c.out.Printf("%-9s %s  energy %.3f", method, countChunks(c.text, g.tags, labels), energy)
	return energy
}

func (c comparison) thetis(ctx context.Context, g *graph) ([]int, error) {
	debug.FreeOSMemory() // what the training or the last problem left
	labels, outcome, err := solve(ctx, g, c.options)
	if err != nil {
		return nil, err
	}
	c.show("Thetis", g, labels)
	c.out.Printf("          %s; %s", outcome.Size(), outcome.Proof())
	c.out.Printf("          %s", outcome.Seconds())
	return labels, nil
}

// checkChains holds Thetis against Viterbi, which is exact on a graph without skip edges.
func (c comparison) checkChains(ctx context.Context, chains *graph) error {
	labels, err := c.thetis(ctx, chains)
	if err != nil {
		return err
	}
	if energy, best := chains.energy(labels), c.show("Viterbi", chains, viterbi(chains)); math.Abs(energy-best) > grain/2 {
		return fmt.Errorf("without skip edges Thetis must reach Viterbi's energy of %.3f, but it has %.3f", best, energy)
	}
	return nil
}

// gibbs anneals ever more slowly, until a run reaches the target or takes the time limit.
// Each run is timed on its own, so the sampler does not pay for finding its schedule.
func (c comparison) gibbs(g *graph, target float64, limit time.Duration) {
	const slowing = 4
	s := newSampler(g, c.options.Threads)
	for sweeps, last := 16, false; ; {
		start := time.Now()
		labels := s.anneal(sweeps, c.options.Seed)
		took := time.Since(start)
		excess := c.show("Gibbs", g, labels) - target
		c.out.Printf("          %d sweeps in %.2f s", sweeps, took.Seconds())
		room := limit.Seconds() / took.Seconds()
		switch {
		case excess < grain/2:
			c.out.Printf("          That reaches Thetis's energy.")
			return
		case last || room < 1.2:
			c.out.Printf("          That is still %.3f above Thetis's energy.", excess)
			return
		}
		sweeps, last = int(float64(sweeps)*min(slowing, room)), room <= slowing
	}
}
