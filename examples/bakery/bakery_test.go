package bakery

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/diff/fd"
	"gonum.org/v1/gonum/integrate/quad"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/estimate"
)

// meanProfit is exact: the number of willing visitors is binomial.
func meanProfit(baked, price float64, days []Day) (mean float64) {
	for _, day := range days {
		willing := distuv.Binomial{N: float64(day.Visitors), P: distuv.UnitNormal.CDF(3.5 - price)}
		for k := range day.Visitors + 1 {
			mean += willing.Prob(float64(k)) * price * min(float64(k), baked)
		}
	}
	return mean/float64(len(days)) - 1.2*baked
}

func TestTheEstimateMatchesTheClosedForm(t *testing.T) {
	days, at, scale := []Day{{Visitors: 70}, {Visitors: 90}, {Visitors: 135}}, []float64{60, 3}, []float64{0.6, 0.03}
	want := fd.Gradient(nil, func(x []float64) (mean float64) {
		loaves, price := distuv.Normal{Mu: x[0], Sigma: scale[0]}, distuv.Normal{Mu: x[1], Sigma: scale[1]}
		for baked := 54.0; baked <= 66; baked++ {
			mean += (loaves.CDF(baked+1) - loaves.CDF(baked)) *
				quad.Fixed(func(p float64) float64 { return price.Prob(p) * meanProfit(baked, p, days) }, 2.8, 3.2, 40, nil, 0)
		}
		return mean
	}, at, &fd.Settings{Formula: fd.Central})
	r, err := estimate.Gradient(t.Context(), func(x []float64, rng *rand.Rand) float64 { return Profit(x[0], x[1], days, rng) }, at, estimate.Settings{Runs: 300_000})
	if err != nil {
		t.Fatal(err)
	}
	for i, slope := range r.Gradient {
		if math.Abs(slope-want[i]) > 3*r.GradientStdErr[i] || r.GradientStdErr[i] > math.Abs(want[i])/20 {
			t.Errorf("slope %d is %v ± %v, want %v", i, slope, r.GradientStdErr[i], want[i])
		}
	}
}
