package exchange

import (
	"bytes"
	"fmt"
	"log/slog"
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/thetis-lp/thetis/compiler/internal/budget"
	"github.com/thetis-lp/thetis/compiler/internal/build"
	"github.com/thetis-lp/thetis/compiler/internal/input"
	"github.com/thetis-lp/thetis/compiler/internal/parallel"
)

// plain is a problem as a file states it, in the form that testdata/peers.py shares.
type plain struct {
	Maximize bool          `json:"maximize"`
	Offset   float64       `json:"offset"`
	Columns  []plainColumn `json:"columns"`
	Rows     []plainRow    `json:"rows"`
}

type plainColumn struct {
	Name    string  `json:"name"`
	Cost    float64 `json:"cost"`
	Lower   float64 `json:"lower"`
	Upper   float64 `json:"upper"`
	Integer bool    `json:"integer"`
}

type plainRow struct {
	Name  string       `json:"name"`
	Lower float64      `json:"lower"`
	Upper float64      `json:"upper"`
	Terms [][2]float64 `json:"terms"` // a column and its coefficient
}

// huge stands for infinity in a plain problem.
const huge = build.MaxMagnitude

func clamp(bound float64) float64 { return min(max(bound, -huge), huge) }

func (d *draft) plain() *plain {
	p := &plain{Maximize: d.maximize, Offset: d.offset}
	for j, c := range d.columns {
		p.Columns = append(p.Columns, plainColumn{string(d.columnNames.Texts.At(int32(j))), c.cost, clamp(c.lower), clamp(c.upper), c.integer})
	}
	for _, r := range d.rows {
		p.Rows = append(p.Rows, plainRow{Lower: clamp(r.lower), Upper: clamp(r.upper)})
	}
	for _, e := range d.entries {
		p.Rows[e.row].Terms = append(p.Rows[e.row].Terms, [2]float64{float64(e.column), e.value})
	}
	return p
}

// String is the same for problems that differ only in their order, in the
// names of rows, in how ranges are stated, or in variables that nothing uses.
func (p *plain) String() string {
	used := make([]bool, len(p.Columns))
	var rows, columns []string
	for _, r := range p.Rows {
		coefficients := make([]float64, len(p.Columns))
		for _, term := range r.Terms {
			coefficients[int(term[0])] += term[1]
		}
		var terms []string
		for j, a := range coefficients {
			if a != 0 {
				used[j] = true
				terms = append(terms, fmt.Sprintf("%s*%.9g", p.Columns[j].Name, a))
			}
		}
		slices.Sort(terms)
		if r.Lower > -huge {
			rows = append(rows, fmt.Sprintf("%s >= %.9g", terms, r.Lower+0))
		}
		if r.Upper < huge {
			rows = append(rows, fmt.Sprintf("%s <= %.9g", terms, r.Upper+0))
		}
	}
	for j, c := range p.Columns {
		if used[j] || c.Cost != 0 {
			columns = append(columns, c.String())
		}
	}
	slices.Sort(columns)
	slices.Sort(rows)
	sense := map[bool]string{false: "min", true: "max"}[p.Maximize]
	return strings.Join(slices.Concat([]string{fmt.Sprintf("%s %.9g", sense, p.Offset+0)}, columns, rows), "; ")
}

func (c plainColumn) String() string {
	text := fmt.Sprintf("%s*%.9g", c.Name, c.Cost+0)
	if c.Integer {
		text += " int"
	}
	if c.Lower != 0 || c.Upper != huge {
		text += strings.ReplaceAll(fmt.Sprintf(" %.9g..%.9g", c.Lower+0, c.Upper+0), "1e+20", "inf")
	}
	return text
}

func unclamp(bound float64) float64 {
	if math.Abs(bound) == huge {
		return math.Inf(int(math.Copysign(1, bound)))
	}
	return bound
}

// newJob returns a job that reads text and logs to log.
func newJob(t *testing.T, text string, log *bytes.Buffer) Job {
	t.Helper()
	lines, err := input.Open(t.Context(), "f", strings.NewReader(text), "", parallel.NewTeam(0))
	if err != nil {
		t.Fatal(err)
	}
	return Job{Lines: lines, Budget: &budget.Budget{Limit: 1 << 28}, Log: slog.New(slog.NewTextHandler(log, nil))}
}

// readPlain returns what a reader makes of a file, before domains are settled, and its warnings.
func readPlain(t *testing.T, format, text string) (p *plain, warnings string, err error) {
	t.Helper()
	var log bytes.Buffer
	job := newJob(t, text, &log)
	defer job.Lines.Close()
	job.Relax = true
	d, err := map[string]func(Job) (*draft, error){"lp": draftLP, "mps": draftMPS}[format](job)
	if err != nil {
		return nil, "", err
	}
	d.logWarnings()
	return d.plain(), log.String(), nil
}
