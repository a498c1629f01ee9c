package main

import (
	"errors"
	"fmt"
	"math"
	"os"
	"slices"
	"sync"

	"github.com/thetis-lp/thetis/cmd/thetis-bench/internal/chart"
)

// rerunLeeway is how many times the limit the fastest peer gets when it is run again, as its time varies.
const rerunLeeway = 3

type lpBenchmark struct {
	Set       string    `enum:"textbook,general" default:"textbook" help:"textbook is covers, packings and cuts. general is the applications, the models in --models and the large binary files of MIPLIB."`
	Half      string    `enum:"both,tune,check" default:"both" help:"Run only the half of the set to tune on, or the half to check on."`
	Models    string    `type:"existingdir" placeholder:"DIR" help:"A folder of models, with the generate.py that writes their data."`
	Cache     string    `type:"path" placeholder:"DIR" help:"Keep generated data here for later runs."`
	Gaps      []float64 `default:"0.01,0.001" help:"The gaps to solve to."`
	Limit     float64   `default:"30" placeholder:"SECONDS" help:"The longest that a solver may take. Where only the peers need more, the ratio is a lower bound."`
	PeerTimes string    `type:"path" placeholder:"FILE" help:"Keep each LP's fastest peer in this file, so that later runs need not try them all."`
	Alone     bool      `help:"Run only Thetis, and take the peers' times from when they were tried."`
	Chart     string    `placeholder:"FILE" help:"Draw the ratios in this SVG file."`
	baselineFlag
}

// Run finds the fastest peer for each instance and gap, and then times it and Thetis in turn.
func (b lpBenchmark) Run(s *settings) error {
	suite, err := b.instances(s)
	if err != nil {
		return err
	}
	if b.Baseline != "" {
		return b.againstBaseline(s, suite)
	}
	times, err := loadKept[fastestPeer](b.PeerTimes)
	if err != nil {
		return err
	}
	ratios := chart.Chart{Title: "How many times faster than the fastest peer", Marks: []float64{1, 3, 10, 30, 100}}
	for _, gap := range b.Gaps {
		ratios.Series = append(ratios.Series, chart.Series{Name: fmt.Sprint("gap ", gap)})
	}
	printHeader("Instance", "Nonzeros", "Gap", "Thetis", "Memory", "Fastest peer", "Time", "Memory", "Its error", "Ratio")
	for _, in := range suite {
		export := sync.OnceValues(func() (string, error) { return s.export(in) })
		ratios.Labels = append(ratios.Labels, in.name)
		for at, gap := range b.Gaps {
			bar, err := b.compare(s, in, export, gap, times)
			if err != nil {
				return err
			}
			ratios.Series[at].Bars = append(ratios.Series[at].Bars, bar)
		}
	}
	printSummary(ratios)
	if b.Chart == "" {
		return nil
	}
	return os.WriteFile(b.Chart, ratios.SVG(), 0o644)
}

func (b lpBenchmark) instances(s *settings) (list []instance, err error) {
	err = s.cacheIn(b.Cache)
	if err != nil {
		return nil, err
	}
	if b.Half != "both" && s.Only != nil {
		return nil, errors.New("--half is of the whole set, so it cannot go with --only")
	}
	if b.Set == "general" {
		list, err = s.generalSet(b.Models)
	} else {
		list, err = s.suite()
	}
	return halfOf(list, b.Half), err
}

// againstBaseline takes the medians of both binaries. Values that differ by less than the gap count as equal.
func (b lpBenchmark) againstBaseline(s *settings, suite []instance) error {
	var trials []trial
	for _, in := range suite {
		for _, gap := range b.Gaps {
			run := func(s *settings) (measured, error) { return s.relax(in, gap) }
			trials = append(trials, trial{name: fmt.Sprint(in.name, ", gap ", gap), known: math.NaN(), gap: gap, run: run})
		}
	}
	c := s.compareWith(b.Baseline, append(answerMeasures(), timeMeasure("LP time", solving), memoryMeasure())...)
	c.runs = s.Runs
	return c.print(trials)
}

// compare prints one row, and returns its ratio. A solver that does not finish counts as taking the limit.
func (b lpBenchmark) compare(s *settings, in instance, export func() (string, error), gap float64, times *kept[fastestPeer]) (chart.Bar, error) {
	key := fmt.Sprintf("%s, seed %d, gap %v, %d threads, %v s", in.name, s.Seed, gap, s.Threads, b.Limit)
	peer, err := times.of(key, func() (fastestPeer, error) {
		problem, err := export()
		if err != nil {
			return fastestPeer{}, err
		}
		return s.findFastest(problem, gap, b.Limit)
	})
	if err != nil {
		return chart.Bar{}, err
	}
	contenders := []func() (measured, error){s.relaxWithin(b.Limit, in, gap)}
	if peer.finished() && !b.Alone {
		problem, err := export()
		if err != nil {
			return chart.Bar{}, err
		}
		contenders = append(contenders, func() (measured, error) { return s.runMethod(peer.Method, problem, gap, rerunLeeway*b.Limit) })
	}
	runs, err := s.inTurn(contenders...)
	if err != nil {
		return chart.Bar{}, err
	}
	if len(runs) > 1 {
		peer.take(runs[1][0])
		peer.Seconds = medianOf(runs[1], solving)
	}
	return b.printComparison(in, gap, runs[0], peer), nil
}

// relaxWithin returns a run of Thetis that takes +∞ unless it proves the gap within the limit. After one such, it runs no more.
func (s *settings) relaxWithin(limit float64, in instance, gap float64) func() (measured, error) {
	var last measured
	return func() (_ measured, err error) {
		if math.IsInf(solving(last), 1) {
			return last, nil
		}
		last, err = s.attempt(in, append(timeLimit(limit), "--relax", "--gap", fmt.Sprint(gap))...)
		if last.Status != "optimal" {
			last.Seconds.Solve = math.Inf(1)
		}
		return last, err
	}
}

func (b lpBenchmark) printComparison(in instance, gap float64, runs []measured, peer fastestPeer) chart.Bar {
	ours, beyond := medianOf(runs, solving), "> "+duration(b.Limit)
	finished := !math.IsInf(ours, 1)
	bar := chart.Bar{Value: peer.Seconds / min(ours, b.Limit), AtLeast: finished && !peer.finished()}
	ourTime, ratio := duration(ours), fmt.Sprintf("%.1f×", bar.Value)
	theirs := []string{peer.Method.Title, duration(peer.Seconds), inMegabytes(peer.Megabytes), missOf(peer.Objective, runs[0])}
	if !peer.finished() {
		theirs, ratio = []string{"none finishes", beyond, "", ""}, "> "+ratio
	}
	if !finished {
		ourTime, ratio = beyond, fmt.Sprintf("< %.2g×", bar.Value)
	}
	if !finished && !peer.finished() {
		ratio = ""
	}
	memory := inMegabytes(medianOf(runs, megabytes))
	if medianOf(runs, megabytes) > allowedMegabytes(runs[0]) {
		memory = "**" + memory + "**"
	}
	cells := []string{in.name, millions(runs[0].Size.Nonzeros), fmt.Sprint(gap), ourTime, memory}
	printRow(slices.Concat(cells, theirs, []string{ratio})...)
	return bar
}

// allowedMegabytes returns the memory that an LP is held to: 50 MB and 64 bytes a nonzero, or 100 with a column for every two nonzeros or so.
func allowedMegabytes(m measured) float64 {
	const fixed, usual, wide, wideShare = 50, 64, 100, 0.5
	if m.Size.Variables >= wideShare*m.Size.Nonzeros {
		return fixed + wide*m.Size.Nonzeros/1e6
	}
	return fixed + usual*m.Size.Nonzeros/1e6
}

// missOf says how far an objective lies outside the interval that Thetis proved, if that is over 0.1%.
func missOf(objective float64, proven measured) string {
	low, high := min(proven.Objective, proven.Bound), max(proven.Objective, proven.Bound)
	if miss := max(low-objective, objective-high) / max(math.Abs(low), math.Abs(high)); miss > 0.001 {
		return fmt.Sprintf("%.1f%%", 100*miss)
	}
	return ""
}

func printSummary(ratios chart.Chart) {
	printHeader("Gap", "Geometric mean", "Under 3×")
	for _, series := range ratios.Series {
		var values []float64
		slow := ""
		for at, bar := range series.Bars {
			if values = append(values, bar.Value); bar.Value < 3 {
				slow += fmt.Sprintf("; %s %.1f×", ratios.Labels[at], bar.Value)
			}
		}
		fmt.Printf("| %s | %.1f× | %s |\n", series.Name[len("gap "):], geometricMean(values), slow[min(2, len(slow)):])
	}
}
