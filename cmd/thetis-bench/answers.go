package main

import (
	"fmt"
	"math"
	"slices"
	"strconv"
)

type answersBenchmark struct {
	Limit     float64 `default:"10" placeholder:"SECONDS" help:"The time for Thetis."`
	PeerLimit float64 `default:"60" placeholder:"SECONDS" help:"The time for each peer."`
	Peers     string  `enum:"needed,all,none" default:"needed" help:"Where to run the peers. They are needed where Thetis has neither a proof nor the known value."`
	Unguided  bool    `default:"true" negatable:"" help:"Also run Thetis without the LP, where it has no proof."`
	baselineFlag

	Set         string   `enum:"textbook,applications,shuffled,summed,side-rows,models,large-models,binary,mixed" default:"textbook" help:"The instances. shuffled and summed rewrite the applications as MPS files, and binary and mixed are MIPLIB's. Each set but textbook is judged by the primal gap, and takes the flags below."`
	Half        string   `enum:"both,tune,check" default:"both" help:"Run only the half of the set to tune on, or the half to check on."`
	With        []string `enum:"HiGHS,CP-SAT,SCIP,Local-MIP" default:"HiGHS,CP-SAT,SCIP,Local-MIP" help:"The peers."`
	PeerResults string   `placeholder:"FILE" help:"Keep the results of the peers or the baseline here, and take them from here in later runs."`
	Models      string   `type:"existingdir" placeholder:"DIR" help:"A folder with everyday models and their generate.py."`
	Cache       string   `placeholder:"DIR" help:"Keep generated data here for later runs."`
}

func mipPeers() []string { return []string{"HiGHS", "CP-SAT", "SCIP"} }

// outcome is how Thetis did on one instance.
type outcome struct {
	group       string
	miss        float64 // relative to the known value: NaN without one, and +∞ without an answer
	proved      bool
	holdsItsOwn bool // the answer is proven or as good as the known one, or the peers ran and none did better
}

// Run solves each instance once with each contender.
func (b answersBenchmark) Run(s *settings) error {
	if b.Set != "textbook" {
		return b.runSet(s)
	}
	list, err := s.references()
	if err != nil {
		return err
	}
	if b.Baseline != "" {
		return s.compareWith(b.Baseline, answerMeasures()...).print(trialsOf(list, func(s *settings, in instance) (measured, error) {
			return s.attempt(in, timeLimit(b.Limit)...)
		}))
	}
	printHeader(slices.Concat([]string{"Instance", "Known", "Thetis", "Bound", "Time", "Without the LP"}, mipPeers())...)
	var outcomes []outcome
	for _, k := range list {
		o, err := b.compare(s, k)
		if err != nil {
			return err
		}
		outcomes = append(outcomes, o)
	}
	printOutcomes(outcomes)
	return nil
}

func figure(value float64) string {
	if math.IsNaN(value) {
		return "none"
	}
	return strconv.FormatFloat(value, 'g', 9, 64)
}

func (b answersBenchmark) compare(s *settings, k known) (outcome, error) {
	const same = 1e-7
	limit := timeLimit(b.Limit)
	ours, err := s.attempt(k.instance, limit...)
	if err != nil {
		return outcome{}, err
	}
	behind := func(other float64) float64 {
		if ours.Sense == "maximize" {
			return (other - ours.Objective) / math.Abs(other)
		}
		return (ours.Objective - other) / math.Abs(other)
	}
	o := outcome{group: k.group, miss: behind(k.value), proved: ours.Status == "optimal", holdsItsOwn: true}
	if math.IsNaN(ours.Objective) {
		o.miss, o.holdsItsOwn = math.Inf(1), false
	}
	row := fmt.Sprintf("| %s | %s | %s | %s | %s |", k.name, figure(k.value), figure(ours.Objective), figure(ours.Bound), duration(ours.wall))
	if b.Unguided && !o.proved {
		blind, err := s.attempt(k.instance, append(limit, "--no-guide")...)
		if err != nil {
			return o, err
		}
		row += " " + figure(blind.Objective)
	}
	row += " |"
	if unbeatable := o.proved || o.miss <= same; b.Peers == "none" || b.Peers == "needed" && unbeatable {
		o.holdsItsOwn = unbeatable
		fmt.Println(row, "| | |")
		return o, nil
	}
	path, err := s.emit(k.instance)
	for _, peer := range mipPeers() {
		var theirs measured
		if err == nil {
			theirs, err = s.mip(path, peer, b.PeerLimit, math.NaN())
		}
		row, o.holdsItsOwn = row+" "+figure(theirs.Objective)+" |", o.holdsItsOwn && !(behind(theirs.Objective) > same)
	}
	if err == nil {
		fmt.Println(row)
	}
	return o, err
}

func (s *settings) mip(path, peer string, limit, target float64) (measured, error) {
	const overrun = 5 // seconds, in which an answer still counts
	m, err := s.peer("mip.py", limit+overrun, path, peer, s.Threads, limit, target)
	if math.IsInf(m.Seconds.Solve, 1) {
		m.Objective = math.NaN()
	}
	return m, err
}

func printOutcomes(outcomes []outcome) {
	printHeader("Group", "Instances", "Answered", "Proved optimal", "Mean miss", "Median miss", "Worst miss", "No peer did better")
	for len(outcomes) > 0 {
		group, count := outcomes[0].group, map[string]int{}
		var misses []float64
		var sum float64
		outcomes = slices.DeleteFunc(outcomes, func(o outcome) bool {
			if o.group != group {
				return false
			}
			for what, holds := range map[string]bool{"all": true, "answered": !math.IsInf(o.miss, 1), "proved": o.proved, "held": o.holdsItsOwn} {
				if holds {
					count[what]++
				}
			}
			if !math.IsNaN(o.miss) {
				misses, sum = append(misses, 100*max(o.miss, 0)), sum+100*max(o.miss, 0)
			}
			return true
		})
		spread := "| |"
		if misses != nil {
			spread = fmt.Sprintf("%.3f%% | %.3f%% | %.3f%%", sum/float64(len(misses)), median(misses), slices.Max(misses))
		}
		fmt.Printf("| %s | %d | %d | %d | %s | %d |\n", group, count["all"], count["answered"], count["proved"], spread, count["held"])
	}
}

type raceBenchmark struct {
	PeerLimit float64 `default:"60" placeholder:"SECONDS" help:"The time for each peer."`
}

// Run times the whole command, without flags, on the largest graph, and each peer's way to the same answer.
func (b raceBenchmark) Run(s *settings) error {
	in, err := s.largeGraph()
	if err != nil {
		return err
	}
	runs, err := s.inTurn(func() (measured, error) { return s.solve(in) })
	if err != nil {
		return err
	}
	ours, took := runs[0][0], medianOf(runs[0], wall)
	path, err := s.emit(in)
	if err != nil {
		return err
	}
	printHeader("Solver", "Answer", "Time to "+figure(ours.Objective), "Ratio")
	fmt.Printf("| Thetis, whole command | %s, %s | %s | |\n", figure(ours.Objective), ours.Status, duration(took))
	for _, peer := range mipPeers() {
		theirs, err := s.mip(path, peer, b.PeerLimit, ours.Objective)
		switch {
		case err != nil:
			return err
		case theirs.Objective < ours.Objective+0.5:
			fmt.Printf("| %s | %s | %s | %.1f× |\n", peer, figure(theirs.Objective), duration(solving(theirs)), solving(theirs)/took)
		default:
			fmt.Printf("| %s | %s | > %s | > %.0f× |\n", peer, figure(theirs.Objective), duration(b.PeerLimit), math.Floor(b.PeerLimit/took))
		}
	}
	return nil
}
