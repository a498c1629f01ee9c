// Package wire is what the host and the Go SDK share: the generated protocol,
// the handshake, and the layout of a request in the mapped file.
package wire

import (
	"context"

	"github.com/hashicorp/go-plugin"
	"google.golang.org/grpc"
)

// Version is the protocol's major version.
const Version = 1

// PluginName is the one key in the plugin set.
const PluginName = "schemes"

// Handshake returns the settings that both sides must agree on. The cookie only
// tells a plugin that it was not started by hand.
func Handshake() plugin.HandshakeConfig {
	return plugin.HandshakeConfig{ProtocolVersion: Version, MagicCookieKey: "THETIS_PLUGIN", MagicCookieValue: "schemes"}
}

// Service connects go-plugin to the generated code. Plugin is nil in the host.
type Service struct {
	plugin.NetRPCUnsupportedPlugin
	Plugin PluginServer
}

// GRPCServer implements plugin.GRPCPlugin.
func (s *Service) GRPCServer(_ *plugin.GRPCBroker, server *grpc.Server) error {
	RegisterPluginServer(server, s.Plugin)
	return nil
}

// GRPCClient implements plugin.GRPCPlugin. It returns a PluginClient.
func (s *Service) GRPCClient(_ context.Context, _ *plugin.GRPCBroker, conn *grpc.ClientConn) (any, error) {
	return NewPluginClient(conn), nil
}
