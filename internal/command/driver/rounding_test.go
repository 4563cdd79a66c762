package driver

import (
	"math"
	"math/rand/v2"
	"testing"
)

func TestRoundingIsToldFromAMistake(t *testing.T) {
	step := func(x []float64) float64 { return 3 * math.Floor(x[0]) }
	rng := rand.New(rand.NewPCG(1, 2))
	for _, c := range []struct {
		name           string
		f              func([]float64) float64
		x, translation float64
		want           bool
	}{
		{"the last digits", func(x []float64) float64 { return x[0] }, 1, 1 + 1e-12, true},
		{"the sixth digit", func(x []float64) float64 { return x[0] }, 1, 1 + 1e-6, false},
		{"a tiny result", func(x []float64) float64 { return 1e-30 * x[0] }, 1, 2e-30, false},
		{"large terms that cancel", func(x []float64) float64 { return x[0]*x[0] - 1e12 }, 1e6, 1e-3, true},
		{"terms that cancel at 0", func(x []float64) float64 { return math.Exp(x[0]) - 1 }, 0, 2e-16, true},
		{"terms that always cancel", func([]float64) float64 { return 0 }, 1, 1e-15, true},
		{"a flat 0", func([]float64) float64 { return 0 }, 1, 1e-6, false},
		{"less than the jump at the point", step, 2, 5.5, false},
		{"unseeded noise", func([]float64) float64 { return rng.Float64() }, 1, 0.5, false},
		{"a sum in no fixed order", func(x []float64) float64 { return x[0] - 1 + 1e-16*rng.Float64() }, 1, 2e-16, true},
		{"a number for NaN", func([]float64) float64 { return math.NaN() }, 1, 0, false},
		{"two failures", func([]float64) float64 { return math.NaN() }, 1, math.Inf(1), true},
	} {
		f := func(x []float64) Crisp { return Crisp{Values: []float64{c.f(x)}} }
		x := []float64{c.x}
		y := f(x)
		if got := y.matches(Crisp{Values: []float64{c.translation}}, func() []float64 { return rounding(f, x, y) }); got != c.want {
			t.Errorf("%s: matching is %v, want %v", c.name, got, c.want)
		}
	}
}
