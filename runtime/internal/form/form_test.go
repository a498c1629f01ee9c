package form

import (
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/compiler/lp"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

func TestTheTransposeIsTheSameOnAnyTeam(t *testing.T) {
	for name := range sample.Models() {
		p := sample.Build(t, name, 97)
		for _, size := range []int{1, 2, 7, 200} {
			workers := team.New(size)
			f := New(p, workers)
			got, want := f.Transposed, f.Columns(lp.Simplex, lp.Bound)
			workers.Close()
			if !slices.Equal(got.Start, want.Start) || !slices.Equal(got.Index, want.Index) {
				t.Fatalf("%s on %d workers: the entries are out of place", name, size)
			}
			for e := range want.Index {
				if got.At(e) != want.At(e) {
					t.Fatalf("%s on %d workers: entry %d is %v, not %v", name, size, e, got.At(e), want.At(e))
				}
			}
		}
	}
}
