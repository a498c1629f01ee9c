#!/usr/bin/env bash
# Regenerates the Go and Python code for the protocol. It needs Go and Python 3.
set -euo pipefail
cd "$(dirname "$0")"
tools=$(mktemp -d)
trap 'rm -rf "$tools"' EXIT
python3 -m venv "$tools"
"$tools/bin/pip" install --quiet grpcio-tools==1.81.1
GOBIN="$tools/bin" go install google.golang.org/protobuf/cmd/protoc-gen-go@v1.36.12
GOBIN="$tools/bin" go install google.golang.org/grpc/cmd/protoc-gen-go-grpc@v1.6.2
PATH="$tools/bin:$PATH" "$tools/bin/python" -m grpc_tools.protoc -I . \
  --go_out=../internal/wire --go_opt=paths=source_relative \
  --go-grpc_out=../internal/wire --go-grpc_opt=paths=source_relative \
  --python_out=../python/src/thetis_plugin/_wire --pyi_out=../python/src/thetis_plugin/_wire \
  thetis_plugin_v1.proto
