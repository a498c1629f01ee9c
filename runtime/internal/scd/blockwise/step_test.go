package blockwise

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"github.com/thetis-lp/thetis/runtime/internal/vector"
)

func randomBlock(random *rand.Rand) (columns []vector.Column, targets []float64) {
	for range 1 + random.IntN(12) {
		reach := math.Exp(3 * random.NormFloat64())
		columns = append(columns, vector.Column{X: random.Float64(), Upper: 1, Reach: float32(reach)})
		targets = append(targets, 0.5+random.NormFloat64()*(1+reach))
	}
	return columns, targets
}

// The shift is the multiplier of the group's row, so it may push only from a side that the sum is on.
func TestAGroupsStepMeetsItsOptimalityConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 16))
	for range 5000 {
		columns, targets := randomBlock(random)
		most := float64(random.IntN(len(columns) + 1))
		least := []float64{most, math.Inf(-1), most / 2}[random.IntN(3)]
		shift := shiftOfGroup(columns, targets, least, most, float64(random.IntN(2))*10*random.NormFloat64())
		sum, _ := vector.Fill(columns, targets, shift)
		const near = 1e-7
		if !(sum > least-near && sum < most+near) || shift > 0 && sum > least+near || shift < 0 && sum < most-near {
			t.Fatalf("the shift %v takes %v to the sum %v, for [%v, %v]", shift, targets, sum, least, most)
		}
	}
}

func TestAStarsStepIsTheNearestPoint(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 17))
	for range 2000 {
		columns, targets := randomBlock(random)
		distance := func(level float64) (sum float64) {
			for at, target := range targets {
				x := level
				if at > 0 {
					x = min(max(target, 0), level)
				}
				sum += (x - target) * (x - target) / float64(columns[at].Reach)
			}
			return sum
		}
		level := levelOfStar(columns, slices.Clone(targets))
		for other := 0.0; other <= 1; other += 1.0 / 64 {
			if level < 0 || level > 1 || distance(level) > (1+1e-6)*distance(other) {
				t.Fatalf("%v is nearer to %v than %v is", other, targets, level)
			}
		}
	}
}

func TestTheCostAtAnAmountIsThatOfSorting(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 18))
	for range 500 {
		var items []item
		var units []float64
		for range 1 + random.IntN(20) {
			it := item{cost: float64(random.IntN(10)), width: float64(1 + random.IntN(3))}
			items = append(items, it)
			units = append(units, slices.Repeat([]float64{it.cost}, int(it.width))...)
		}
		slices.Sort(units)
		amount := 1 + random.IntN(len(units)+2)
		if got, want := costAt(items, float64(amount)), units[min(amount, len(units))-1]; got != want {
			t.Fatalf("unit %d of %v costs %v", amount, units, got)
		}
	}
}
