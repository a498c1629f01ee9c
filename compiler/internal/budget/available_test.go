package budget

import (
	"math"
	"os"
	"testing"
	"testing/fstest"
)

func TestAContainersLimitIsFound(t *testing.T) {
	root := t.TempDir()
	if err := os.CopyFS(root, fstest.MapFS{
		"pod/memory.max":                   {Data: []byte("2000\n")},
		"pod/task/memory.max":              {Data: []byte("max\n")},
		"memory/old/memory.limit_in_bytes": {Data: []byte("3000\n")},
	}); err != nil {
		t.Fatal(err)
	}
	for membership, want := range map[string]float64{"0::/pod/task\n": 2000, "5:cpu:/pod\n4:memory:/old\n": 3000, "0::/\n": math.Inf(1), "": math.Inf(1)} {
		if got := groupLimit(root, membership); got != want {
			t.Errorf("%q: got %v, want %v", membership, got, want)
		}
	}
}
