// Package lsp is a language server for .thx models. It offers diagnostics,
// hover, go to definition, completion and formatting, and reads no file: the
// editor sends it the text.
package lsp

// The protocol's types are glsp's, but its server package is not used: that
// would link SSH, WebSocket and terminal code into every program.

import (
	"context"
	"encoding/json"
	"fmt"
	"io"
	"log"

	"github.com/sourcegraph/jsonrpc2"
	protocol "github.com/tliron/glsp/protocol_3_16"

	"github.com/thetis-lp/thetis/lang"
	"github.com/thetis-lp/thetis/lang/internal/outline"
)

// Scheme is a scheme to offer after `repair`, `round` or `improve`.
type Scheme struct {
	Stage, Name, Summary string
	Options              map[string]string // the summary of each, by name
}

// Serve answers one client until it says exit, in ends or ctx does; in the last
// case a read of in may still be waiting. The error is nil if the client asked
// for a shutdown first, as the protocol wants.
func Serve(ctx context.Context, in io.Reader, out io.Writer, schemes ...Scheme) error {
	s := &server{documents: map[string]*document{}}
	for _, scheme := range schemes {
		s.schemes = append(s.schemes, outline.Scheme(scheme))
	}
	stream := newStream(in, out, s)
	conn := jsonrpc2.NewConn(ctx, stream, jsonrpc2.HandlerWithError(s.handle), jsonrpc2.SetLogger(log.New(io.Discard, "", 0)))
	defer func() { _ = conn.Close() }() // it may have closed itself
	select {
	case err := <-stream.ended:
		return err
	case <-ctx.Done():
		return ctx.Err()
	}
}

// server is used by one goroutine, which reads and handles each message in turn.
type server struct {
	schemes   []outline.Scheme
	documents map[string]*document // by URI

	initialized, shutDown, exited bool
}

const codeNotInitialized = -32002

func (s *server) handle(ctx context.Context, conn *jsonrpc2.Conn, request *jsonrpc2.Request) (result any, err error) {
	defer func() {
		if cause := recover(); cause != nil {
			result, err = nil, refuse(jsonrpc2.CodeInternalError, "internal failure, which is a fault in Thetis: %v", cause)
		}
		if err != nil && request.Notif && s.initialized && !s.shutDown { // it gets no reply
			err = conn.Notify(ctx, protocol.ServerWindowLogMessage, protocol.LogMessageParams{Type: protocol.MessageTypeError, Message: err.Error()})
		}
	}()
	switch method := request.Method; {
	case method == protocol.MethodExit:
		s.exited = true
		return nil, nil
	case s.shutDown:
		return nil, refuse(jsonrpc2.CodeInvalidRequest, "the server has been shut down")
	case method == protocol.MethodInitialize && s.initialized:
		return nil, refuse(jsonrpc2.CodeInvalidRequest, "the server is already initialized")
	case method == protocol.MethodInitialize:
		s.initialized = true
		return capabilities(), nil
	case !s.initialized:
		return nil, refuse(codeNotInitialized, "the server is not initialized")
	case request.Notif:
		changed, err := s.synchronize(request)
		if changed == nil || err != nil {
			return nil, err
		}
		return nil, conn.Notify(ctx, protocol.ServerTextDocumentPublishDiagnostics, changed)
	}
	return s.answer(request)
}

func capabilities() protocol.InitializeResult {
	return protocol.InitializeResult{
		ServerInfo: &protocol.InitializeResultServerInfo{Name: "thetis"},
		Capabilities: protocol.ServerCapabilities{
			TextDocumentSync:           protocol.TextDocumentSyncOptions{OpenClose: new(true), Change: new(protocol.TextDocumentSyncKindIncremental)},
			CompletionProvider:         &protocol.CompletionOptions{TriggerCharacters: []string{"."}},
			HoverProvider:              true,
			DefinitionProvider:         true,
			DocumentFormattingProvider: true,
		},
	}
}

// synchronize follows the client's documents. It returns the diagnostics to
// publish, or nil for a notification that changes nothing.
func (s *server) synchronize(request *jsonrpc2.Request) (*protocol.PublishDiagnosticsParams, error) {
	switch request.Method {
	case protocol.MethodTextDocumentDidOpen:
		params, err := paramsOf[protocol.DidOpenTextDocumentParams](request)
		if err != nil {
			return nil, err
		}
		return s.store(params.TextDocument.URI, params.TextDocument.Version, params.TextDocument.Text), nil
	case protocol.MethodTextDocumentDidChange:
		params, err := paramsOf[protocol.DidChangeTextDocumentParams](request)
		open := s.documents[params.TextDocument.URI]
		if err != nil || open == nil {
			return nil, err
		}
		return s.store(params.TextDocument.URI, params.TextDocument.Version, applyChanges(open.raw, params.ContentChanges)), nil
	case protocol.MethodTextDocumentDidClose:
		params, err := paramsOf[protocol.DidCloseTextDocumentParams](request)
		delete(s.documents, params.TextDocument.URI)
		return &protocol.PublishDiagnosticsParams{URI: params.TextDocument.URI, Diagnostics: []protocol.Diagnostic{}}, err
	}
	return nil, nil
}

func (s *server) store(uri string, version protocol.Integer, text string) *protocol.PublishDiagnosticsParams {
	s.documents[uri] = newDocument(uri, text)
	return &protocol.PublishDiagnosticsParams{URI: uri, Version: new(protocol.UInteger(max(version, 0))), Diagnostics: s.documents[uri].diagnostics()}
}

func (s *server) answer(request *jsonrpc2.Request) (any, error) {
	var feature func(*document, protocol.Position, []outline.Scheme) any
	switch request.Method {
	case protocol.MethodShutdown:
		s.shutDown = true
		return nil, nil
	case protocol.MethodTextDocumentHover:
		feature = hover
	case protocol.MethodTextDocumentDefinition:
		feature = definition
	case protocol.MethodTextDocumentCompletion:
		feature = completion
	case protocol.MethodTextDocumentFormatting:
		feature = formatting
	default:
		return nil, refuse(jsonrpc2.CodeMethodNotFound, "the method %q is not supported", request.Method)
	}
	params, err := paramsOf[protocol.TextDocumentPositionParams](request)
	open := s.documents[params.TextDocument.URI]
	if err != nil || open == nil || len(open.raw) > lang.MaxSize {
		return nil, err
	}
	return feature(open, params.Position, s.schemes), nil
}

func paramsOf[Params any](request *jsonrpc2.Request) (params Params, err error) {
	if request.Params == nil {
		return params, refuse(jsonrpc2.CodeInvalidParams, "%s needs params", request.Method)
	}
	if err := json.Unmarshal(*request.Params, &params); err != nil {
		return params, refuse(jsonrpc2.CodeInvalidParams, "the params of %s are wrong: %v", request.Method, err)
	}
	return params, nil
}

func refuse(code int64, format string, args ...any) error {
	return &jsonrpc2.Error{Code: code, Message: fmt.Sprintf(format, args...)}
}
