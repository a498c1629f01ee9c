package blockwise

import (
	"testing"

	"github.com/thetis-lp/thetis/runtime/internal/form"
	"github.com/thetis-lp/thetis/runtime/internal/sample"
	"github.com/thetis-lp/thetis/runtime/internal/scd"
	"github.com/thetis-lp/thetis/runtime/internal/team"
)

func TestNeighboursInTheModelDoNotStepInTurn(t *testing.T) {
	workers := team.New(1)
	defer workers.Close()
	f := form.New(sample.Build(t, "general", 3*scrambledStretch), workers)
	k, _ := New(scd.Setting{Form: f, Workers: workers, Seed: 1}, f.NewPoint())
	inTurn := 0
	for place, j := range k.whole.columnOf {
		if int(j)/scrambledStretch != place/scrambledStretch {
			t.Fatalf("column %d has left its stretch for the place %d", j, place)
		}
		if place > 0 && j == k.whole.columnOf[place-1]+1 {
			inTurn++
		}
	}
	if inTurn > f.NumColumns()/100 {
		t.Errorf("%d columns follow their neighbour", inTurn)
	}
}
