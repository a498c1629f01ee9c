package main

import (
	"iter"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/runtime"
)

func near(a, b float64) bool { return math.Abs(a-b) < 1e-6 }

func mustRead(t *testing.T, folder, name string) []sentence {
	t.Helper()
	text, err := readText(t.Context(), folder, name)
	if err != nil {
		t.Fatal(err)
	}
	return text
}

// labellings yields every way to give n tokens one of k labels.
func labellings(n, k int) iter.Seq[[]int] {
	return func(yield func([]int) bool) {
		labels := make([]int, n)
		for code := range int(math.Pow(float64(k), float64(n))) {
			for v := range labels {
				labels[v], code = code%k, code/k
			}
			if !yield(labels) {
				return
			}
		}
	}
}

// randomGraph has two sentences of three tokens, and two skip edges between them.
func randomGraph(random *rand.Rand) *graph {
	g := &graph{
		tags:   []string{"O", "B-NP", "I-NP"},
		starts: []int{0, 3, 6},
		edges:  []edge{{0, 1, chainFactor}, {1, 2, chainFactor}, {3, 4, chainFactor}, {4, 5, chainFactor}, {0, 5, skipFactor}, {2, 3, skipFactor}},
	}
	draw := func(n int) (costs []float64) {
		for range n {
			costs = append(costs, float64(random.IntN(200))/100)
		}
		return costs
	}
	g.unary, g.factors = draw(18), [2][]float64{draw(9), draw(9)}
	g.factors[chainFactor][2] = math.Inf(1) // I-NP after O
	return g
}

func leastEnergy(g *graph) float64 {
	least := math.Inf(1)
	for labels := range labellings(g.tokens(), len(g.tags)) {
		least = min(least, g.energy(labels))
	}
	return least
}

func TestEachMethodAgainstEnumeration(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 20 {
		g := randomGraph(random)
		if got, want := g.chains().energy(viterbi(g)), leastEnergy(g.chains()); !near(got, want) {
			t.Errorf("trial %d: Viterbi has %g, want %g", trial, got, want)
		}
		want := leastEnergy(g)
		labels, outcome, err := solve(t.Context(), g, runtime.Options{})
		if err != nil {
			t.Fatal(err)
		}
		if !near(g.energy(labels), want) || !near(outcome.Objective, want) {
			t.Errorf("trial %d: Thetis has %g and says %g, want %g", trial, g.energy(labels), outcome.Objective, want)
		}
		got := math.Inf(1)
		for seed := range uint64(10) {
			got = min(got, g.energy(newSampler(g, 1).anneal(200, seed)))
		}
		if !near(got, want) {
			t.Errorf("trial %d: Gibbs has %g, want %g", trial, got, want)
		}
	}
}

func TestGibbsSamplesTheDistribution(t *testing.T) {
	const temperature, sweeps = 0.8, 50000
	random := rand.New(rand.NewPCG(2, 0))
	g := randomGraph(random)
	var want, got [6][3]float64
	total := 0.0
	for labels := range labellings(6, 3) {
		weight := math.Exp(-g.energy(labels) / temperature)
		total += weight
		for v, label := range labels {
			want[v][label] += weight
		}
	}
	s := newSampler(g, 1)
	for range sweeps {
		s.sweep(0, 6, temperature, random)
		for v := range got {
			got[v][s.labels[v].Load()]++
		}
	}
	for v := range got {
		for label := range got[v] {
			if g, w := got[v][label]/sweeps, want[v][label]/total; math.Abs(g-w) > 0.02 {
				t.Errorf("token %d has label %d with probability %.3f, want %.3f", v, label, g, w)
			}
		}
	}
}

func TestMarginalsAgainstEnumeration(t *testing.T) {
	text := mustRead(t, "sample", "train")
	c := trainCRF(text[:2], tagSet(text), 1)
	k, tokens := len(c.tags), c.vocabulary.encode(text[4][:4], false)
	scores := c.scores(tokens)
	wantLabels, wantTransitions, total := make([]float64, 4*k), make([]float64, k*k), 0.0
	for labels := range labellings(4, k) {
		score := scores[labels[0]]
		for i := 1; i < 4; i++ {
			score += scores[i*k+labels[i]] + c.transition[labels[i-1]*k+labels[i]]
		}
		weight := math.Exp(score)
		total += weight
		for i, label := range labels {
			wantLabels[i*k+label] += weight
			if i > 0 {
				wantTransitions[labels[i-1]*k+label] += weight
			}
		}
	}
	labels, transitions := c.marginals(tokens)
	same := func(got, weight float64) bool { return near(got, weight/total) }
	if !slices.EqualFunc(labels, wantLabels, same) || !slices.EqualFunc(transitions, wantTransitions, same) {
		t.Errorf("got %v and %v", labels, transitions)
	}
}

func TestSkipEdges(t *testing.T) {
	the, train, milk := token{"the", "DT", "O"}, token{"train", "NN", "O"}, token{"milk", "NN", "O"}
	text := []sentence{{the, train, train, milk}, {the, train}, slices.Repeat(sentence{the}, reach-2), {milk, train}}
	if got, want := skipEdges(text), []edge{{2, 5, skipFactor}, {5, 5 + reach, skipFactor}}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}
