package lsp

import (
	"bufio"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"net/textproto"
	"strconv"

	"github.com/sourcegraph/jsonrpc2"
)

// stream carries the messages, and says when and why they end. It reads them
// itself because jsonrpc2's codec hangs up on one that is malformed, and can
// lose its place after one that ends in white space.
type stream struct {
	in     *bufio.Reader
	out    io.Writer
	server *server
	ended  chan error // gets Serve's result
}

func newStream(in io.Reader, out io.Writer, s *server) *stream {
	return &stream{in: bufio.NewReader(in), out: out, server: s, ended: make(chan error, 1)}
}

func (s *stream) WriteObject(message any) error {
	return jsonrpc2.VSCodeObjectCodec{}.WriteObject(s.out, message)
}

func (s *stream) Close() error { return nil }

func (s *stream) ReadObject(message any) error {
	err := s.read(message)
	switch {
	case err == nil:
		return nil
	case !errors.Is(err, io.EOF):
		s.ended <- fmt.Errorf("cannot talk to the editor: %w", err)
	case !s.server.shutDown:
		s.ended <- errors.New("the editor left without asking for a shutdown")
	default:
		s.ended <- nil
	}
	return io.EOF
}

// read reads the next message that is well formed, and refuses those before it.
func (s *stream) read(message any) error {
	for !s.server.exited {
		body, err := s.frame()
		if err != nil {
			return err
		}
		fault := jsonrpc2.Error{Code: jsonrpc2.CodeParseError, Message: "the message is not JSON"}
		if json.Valid(body) {
			// The server asks nothing, so it expects no response; and the protocol has no batches.
			var request struct{ Method string }
			if json.Unmarshal(body, &request) == nil && request.Method != "" && json.Unmarshal(body, message) == nil {
				return nil
			}
			fault = jsonrpc2.Error{Code: jsonrpc2.CodeInvalidRequest, Message: "the message is not a request"}
		}
		if err := s.WriteObject(map[string]any{"jsonrpc": "2.0", "id": nil, "error": fault}); err != nil {
			return err
		}
	}
	return io.EOF
}

func (s *stream) frame() ([]byte, error) {
	header, err := textproto.NewReader(s.in).ReadMIMEHeader()
	if err != nil {
		return nil, err
	}
	length, err := strconv.ParseUint(header.Get("Content-Length"), 10, 31)
	if err != nil {
		return nil, errors.New("a message has no valid Content-Length")
	}
	body, err := io.ReadAll(io.LimitReader(s.in, int64(length)))
	if err == nil && len(body) < int(length) {
		err = io.ErrUnexpectedEOF
	}
	return body, err
}
