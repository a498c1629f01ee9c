"""Generated from the protocol by plugins/proto/generate.sh."""
