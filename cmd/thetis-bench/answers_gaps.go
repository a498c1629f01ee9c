package main

import (
	"bytes"
	"encoding/json"
	"fmt"
	"math"
	"slices"
)

// improvement is a better answer, and the seconds at which it came.
type improvement struct{ Seconds, Objective float64 }

// history is how one contender did on one instance. It can be kept as JSON, so its bound is nil where there is none.
type history struct {
	Found []improvement
	Bound *float64
}

func historyOf(m measured) history {
	h := history{Found: m.found}
	if !math.IsNaN(m.Bound) && !math.IsInf(m.Bound, 0) {
		h.Bound = &m.Bound
	}
	return h
}

func (h history) bound() float64 {
	if h.Bound == nil {
		return math.NaN()
	}
	return *h.Bound
}

// last returns the final objective, or NaN.
func (h history) last() float64 {
	if len(h.Found) == 0 {
		return math.NaN()
	}
	return h.Found[len(h.Found)-1].Objective
}

// primalGap is Berthold's (2013), except that an answer beyond the best known value has none. It is 1 without an answer.
func primalGap(objective, best float64, maximize bool) float64 {
	switch {
	case math.IsNaN(objective):
		return 1
	case objective == best || (objective > best) == maximize:
		return 0
	}
	return min(math.Abs(objective-best)/max(math.Abs(objective), math.Abs(best)), 1)
}

// integral returns the mean of the primal gap over the first seconds.
func (h history) integral(best, seconds float64, maximize bool) float64 {
	area, since, gap := 0.0, 0.0, 1.0
	for _, found := range h.Found {
		until := min(max(found.Seconds, since), seconds)
		area += gap * (until - since)
		since, gap = until, primalGap(found.Objective, best, maximize)
	}
	return (area + gap*(seconds-since)) / seconds
}

// attemptTraced is [settings.attempt] with a verbose log, from which it takes the answers as they came. Release 1 tells of none but its last.
func (s *settings) attemptTraced(in instance, flags ...string) (measured, error) {
	var log bytes.Buffer
	logged := *s
	logged.log = &log
	m, err := logged.attempt(in, slices.Concat(flags, verboseLog())...)
	for line := range bytes.Lines(log.Bytes()) {
		var r struct {
			Msg string
			improvement
		}
		if json.Unmarshal(line, &r) == nil && r.Msg == "found an answer" && r.Seconds > 0 {
			m.found = append(m.found, improvement{building(m) + r.Seconds, r.Objective})
		}
	}
	if !math.IsNaN(m.Objective) {
		m.found = append(m.found, improvement{m.wall, m.Objective})
	}
	return m, err
}

// standing adds up one contender's results.
type standing struct {
	name             string
	limit            float64
	gaps, integrals  []float64
	answered, proven int
	// tighter counts the instances on which Thetis's bound is at least as tight as this one's.
	tighter int
}

// runSet solves each instance of a set once with each contender, and judges them by the primal gap.
func (b answersBenchmark) runSet(s *settings) error {
	if err := s.cacheIn(b.Cache); err != nil {
		return err
	}
	list, err := b.instances(s)
	if err != nil {
		return err
	}
	kept, err := loadKept[history](b.PeerResults)
	if err != nil {
		return err
	}
	standings := b.standings()
	titles := []string{"Instance", "Known", "Bound", "Proven gap", "Integral"}
	for _, contender := range standings {
		titles = append(titles, contender.name, "Gap")
	}
	printHeader(titles...)
	err = eachRow(s.ctx, halfOf(list, b.Half), func(r rewritten) error { return b.judge(s, r, standings, kept) })
	printHeader("Solver", "Seconds", "Answered", "Proven", "Mean gap", "Median gap", "Worst gap", "Mean integral", "Thetis's bound is as tight")
	for _, c := range standings {
		if count := len(c.gaps); count > 0 {
			printRow(c.name, fmt.Sprint(c.limit), fmt.Sprintf("%d of %d", c.answered, count), fmt.Sprint(c.proven),
				percent(mean(c.gaps)), percent(median(c.gaps)), percent(slices.Max(c.gaps)), percent(mean(c.integrals)), fmt.Sprint(c.tighter))
		}
	}
	return err
}

func (b answersBenchmark) standings() []*standing {
	all := []*standing{{name: "Thetis", limit: b.Limit}}
	if b.Baseline != "" {
		return append(all, &standing{name: "Baseline", limit: b.Limit})
	}
	for _, peer := range b.With {
		if b.Peers != "none" {
			all = append(all, &standing{name: peer, limit: b.PeerLimit})
		}
	}
	return all
}

// judge prints an instance's row. Where no value is known, the best that a contender has found stands in.
func (b answersBenchmark) judge(s *settings, r rewritten, standings []*standing, kept *kept[history]) error {
	in, err := s.prepare(r)
	if err != nil {
		return err
	}
	ours, err := s.attemptTraced(in, timeLimit(b.Limit)...)
	if err != nil {
		return err
	}
	histories, best, maximize := []history{historyOf(ours)}, r.value, ours.Sense == "maximize"
	for _, rival := range standings[1:] {
		h, err := kept.of(fmt.Sprintf("%s, %s, %s, %v s", b.Set, in.name, rival.name, rival.limit), func() (history, error) { return b.runRival(s, in, rival) })
		if err != nil {
			return err
		}
		histories = append(histories, h)
	}
	for _, h := range histories {
		if ours.excludes(h.last()) || ours.excludes(r.value) {
			return fmt.Errorf("the bound %v excludes a known answer: %v or %v", ours.Bound, h.last(), r.value)
		}
		if math.IsNaN(r.value) && (math.IsNaN(best) || primalGap(h.last(), best, maximize) == 0) {
			best = h.last()
		}
	}
	cells := []string{in.name, figure(r.value), figure(ours.Bound), percent(provenGap(histories[0])), percent(histories[0].integral(best, b.Limit, maximize))}
	for at, h := range histories {
		standings[at].add(h, ours.Bound, best, maximize)
		cells = append(cells, figure(h.last()), percent(primalGap(h.last(), best, maximize)))
	}
	printRow(cells...)
	return nil
}

func (b answersBenchmark) runRival(s *settings, in instance, rival *standing) (history, error) {
	if b.Baseline != "" {
		older := *s
		older.Thetisc = b.Baseline
		m, err := older.attemptTraced(in, timeLimit(rival.limit)...)
		return historyOf(m), err
	}
	path, err := s.emit(in)
	if err != nil {
		return history{}, err
	}
	m, err := s.mip(path, rival.name, rival.limit, math.NaN())
	return historyOf(m), err
}

func provenGap(h history) float64 {
	if h.last() == h.bound() {
		return 0
	}
	return math.Abs(h.last()-h.bound()) / max(math.Abs(h.last()), math.Abs(h.bound()))
}

func (c *standing) add(h history, ourBound, best float64, maximize bool) {
	c.gaps = append(c.gaps, primalGap(h.last(), best, maximize))
	c.integrals = append(c.integrals, h.integral(best, c.limit, maximize))
	if len(h.Found) > 0 {
		c.answered++
	}
	if provenGap(h) <= valueNoise {
		c.proven++
	}
	if (measure{moreIsBetter: true, followsSense: true, noise: proofNoise}).judge(ourBound, h.bound(), maximize, 0) != worse {
		c.tighter++
	}
}

func mean(values []float64) (sum float64) {
	for _, value := range values {
		sum += value / float64(len(values))
	}
	return sum
}

func percent(share float64) string { return formatKnown("%.2f%%", 100*share) }
