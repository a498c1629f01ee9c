// Package report holds the facts of a run. Outside scripts read them as JSON, so a
// field may be added but never changed or removed.
package report

import (
	"encoding/json"
	"io"
	"math"
	"time"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/plugins/scheme"
	"github.com/thetis-lp/thetis/runtime"
)

// BadInput is the stop reason of a run whose usage, model or data was refused.
const BadInput runtime.StopReason = "bad_input"

// Report is the facts of a run. What is not known is nil.
type Report struct {
	Version    int        `json:"version"`
	Status     string     `json:"status"`
	StopReason string     `json:"stop_reason"`
	Sense      *string    `json:"sense"`
	Objective  *float64   `json:"objective"`
	Bound      *float64   `json:"bound"`
	Gap        *float64   `json:"gap"`
	LP         relaxation `json:"lp"`
	Size       *Size      `json:"size"`
	Stages     stages     `json:"stages"`
	Guarantee  *guarantee `json:"guarantee"`
	Conflict   []string   `json:"conflict"`
	Violated   []string   `json:"violated"`
	Seconds    Seconds    `json:"seconds"`
	Seed       uint64     `json:"seed"`
	Threads    int        `json:"threads"`

	// ConflictMinimal is nil without a conflict.
	ConflictMinimal *bool `json:"conflict_minimal"`

	LargestMiss *float64 `json:"largest_miss"`
	MissedMost  *string  `json:"largest_miss_constraint"`

	// DataWarnings counts the warnings of loading and compiling, and Warnings has the first of them.
	DataWarnings int      `json:"data_warnings"`
	Warnings     []string `json:"data_warning_messages"`

	FirstAnswer *Finding `json:"first_answer"`
	BestAnswer  *Finding `json:"best_answer"`
}

// Finding is when an answer came, and what found it.
type Finding struct {
	Seconds   float64 `json:"seconds"` // since the command began
	Objective float64 `json:"objective"`
	// FoundBy is [runtime.Finding.By]. It may hold the name of a third party's scheme, which can be any text.
	FoundBy string `json:"found_by"`
}

type relaxation struct {
	Objective *float64 `json:"objective"`
	Bound     *float64 `json:"bound"`
	Epsilon   *float64 `json:"epsilon"`
	Epochs    int      `json:"epochs"`
}

// Size is that of the compiled problem.
type Size struct {
	Variables   int `json:"variables"`
	Constraints int `json:"constraints"`
	Nonzeros    int `json:"nonzeros"`
	AbsTerms    int `json:"abs_terms"`
}

type stages struct {
	Repair  string `json:"repair"`
	Round   string `json:"round"`
	Improve string `json:"improve"`
}

type guarantee struct {
	Factor     float64 `json:"factor"`
	Holds      string  `json:"holds"`
	Fractional float64 `json:"fractional_objective"`
}

// Seconds is, for each phase, the wall time during which at least one thread worked in it.
// Phases overlap, so they may add up to more than Total.
type Seconds struct {
	Load      float64 `json:"load"`
	Compile   float64 `json:"compile"`
	Construct float64 `json:"construct"`
	Presolve  float64 `json:"presolve"`
	Solve     float64 `json:"solve"`
	Repair    float64 `json:"repair"`
	Round     float64 `json:"round"`
	Improve   float64 `json:"improve"`
	Dive      float64 `json:"dive"`
	Total     float64 `json:"total"`
}

// New returns the report of a run that has found out nothing yet.
func New(seed uint64, threads int) *Report {
	return &Report{
		Version: 1, Status: string(runtime.Unknown), StopReason: string(runtime.Completed),
		Stages: stages{"none", "none", "none"}, Seed: seed, Threads: threads, Warnings: []string{},
	}
}

func senseOf(p *lp.Problem) string {
	if p.Maximize {
		return "maximize"
	}
	return "minimize"
}

// Maximizes reports whether more is better.
func (r *Report) Maximizes() bool { return r.Sense != nil && *r.Sense == "maximize" }

// Describe records the compiled problem.
func (r *Report) Describe(p *lp.Problem, load, compile time.Duration) {
	r.Sense, r.Seconds.Load, r.Seconds.Compile = new(senseOf(p)), load.Seconds(), compile.Seconds()
	r.Size = &Size{Variables: p.NumColumns(), Constraints: p.NumRows(), Nonzeros: len(p.Rows.Index)}
	for _, kind := range p.Kind {
		if kind == lp.Abs {
			r.Size.Constraints--
			r.Size.AbsTerms++
		}
	}
}

// Warn records the warnings about data.
func (r *Report) Warn(messages []string) {
	const mostMessages = 100
	r.DataWarnings = len(messages)
	r.Warnings = append([]string{}, messages[:min(len(messages), mostMessages)]...)
}

// Record records the result of a solve that began so long after the command did.
func (r *Report) Record(p *lp.Problem, result *runtime.Result, began time.Duration) {
	const mostNames = 1000
	r.Status, r.StopReason = string(result.Status), string(result.StopReason)
	r.Objective, r.Bound, r.Gap = Known(result.Objective), Known(result.Bound), Known(result.Gap())
	if result.Answer != nil {
		miss := LargestMiss(p, result.Answer)
		r.LargestMiss = &miss.Amount
		if miss.Amount > 0 {
			r.MissedMost = &miss.Constraint
		}
	}
	if l := result.LP; l != nil {
		r.LP = relaxation{Known(l.Objective), Known(l.Bound), Known(l.Epsilon), l.Epochs}
	}
	for stage, name := range map[scheme.Stage]*string{scheme.Repair: &r.Stages.Repair, scheme.Round: &r.Stages.Round, scheme.Improve: &r.Stages.Improve} {
		if ran, ok := result.Stages[stage]; ok {
			*name = ran
		}
	}
	if g := result.Guarantee; g != nil {
		if r.Guarantee = (&guarantee{g.Factor, "always", g.Fractional}); g.Expected {
			r.Guarantee.Holds = "in_expectation"
		}
	}
	for _, i := range result.Conflict[:min(len(result.Conflict), mostNames)] {
		r.Conflict = append(r.Conflict, p.RowName(i))
	}
	if result.Conflict != nil {
		r.ConflictMinimal = &result.ConflictMinimal
	}
	for _, i := range result.Violated[:min(len(result.Violated), mostNames)] {
		r.Violated = append(r.Violated, p.RowName(i))
	}
	r.FirstAnswer, r.BestAnswer = findingOf(result.First, began), findingOf(result.Best, began)
	s := &r.Seconds
	phases := map[string]*float64{
		"construct": &s.Construct, "presolve": &s.Presolve, "solve": &s.Solve,
		"repair": &s.Repair, "round": &s.Round, "improve": &s.Improve, "dive": &s.Dive,
	}
	for phase, seconds := range phases {
		*seconds = result.Times[phase].Seconds()
	}
}

// findingOf moves a finding from the solve's clock to the command's. An objective
// that JSON cannot hold makes it unknown, as the whole report would otherwise be lost.
func findingOf(found *runtime.Finding, began time.Duration) *Finding {
	if found == nil || Known(found.Objective) == nil {
		return nil
	}
	return &Finding{Seconds: (began + found.Elapsed).Seconds(), Objective: found.Objective, FoundBy: found.By}
}

// Known returns a figure as JSON can hold it: nil unless it is finite.
func Known(value float64) *float64 {
	if math.IsNaN(value) || math.IsInf(value, 0) {
		return nil
	}
	return &value
}

// WriteJSON writes the report.
func (r *Report) WriteJSON(w io.Writer) error {
	encoder := json.NewEncoder(w)
	encoder.SetIndent("", "  ")
	return encoder.Encode(r)
}
