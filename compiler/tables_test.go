package compiler_test

import (
	"bytes"
	"compress/gzip"
	"context"
	"encoding/csv"
	"errors"
	"fmt"
	"io"
	"math/rand/v2"
	"strconv"
	"strings"
	"testing"

	"golang.org/x/text/encoding"
	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/encoding/unicode"

	"github.com/thetis-lp/thetis/compiler"
)

const (
	coverModel = `set Subset set Element table member(subset: Subset, element: Element)
		table price(subset: Subset, cost: number = 1) from member var x[Subset] binary
		minimize sum(s in Subset) price[s].cost * x[s] cover c[e in Element]: sum((s, e) in member) 2 * x[s] >= 1`
	graphModel = `set Node table edge(u: Node, v: Node, weight: number = 1) undirected optional table node(id: Node, cost: number = 1)
		var x[Node] binary minimize sum(v in Node) node[v].cost * x[v]
		cover c[(u, v) in edge where u != v]: edge[u, v].weight * (x[u] + x[v]) >= 0.25`
	cleanCover = "subset,element,cost\nCafé,e1,1234.5\nCafé,e2,1234.5\nNew York,e2,2\nB,e3,0.25\n"
	cleanGraph = "u,v\n1,2\n2,3\n3,1\n3,40\n"
)

func encode(e encoding.Encoding, text string) string {
	encoded, _ := e.NewEncoder().String(text)
	return encoded
}

func gzipped(text string) string {
	var packed bytes.Buffer
	w := gzip.NewWriter(&packed)
	_, _ = io.WriteString(w, text)
	_ = w.Close()
	return packed.String()
}

func sameAsClean(t *testing.T, model, clean string, forms map[string]string) {
	want := dump(mustCompile(t, model, file("d.csv", clean)))
	for name, text := range forms {
		t.Run(name, func(t *testing.T) {
			if got := dump(mustCompile(t, model, file("d.csv", text))); got != want {
				t.Errorf("got\n%s\nwant\n%s", got, want)
			}
		})
	}
}

func TestFormsOfATable(t *testing.T) {
	swap := func(pairs ...string) string { return strings.NewReplacer(pairs...).Replace(cleanCover) }
	_, body, _ := strings.Cut(cleanCover, "\n")
	sameAsClean(t, coverModel, cleanCover, map[string]string{
		"gzip":             gzipped(cleanCover),
		"mark":             "\ufeff" + cleanCover,
		"utf-16le":         encode(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM), swap(",", "\t", "\n", "\r\n")),
		"utf-16be":         encode(unicode.UTF16(unicode.BigEndian, unicode.UseBOM), cleanCover),
		"utf-16 unmarked":  gzipped(encode(unicode.UTF16(unicode.LittleEndian, unicode.IgnoreBOM), cleanCover)),
		"windows-1252":     encode(charmap.Windows1252, cleanCover),
		"decomposed":       strings.Replace(cleanCover, "é", "e\u0301", 1),
		"crlf":             swap("\n", "\r\n"),
		"cr":               swap("\n", "\r"),
		"no last newline":  strings.TrimSpace(cleanCover),
		"dos end mark":     cleanCover + "\x1a",
		"semicolons":       swap(",", ";", ".", ","),
		"grouped comma":    swap(",", ";", "1234.5", "1.234,5", ".", ","),
		"grouped point":    swap("1234.5", `"1,234.50"`),
		"grouped space":    swap("1234.5", "1\u00a0234.5"),
		"quoted commas":    swap("1234.5", `"1234,5"`, "0.25", `"0,25"`),
		"exponents":        swap("1234.5", "1.2345E+03", "0.25", "+25e-2"),
		"pipes":            swap(",", " | "),
		"spaces":           swap("New York", `"New York"`, ",", "   "),
		"sep line":         "sep=:\n" + swap(",", ":"),
		"all quoted":       `"` + strings.TrimSuffix(swap(",", `","`, "\n", "\"\n\""), `"`),
		"padded":           swap(",", " ,\t", "\n", "\u00a0\n"),
		"title":            "Costs, by subset\nExported 2026-01-02,,\n\n" + cleanCover,
		"title, new names": "Cost report\n\nset,item,price\n" + body,
		"two-row header":   "Details,,Values\nset,item,price\n" + body,
		"comments":         "# made by a script, today\n% another\n" + swap("B,", "# a note\nB,"),
		"header comment":   "# subset,element,cost\n" + body,
		"markdown fence":   "```csv\n" + cleanCover + "```\n",
		"empty rows":       swap("\n", "\n,,\n\n"),
		"trailing":         swap("\n", ",,\n"),
		"header case":      " Subset ,ELEMENT,Cost\n" + body,
		"header words":     "Subset ID,element_id,Cost (EUR)\n" + body,
		"no header":        body,
		"joined files":     cleanCover + "\ufeff" + cleanCover,
		"reordered":        "cost,note,element,subset\n1234.5,\"a\n\"\"b\"\"\",e1,Café\n1234.5,,e2,Café\n2,,e2,New York\n0.25,x,e3,B\n",
		"pandas index":     ",subset,element,cost\n0,Café,e1,1234.5\n1,Café,e2,1234.5\n2,New York,e2,2\n3,B,e3,0.25\n",
		"index, new names": ",set,item,price\n0,Café,e1,1234.5\n1,Café,e2,1234.5\n2,New York,e2,2\n3,B,e3,0.25\n",
		"R row names":      "\"subset\" \"element\" \"cost\"\n\"1\" \"Café\" \"e1\" 1234.5\n\"2\" \"Café\" \"e2\" 1234.5\n\"3\" \"New York\" \"e2\" 2\n\"4\" \"B\" \"e3\" 0.25\n",
	})
}

func TestFormsOfAnEdgeList(t *testing.T) {
	_, body, _ := strings.Cut(cleanGraph, "\n")
	sameAsClean(t, graphModel, cleanGraph, map[string]string{
		"no header":      body,
		"source, target": "source,target\n" + body,
		"id_1, id_2":     "id_1,id_2\n" + body,
		"unknown names":  "von,nach\n" + body,
		"snap":           "# Nodes: 4 Edges: 4\n# FromNodeId\tToNodeId\n1\t2\n2\t3\n3\t1\n3\t40\n",
		"konect":         "% sym unweighted\n% 4 4 4\n1 2 \n2 3 \n3 1 \n3 40 \n",
		"mixed spaces":   "  1 \t 2\n2\t3 # a note\n3 1\n3   40\n",
		"both ways":      cleanGraph + "2,1\n40,3\n",
		"timestamp":      "u,v,timestamp\n1,2,1700000001\n2,3,1700000002\n3,1,1700000003\n3,40,1700000004\n",
		"row number":     "id,source,target\n1,1,2\n2,2,3\n3,3,1\n4,3,40\n",
		"time first":     "time,a,b\n9,1,2\n8,2,3\n7,3,1\n6,3,40\n",
	})
	for _, data := range []string{"alice,bob\nbob,carol\n", "n1,n2\nn3,n4\n", "node1,node2\nnode2,node3\n", "person_a,person_b\nalice,bob\ncarol,dave\n", "a,b\nc,d\n", "alice,bob,2\ncarol,dave,3\n", "hub,1\n2,3\n", "a,b\n#c,d\n"} {
		if p := mustCompile(t, graphModel, file("d.csv", data)); p.NumRows() != 2 {
			t.Errorf("%q: got %d edges, want 2", data, p.NumRows())
		}
	}
	if p := mustCompile(t, graphModel, file("d.csv", "u,v\n007,7\n7,7.0\n")); p.NumColumns() != 3 {
		t.Errorf("keys are text, but got\n%s", dump(p))
	}
}

func TestAmbiguityNamesTheFlagThatSettlesIt(t *testing.T) {
	for _, c := range []struct {
		data, flag string
		format     compiler.Format
		clean      string
	}{
		{"alice,bob\ncarol,dave\n", "--no-header", compiler.Format{Header: new(false)}, "u,v\nalice,bob\ncarol,dave"},
		{"depot,shop\ncarol,dave\n", "--header", compiler.Format{Header: new(true)}, "u,v\ncarol,dave"},
		{"u;v;weight\na;b;1.234\n", "--decimal", compiler.Format{Decimal: "comma"}, "u,v,weight\na,b,1234"},
		{"u\tv\tweight\na\tb\t1,234\n", "--decimal", compiler.Format{Decimal: "comma"}, "u,v,weight\na,b,1.234"},
		{"u,v,rating\na,b,5\n", "--columns weight=3", compiler.Format{Columns: map[string]string{"weight": "Rating"}}, "u,v,weight\na,b,5"},
		{"1 2 1700000001\n2 3 1700000002\n", "--columns weight=-", compiler.Format{Columns: map[string]string{"weight": "-"}}, "u,v\n1,2\n2,3"},
		{"p,q,r\n5,7,2\n7,9,2\n", "--columns", compiler.Format{Columns: map[string]string{"u": "q", "v": "r", "weight": "p"}}, "u,v,weight\n7,2,5\n9,2,7"},
		{"1,a,b,5\n2,b,c,6\n3,c,d,7\n", "--columns u=2,v=3,weight=4", compiler.Format{Columns: map[string]string{"u": "2", "v": "3", "weight": "4"}}, "u,v,weight\na,b,5\nb,c,6\nc,d,7"},
		{"4 3\n1 2\n2 3\n3 4\n", "--skip 1", compiler.Format{Skip: 1}, "u,v\n1,2\n2,3\n3,4"},
		{"3 3\n2 3\n1 3\n1 2\n", "--format", compiler.Format{Kind: "metis"}, "u,v\n1,2\n1,3\n2,3"},
		{"u,v\n\xc0\xc1\xc2\xc3,b\n", "--encoding", compiler.Format{Encoding: "latin-1"}, "u,v\nÀÁÂÃ,b"},
		{"u:v\na:b\n", "column \"v\" is missing", compiler.Format{Delimiter: ":"}, "u,v\na,b"},
		{"u,v\nć,b\n\xe6,c\n", "--encoding", compiler.Format{Encoding: "windows-1250"}, "u,v\nÄ‡,b\nć,c"},
	} {
		_, _, err := compile(t, graphModel, file("d.txt", c.data))
		wantError(t, err, "d.txt", c.flag)
		settled := file("d.txt", c.data)
		settled.Format = c.format
		if got, want := dump(mustCompile(t, graphModel, settled)), dump(mustCompile(t, graphModel, file("d.csv", c.clean))); got != want {
			t.Errorf("%q: got\n%s\nwant\n%s", c.data, got, want)
		}
	}
}

func TestBadDataNamesThePlaceAndTheCause(t *testing.T) {
	for data, want := range map[string]string{
		"":                                     "d.csv: the file is empty",
		"\n# nothing\n":                        "d.csv: the file is empty but for",
		"u,weight\na,1\n":                      `d.csv:1: the column "v" is missing`,
		"1\n2\n":                               `d.csv:1:2: the column "v" is missing`,
		"u,v\na,b\nc\n":                        `d.csv:3:2: the column "v" is missing or empty`,
		"u,v,weight\na,b,abc\n":                `d.csv:2:3: column "weight": "abc" is not a number`,
		"1,2,abc\n2,3,4\n":                     `d.csv:1:3: column "weight": "abc" is not a number`,
		"a,b,oops\nb,c,4\nc,d,5\n":             `d.csv:1:3: column "weight": "oops" is not a number`,
		"u,v,weight\na,b,NaN\n":                `d.csv:2:3: column "weight": "NaN" is not a finite number`,
		"u,v,weight\na,b,-inf\n":               `d.csv:2:3: column "weight": "-inf" is not a`,
		"u,v,weight\na,b,0x10\n":               `"0x10" is not a number`,
		"u,v,weight\na,b,1e999\n":              `"1e999" is too large`,
		"u,v,weight\na,b,1,5\n":                "d.csv:2:4: this row has 4 fields",
		"u;v;weight\na;b;1,5\nb;c;2.5\n":       `d.csv:3:3: column "weight": "2.5" does not have the decimal mark ','`,
		"u,v,weight\na,b,1\n\nc,d,1\nb,a,2\n":  `d.csv:5:3: edge[b, a] has two values for "weight": 1 on line 2 and 2 on line 5`,
		"u,v\na,\"b\nc,d\n":                    "d.csv:2:2: the quote that opens this field is never closed",
		"u,u,v\na,b,c\n":                       `the header names "u" twice`,
		"u,v,weight\na,b,\x1b[2J\n":            `"\x1b[2J" is not a number`,
		"u,v\n\xcc\xee\xf1\xea\xe2\xe0,b\n":    "d.csv:2: the text is neither UTF-8 nor Windows-1252: name its --encoding",
		"PK\x03\x04rest":                       `a workbook (.xlsx, .ods) or a zip archive, not a text table: save the sheet as "CSV UTF-8"`,
		"\xd0\xcf\x11\xe0rest":                 "an Excel workbook",
		"u,v\na,b\n\x01\x00\x00\x02":           "d.csv:3: the line holds a zero byte",
		gzipped(cleanGraph)[:30]:               "the gzip data is damaged or cut short",
		"u,v\n" + strings.Repeat(",", 100_000): "limit of 65536 fields",
	} {
		_, _, err := compile(t, graphModel, file("d.csv", data))
		wantError(t, err, want)
	}
	_, _, err := compile(t, `set C = {"red"} table t(c: C) var x binary minimize x`, file("d.csv", "c\nred\nRed\n"))
	wantError(t, err, `d.csv:3:1: "Red" is not a member of the set C; did you mean "red"?`)
}

func TestTheLogSaysWhatWasRead(t *testing.T) {
	for _, c := range []struct{ edges, nodes, want string }{
		{"source,target,date\na,b,x\nb,a,y\n", "id\na", `rows=1 duplicates_merged=1 columns="u from source, v from target, weight (default); not used: date"`},
		{"1 2 5\n", "id\n1", `column 3 is read as \"weight\"`},
		{"u,v,cost\na,b,5\n", "id\na", `the column \"cost\" is read as \"weight\"`},
		{"u,v\nOslo,Rome\n", "id,cost\noslo,2\n", `the key \"oslo\" differs from \"Oslo\" in an earlier table`},
		{"u,v\n1,2\n", "id,cost\n1.0,2\n", `msg="matched keys by value" file=node.csv written=1.0 read=1`},
		{"u,v\nNew York,a\nNew\u00a0York,b\n", "id\na", "in the same file only by case, spacing or number format"},
		{"u,v\n1,2\nNaN,3\n", "id\n1", "looks like a missing value"},
		{"u,v\n\xe9,b\n", "id\nb", "read as Windows-1252"},
		{"u,v\na,b\n", "id,cost\na,\nb,2", "its default is used"},
		{"u,v\na,b\n", "id,cost\na,1\nb,2\nTotal,3", "if it is a total"},
	} {
		if _, log, err := compile(t, graphModel, file("edge.csv", c.edges), file("node.csv", c.nodes)); err != nil || !strings.Contains(log, c.want) {
			t.Errorf("want %s in the log, got %v and\n%s", c.want, err, log)
		}
	}
}

func TestListsOfSingleKeys(t *testing.T) {
	const model = "set N table edge(u: N, v: N) table end(node: N) var x[end] binary minimize 0"
	for _, list := range []string{"node\nNew York\nSan Jose\n", "New York\nSan Jose\n", "Depot\nNew York\nSan Jose", "node,\nNew York,\nSan Jose,", "name;note\nNew York;a\nSan Jose;b"} {
		p := mustCompile(t, model, file("edge.csv", "u,v\nNew York,San Jose\n"), file("end.csv", list))
		if p.NumColumns() != 2 || p.ColumnName(0) != "x[New York]" {
			t.Errorf("%q: got\n%s", list, dump(p))
		}
	}
}

// Whatever encoding/csv writes is read back exactly, also across the reader's chunks.
func TestTablesRoundTrip(t *testing.T) {
	pieces := []string{"a", "7", "é", "日", ",", ";", "\"", "\n", " ", "|", "\t", "=", "'", "0"}
	for seed := range uint64(200) {
		random := rand.New(rand.NewPCG(seed, 2))
		var text bytes.Buffer
		w := csv.NewWriter(&text)
		w.Comma, w.UseCRLF = []rune{',', ';', '\t', '|'}[seed%4], seed%3 == 0
		_ = w.Write([]string{"subset", "element", "cost"})
		rows := 1 + random.IntN(10)
		if seed < 4 {
			rows = 20_000
		}
		keys, costs := make([]string, rows), make([]float64, rows)
		for i := range keys {
			for range random.IntN(6) {
				keys[i] += pieces[random.IntN(len(pieces))]
			}
			keys[i], costs[i] = keys[i]+"k"+strconv.Itoa(i), random.NormFloat64()*1e3
			_ = w.Write([]string{keys[i], "e", strconv.FormatFloat(costs[i], 'g', -1, 64)})
		}
		w.Flush()
		p := mustCompile(t, coverModel, file("d.csv", text.String()))
		for j := range keys {
			if _, got := p.Names.Columns[0].Member(j); got[0] != keys[j] || p.Cost[j] != costs[j] {
				t.Fatalf("seed %d: row %d is %q, %v, want %q, %v", seed, j, got[0], p.Cost[j], keys[j], costs[j])
			}
		}
	}
}

type endless struct{ unit string }

func (e endless) Read(p []byte) (int, error) {
	return copy(p, strings.Repeat(e.unit, len(p)/len(e.unit))), nil
}

func TestEndlessInputMeetsALimit(t *testing.T) {
	member := gzipped(strings.Repeat("#"+strings.Repeat(" ", 1<<10)+"\n", 1<<12))
	for want, reader := range map[string]io.Reader{
		"longer than the limit": endless{"x"},
		"--max-memory":          endless{"1,2\n3,4\n"},
		"unpacks to more than":  strings.NewReader(strings.Repeat(member, 400)),
	} {
		_, err := compiler.Compile(t.Context(), parse(t, graphModel), []compiler.Input{{Name: "d", Reader: reader}}, compiler.Options{MaxMemory: 10e6})
		wantError(t, err, want)
	}
}

func TestASilentPipeEndsWithTheContext(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	reader, writer := io.Pipe()
	defer writer.Close()
	go func() {
		_, _ = io.WriteString(writer, "u,v\n")
		cancel()
	}()
	if _, err := compiler.Compile(ctx, parse(t, graphModel), []compiler.Input{{Reader: reader}}, compiler.Options{}); !errors.Is(err, context.Canceled) {
		t.Errorf("got %v", err)
	}
}

// The keys of a large set are looked up in batches.
func TestManyNumberedKeysKeepTheirRows(t *testing.T) {
	const subsets = 20_000
	var text strings.Builder
	elementOf := func(subset, k int) int { return 100_000 + (subset*k*7919+k)%5003 }
	text.WriteString("subset,element,cost\n")
	for k := 1; k <= 3; k++ {
		for subset := range subsets {
			fmt.Fprintf(&text, "%d,%d,%d\n", 900_000-subset*31, elementOf(subset, k), subset+1)
		}
	}
	p := mustCompile(t, `set S set E table member(subset: S, element: E) table price(subset: S, cost: number) from member var x[S] binary
		minimize sum(s in S) price[s].cost * x[s] cover c[e in E]: sum((s, e) in member) x[s] >= 1`, file("member.csv", text.String()))
	want := map[string]bool{}
	for subset := range subsets {
		if p.Cost[subset] != float64(subset+1) {
			t.Fatalf("%s costs %v", p.ColumnName(subset), p.Cost[subset])
		}
		for k := 1; k <= 3; k++ {
			want[fmt.Sprintf("c[%d] x[%d]", elementOf(subset, k), 900_000-subset*31)] = true
		}
	}
	for i := range p.Kind {
		for _, j := range p.Rows.Indexes(i) {
			if entry := p.RowName(i) + " " + p.ColumnName(int(j)); !want[entry] {
				t.Fatalf("the file does not have %s", entry)
			}
		}
	}
	if len(p.Rows.Index) != len(want) {
		t.Errorf("got %d nonzeros, want %d", len(p.Rows.Index), len(want))
	}
}
