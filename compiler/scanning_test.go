package compiler_test

import (
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/thetis-lp/thetis/compiler"
)

// sampledRows is more rows than detection looks at. Only those after them come in blocks of the size that a test asks for.
const sampledRows = 1010

// fileMaker writes files that are plain as far as detection looks, and then more and more odd.
type fileMaker struct {
	*rand.Rand
	isLate bool
	// faultEvery is about how many late choices there are to one that is a fault.
	faultEvery int
}

func newFileMaker(seed uint64) *fileMaker {
	m := &fileMaker{Rand: rand.New(rand.NewPCG(seed, 3))}
	m.faultEvery = []int{300, 3000, 1 << 30}[m.IntN(3)]
	return m
}

func (m *fileMaker) oneOf(options ...string) string { return options[m.IntN(len(options))] }

// vary returns the usual text, and late in the file sometimes an odd or a faulty one.
func (m *fileMaker) vary(usual string, odd, faulty []string) string {
	switch {
	case m.isLate && m.IntN(m.faultEvery) == 0:
		return m.oneOf(faulty...)
	case m.isLate && m.IntN(12) == 0:
		return m.oneOf(odd...)
	}
	return usual
}

// saved returns lines as some program would save them.
func (m *fileMaker) saved(lines []string) string {
	text := strings.Join(lines, "\n") + m.oneOf("\n", "", "\n\n", "\n\x1a")
	text = strings.ReplaceAll(text, "\n", m.oneOf("\n", "\n", "\r\n", "\r"))
	switch m.IntN(8) {
	case 0:
		return gzipped(text)
	case 1:
		text, _ = unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(text)
	case 2:
		western, err := charmap.Windows1252.NewEncoder().String(strings.ReplaceAll(text, "e\u0301", "é"))
		if err == nil {
			return western
		}
	}
	return text
}

func (m *fileMaker) table() string {
	delimiter, mark := m.oneOf(",", ",", ";", "\t", "|", " "), m.oneOf(".", ".", ",")
	if delimiter == "," {
		mark = "."
	}
	prefix := m.oneOf("", "k", "a_rather_long_key_", "900000", "10000000")
	header := strings.Join([]string{"item", "day", "cost", "note", "size"}, delimiter)
	lines := []string{header}
	for row := range sampledRows + 300 {
		m.isLate = row > sampledRows
		number := row / 3
		if m.isLate && m.IntN(4) == 0 {
			number = m.IntN(number) // a row again, or one more for its item
		}
		item, day, size := fmt.Sprint(prefix, number), fmt.Sprint(1+row%3), fmt.Sprint(number%7)
		fresh := fmt.Sprint("new", row)
		item = m.vary(item,
			[]string{`"` + item + `"`, " " + item + " ", `"` + fresh + delimiter + `x""y"`, `"` + fresh + "\n" + lines[min(row, 5)] + "\nz\"", fresh + "é", fresh + "e\u0301", "0" + fresh, `"Big"` + fresh, "#" + fresh},
			[]string{"", `"open`, "x\x00", fresh + "\xe9", `"a" "b` + delimiter + `"`})
		cost, note := fmt.Sprint(number%11), fmt.Sprint("n", number%5)
		if strings.Contains(item, "new") {
			cost = m.vary(cost, []string{"2" + mark + "5", "1e3", "-0" + mark + "1234567890123456789", `""`, "TRUE", `"1 000"`, "1" + mark + "234"}, []string{"NaN", "1.5,5"})
			note = m.vary(note, []string{`""`, fresh, `"two words"`}, []string{`"`})
		}
		fields := []string{item, m.vary(day, []string{day + ".0", `"` + day + `"`}, []string{"4", "x"}), cost, note, m.vary(size, []string{size + delimiter}, []string{"99", size + delimiter + "8"})}
		line := strings.Join(fields, delimiter)
		lines = append(lines, m.vary(line, []string{"", "# a \"remark", "```", header, line + "\n" + line, delimiter + delimiter}, []string{item}))
	}
	return m.saved(lines)
}

func TestScannersReadTablesAsRowsAreRead(t *testing.T) {
	const model = `set Item set Day = 1..3
		table offer(item: Item, day: Day, cost: number = 4, note: text = "none")
		table item(item: Item, size: number) from offer
		var x[offer] binary
		minimize sum((i, d) in offer where offer[i, d].note != "n1" and offer[i, d].note != "none") offer[i, d].cost * x[i, d]
		pack room[d in Day]: sum((i, d) in offer) item[i].size * x[i, d] <= 9`
	var counts outcomeCounts
	for seed := range seeds(120) {
		counts.add(sameOnThreads(t, seed, model, 1<<30, file("offer.csv", newFileMaker(seed).table())))
	}
	counts.wantAtLeast(t, outcomeCounts{built: 30, warned: 30, refused: 30})
}

func (m *fileMaker) graph() compiler.Input {
	const vertices, edges = 300, sampledRows + 300
	isWeighted := m.IntN(2) == 0
	name, remark, marks := m.oneOf("g.txt", "g.gr", "g.mtx"), "% remark", []string{""}
	var lines []string
	switch name {
	case "g.gr":
		lines = []string{fmt.Sprint("p edge ", vertices, " ", edges)}
		remark, marks = "c remark", [][]string{{""}, {"e "}, {"a "}, {"e ", "a\t"}}[m.IntN(4)]
	case "g.mtx":
		field := map[bool]string{false: "pattern", true: "real"}[isWeighted]
		lines = []string{"%%MatrixMarket matrix coordinate " + field + m.oneOf(" general", " symmetric"), fmt.Sprint(vertices, vertices, edges)}
	}
	for row := range edges {
		m.isLate = row > sampledRows
		u, v := 1+m.IntN(vertices), 1+m.IntN(vertices)
		line := m.oneOf(marks...) + m.vary(fmt.Sprint(u), []string{fmt.Sprint("0", u), fmt.Sprint("  ", u)}, []string{"0", "301", "x"}) + m.oneOf(" ", "\t", "  ") + fmt.Sprint(v)
		if isWeighted {
			line += " " + m.vary(fmt.Sprint(u+v), []string{fmt.Sprint(u+v, ".0"), fmt.Sprint(u+v, "e0")}, []string{"1\u00a0000", "", "7"})
		}
		lines = append(lines, m.vary(line, []string{line + " ", line + "\n", remark + "\n" + line}, []string{line + " 1 2", "n 1"}))
	}
	return file(name, m.saved(lines))
}

func TestScannersReadGraphsAsRowsAreRead(t *testing.T) {
	const model = `set Node table edge(u: Node, v: Node, weight: number = 1) %s var x[Node] binary
		minimize sum((u, v) in edge) edge[u, v].weight * x[u]
		cover near[u in Node]: x[u] + sum((u, v) in edge) x[v] >= 1`
	var counts outcomeCounts
	for seed := range seeds(80) {
		m := newFileMaker(seed)
		counts.add(sameOnThreads(t, seed, fmt.Sprintf(model, m.oneOf("", "undirected")), 1<<30, m.graph()))
	}
	counts.wantAtLeast(t, outcomeCounts{built: 30, refused: 15})
}

func TestScannersMeetTheMemoryLimitOnTheSameLine(t *testing.T) {
	var text strings.Builder
	for row := range 10_000 {
		fmt.Fprintf(&text, "%d,%d\n", 5+row/20, 7+row%400)
	}
	for seed, memory := range []uint64{14e3, 17e3, 100e3, 116e3, 150e3} {
		got := sameOnThreads(t, uint64(seed), graphModel, memory, file("d.csv", text.String())).fault
		if !strings.Contains(got, "the file is too large: by this line") {
			t.Errorf("with %d bytes, got the error %q", memory, got)
		}
	}
}
