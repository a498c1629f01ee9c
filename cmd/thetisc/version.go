package main

import (
	"cmp"
	"fmt"
	"runtime"
	"runtime/debug"
)

// version is set by the linker in a release. Other builds have what Go recorded of the commit.
var version string

func describeVersion() string {
	recorded := ""
	if build, ok := debug.ReadBuildInfo(); ok {
		recorded = build.Main.Version
	}
	return fmt.Sprintf("thetisc %s %s/%s %s", cmp.Or(version, recorded, "(devel)"), runtime.GOOS, runtime.GOARCH, runtime.Version())
}
