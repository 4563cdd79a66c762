package estimate

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// The slope of a unit step at z under unit noise is the normal density there. Every
// other function is a sum of steps.
func TestPairsWeighEveryStepRightly(t *testing.T) {
	const cells, reach = 1 << 21, 8.0
	steps := []float64{-4.8, -2, -0.3, 0, 0.005, 1.177, 3, 4.4}
	slopes, farthest := make([]float64, len(steps)), 0.0
	for k := range uint64(cells) {
		u := reach * ((2*float64(k)+1)/cells - 1)
		other, weight := partner(u, sobol.Derive(0, k))
		farthest = max(farthest, math.Abs(other))
		for i, z := range steps {
			if (u > z) != (other > z) {
				slopes[i] += math.Abs(weight) * distuv.UnitNormal.Prob(u) * 2 * reach / cells
			}
		}
	}
	for i, z := range steps { // only steps beyond 4.4 rest on luck, and those on some 200 draws
		if want := distuv.UnitNormal.Prob(z); math.Abs(slopes[i]-want) > 2e-6+1e-5*want {
			t.Errorf("a step at %v has the slope %v, want %v", z, slopes[i], want)
		}
	}
	if farthest > 6.5 {
		t.Errorf("a partner lies %v from the point", farthest)
	}
}
