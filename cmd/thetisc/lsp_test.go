package main

import (
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os/exec"
	"strings"
	"testing"
	"time"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"
)

const modelURI = "file:///work%20in%20progress/m.thx"

// editor is a client of a real `thetisc lsp`.
type editor struct {
	*testing.T
	ctx       context.Context
	process   *exec.Cmd
	conn      *jsonrpc2.Conn
	published chan protocol.PublishDiagnosticsParams
}

type object = map[string]any

func startEditor(t *testing.T) *editor {
	ctx, cancel := context.WithTimeout(t.Context(), time.Minute)
	t.Cleanup(cancel)
	e := &editor{T: t, ctx: ctx, process: exec.CommandContext(ctx, "thetisc", "lsp", "--stdio"), published: make(chan protocol.PublishDiagnosticsParams, 1)}
	in, _ := e.process.StdinPipe() // they fail only once it has started
	out, _ := e.process.StdoutPipe()
	if err := e.process.Start(); err != nil {
		t.Fatal(err)
	}
	pipes := struct {
		io.Reader
		io.WriteCloser
	}{out, in}
	e.conn = jsonrpc2.NewConn(ctx, jsonrpc2.NewBufferedStream(pipes, jsonrpc2.VSCodeObjectCodec{}),
		jsonrpc2.HandlerWithError(func(_ context.Context, _ *jsonrpc2.Conn, request *jsonrpc2.Request) (any, error) {
			var params protocol.PublishDiagnosticsParams
			if err := json.Unmarshal(*request.Params, &params); err != nil || params.Diagnostics == nil {
				t.Errorf("%s with %s", request.Method, *request.Params)
			}
			e.published <- params
			return nil, nil
		}))
	var result protocol.InitializeResult
	e.call("initialize", object{"capabilities": object{}}, &result)
	if can := result.Capabilities; can.HoverProvider != true || can.DefinitionProvider != true || can.DocumentFormattingProvider != true || can.CompletionProvider == nil {
		t.Errorf("the capabilities are %+v", can)
	}
	e.notify("initialized", object{})
	t.Cleanup(func() { _ = e.process.Wait() }) // the context has ended it
	return e
}

func (e *editor) call(method string, params, result any) {
	e.Helper()
	if err := e.conn.Call(e.ctx, method, params, result); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
}

func (e *editor) notify(method string, params any) {
	e.Helper()
	if err := e.conn.Notify(e.ctx, method, params); err != nil {
		e.Fatalf("%s: %v", method, err)
	}
}

// tell sends news of the document, and returns the diagnostics that follow.
func (e *editor) tell(news, text string, changes ...object) (diagnostics string) {
	e.Helper()
	e.notify("textDocument/"+news, object{"textDocument": object{"uri": modelURI, "version": 1, "text": text}, "contentChanges": changes})
	select {
	case params := <-e.published:
		for _, d := range params.Diagnostics {
			diagnostics += fmt.Sprint(d.Range, " ", d.Message, ";")
		}
	case <-e.ctx.Done():
		e.Fatalf("no diagnostics after %s", news)
	}
	return diagnostics
}

func (e *editor) ask(feature string, line, character int, result any) {
	e.Helper()
	e.call("textDocument/"+feature, object{"textDocument": object{"uri": modelURI}, "position": object{"line": line, "character": character}}, result)
}

func (e *editor) expect(what string, got any, want string) {
	e.Helper()
	if fmt.Sprint(got) != want {
		e.Errorf("%s: got %q, want %q", what, fmt.Sprint(got), want)
	}
}

func replacing(line, from, to int, text string) object {
	return object{"text": text, "range": object{"start": object{"line": line, "character": from}, "end": object{"line": line, "character": to}}}
}

func TestEditingSession(t *testing.T) {
	e := startEditor(t)
	// The emoji takes two UTF-16 units, and so does the é that is written as e and an accent.
	e.expect("diagnostics", e.tell("didOpen", "\ufeffset Cafe\u0301\r\ntable t(k: Café, cost: number)\r\nvar x[Café] binary\r\n"+
		"minimize x[\"😀e\u0301\"]+sum(c in Cafe) x[c] # end\r\n"), "{{3 28} {3 32}} unknown name `Cafe`\ndid you mean `Café`?;")
	e.expect("once mended", e.tell("didChange", "", replacing(3, 31, 32, ""), replacing(3, 31, 31, "é")), "")

	var place protocol.Location
	e.ask("definition", 3, 29, &place)
	e.expect("a set", place, "{"+modelURI+" {{0 5} {0 10}}}")
	e.ask("definition", 3, 36, &place)
	e.expect("a bound name", place.Range, "{{3 23} {3 24}}")

	var hover struct {
		Contents protocol.MarkupContent
		Range    protocol.Range
	}
	e.ask("hover", 3, 34, &hover)
	e.expect("hover", hover, "{{markdown ```thetis\nvar x[Café] binary\n```\n\nA variable, whose values the solver chooses.} {{3 34} {3 35}}}")

	var edits []protocol.TextEdit
	e.ask("formatting", 0, 0, &edits)
	e.expect("formatting", edits, "[{{{0 0} {4 0}} set Café\r\ntable t(k: Café, cost: number)\r\n\r\nvar x[Café] binary\r\n\r\n"+
		"minimize x[\"😀é\"] + sum(c in Café) x[c]  # end\r\n}]")
	e.tell("didChange", "", object{"text": edits[0].NewText})
	e.ask("formatting", 0, 0, &edits)
	e.expect("formatting again", edits, "[]")

	e.expect("half typed", e.tell("didChange", "", replacing(5, 39, 99, " * t[c].\r\nround ")), "{{6 0} {6 5}} `t` has no value column `round`\nits value columns are cost;")
	var items []struct{ Label string }
	e.ask("completion", 5, 47, &items)
	e.expect("columns", items, "[{cost}]")
	e.tell("didChange", "", replacing(5, 47, 47, "cost"), replacing(6, 6, 6, "multiway("))
	e.ask("completion", 6, 15, &items)
	e.expect("options", items, "[{trials}]")
	e.ask("formatting", 0, 0, &edits)
	e.expect("formatting a syntax error", edits, "[]")

	e.expect("closing", e.tell("didClose", ""), "")
	e.call("shutdown", nil, nil)
	var refusal *jsonrpc2.Error
	if err := e.conn.Call(e.ctx, "textDocument/hover", object{}, nil); !errors.As(err, &refusal) || refusal.Code != jsonrpc2.CodeInvalidRequest {
		t.Errorf("after the shutdown: %v", err)
	}
	e.notify("exit", nil) // with standard input still open
	e.expect("exit status", exitStatus(e.process.Wait()), "0")
}

func TestServerAnswersOnAnyText(t *testing.T) {
	e := startEditor(t)
	for _, text := range []string{
		"", "\ufeff", "\ufeff\ufeff\r\r\n", "\x00\x1b", "optional", "var", "var x[", "table t(,,:)", ")]} . [(", "\"open", "minimize sum(,in where",
		"set e" + strings.Repeat("\u0301", 99) + " x", "\u0301", "minimize " + strings.Repeat("sum(a in S) (", 300), strings.Repeat("😀", 300_000),
	} {
		if e.tell("didOpen", text) == "" {
			t.Errorf("%.20q has no diagnostic", text)
		}
		for _, feature := range []string{"hover", "definition", "completion", "formatting"} {
			for _, at := range [][2]int{{0, 0}, {0, 1}, {0, 7}, {0, 1 << 30}, {9, 9}} {
				e.ask(feature, at[0], at[1], nil)
			}
		}
	}
}

func TestServerRefusesBadMessagesAndGoesOn(t *testing.T) {
	var in strings.Builder
	for _, body := range []string{
		`{"id":1,"method":"shutdown"}`, `{"id":`, `null`, `[]`, `{"id":2,"method":"initialize"}` + strings.Repeat(" ", 9000),
		`{"id":"three","method":"textDocument/rename"}`, `{"method":"$/cancelRequest"}`, `{"id":4,"method":"textDocument/hover","params":[]}`,
		`{"method":"textDocument/didOpen"}`, `{"id":5,"method":"textDocument/hover","params":{"textDocument":{"uri":"unopened"}}}`, `{"method":"exit"}`,
	} {
		fmt.Fprintf(&in, "content-length: %d\r\nContent-Type: application/vscode-jsonrpc\r\n\r\n%s", len(body), body)
	}
	process := exec.Command("thetisc", "lsp")
	process.Stdin = strings.NewReader(in.String())
	out, err := process.Output()
	rest := string(out)
	for _, want := range []string{"-32002", "-32700", "-32600", "-32600", "capabilities", "-32601", "-32602", "didOpen needs params", `"id":5,"result":null`} {
		var found bool
		if _, rest, found = strings.Cut(rest, want); !found {
			t.Fatalf("%s is missing from its place in\n%s", want, out)
		}
	}
	if exitStatus(err) != 1 {
		t.Errorf("exit without a shutdown gave %v, want status 1", err)
	}
}
