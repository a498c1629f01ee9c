// Package sdk serves schemes as a Thetis plugin. A plugin is an executable named
// thetis-plugin-NAME whose main function calls [Serve]:
//
//	func main() { sdk.Serve(myScheme{}) }
//
// Package scheme defines what a scheme is. Neither pulls in the compiler or the solver.
package sdk

import (
	"fmt"
	"io"
	"os"

	"github.com/hashicorp/go-hclog"
	"github.com/hashicorp/go-plugin"

	"github.com/thetis-lp/thetis/plugins/internal/wire"
	"github.com/thetis-lp/thetis/plugins/scheme"
)

// Serve answers the host until the host is done with the plugin or dies, and
// then ends the process. Nothing may be written to standard output before it.
func Serve(schemes ...scheme.Scheme) {
	handshake := wire.Handshake()
	if os.Getenv(handshake.MagicCookieKey) != handshake.MagicCookieValue {
		fmt.Fprintln(os.Stderr, "This is a Thetis plugin. thetisc starts it; try `thetisc plugin list`.")
		os.Exit(2)
	}
	// The host holds the other end of standard input and never writes to it.
	go func() {
		_, _ = io.Copy(io.Discard, os.Stdin) // an error, too, means that the host is gone
		os.Exit(0)
	}()
	plugin.Serve(&plugin.ServeConfig{
		HandshakeConfig: handshake,
		Plugins:         plugin.PluginSet{wire.PluginName: &wire.Service{Plugin: &server{schemes: schemes, stdout: os.Stdout, stderr: os.Stderr}}},
		GRPCServer:      plugin.DefaultGRPCServer,
		Logger:          hclog.New(&hclog.LoggerOptions{Level: hclog.Error, Output: os.Stderr}),
	})
	os.Exit(0)
}
