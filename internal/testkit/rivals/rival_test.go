package rivals

import (
	"math"
	"math/rand/v2"
	"testing"
	"testing/synctest"
	"time"
)

// The mean is (x/100 - 3)² + (y + 1)² + noise², so its least in the box is 1 + noise², at (300, 0).
// The clock is synctest's, on which each run takes a millisecond.
func TestRivalsFindTheLeastMeanInTheBox(t *testing.T) {
	for _, r := range []Rival{CMAES, TunedCMAES, NelderMead} {
		for _, c := range []struct {
			noise, tolerance float64
			limit            time.Duration
		}{{0, 1e-6, 2 * time.Second}, {0.5, 0.03, 20 * time.Second}} {
			synctest.Test(t, func(t *testing.T) {
				p := Problem{Random: c.noise > 0, Start: []float64{900, 1.5}, Min: []float64{100, 0}, Max: []float64{1000, 2}}
				p.Func = func(x []float64, rng *rand.Rand) float64 {
					time.Sleep(time.Millisecond)
					a, b := x[0]/100-3+c.noise*rng.NormFloat64(), x[1]+1
					return a*a + b*b
				}
				if score, want := p.Best(r, c.limit, 1), 1+c.noise*c.noise; !(math.Abs(score-want) < c.tolerance) {
					t.Errorf("%s with a noise of %v scores %v, want %v", r.Name, c.noise, score, want)
				}
			})
		}
	}
}
