package driver

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A translation uses plain Go in place of assembly, and may add up a loop in another
// order. So it need only agree with its original to within this relative tolerance,
// in the result or else in the inputs.
const tolerance = 1e-9

// nudges is the number of directions in which the inputs are moved.
const nudges = 8

func (c Crisp) failed() bool {
	return c.Err != "" || slices.ContainsFunc(c.Values, func(v float64) bool { return v-v != 0 })
}

// matches reports whether both fail, or have values that only rounding separates.
// It asks allowed only where tolerance does not cover a difference.
func (c Crisp) matches(other Crisp, allowed func() []float64) bool {
	if c.failed() || other.failed() {
		return c.failed() && other.failed()
	}
	if len(c.Values) != len(other.Values) {
		return false
	}
	for k, v := range c.Values {
		if gap := math.Abs(v - other.Values[k]); gap > tolerance*math.Abs(v) && gap > allowed()[k] {
			return false
		}
	}
	return true
}

// rounding returns how far each result of f may be from y, which is f(x), if it comes
// from terms that cancel. That is twice what it moves when the inputs do by tolerance.
// The move is taken between two points on one side of x, since users like round points,
// which often lie on a jump, and the height of that would excuse anything.
func rounding(f func([]float64) Crisp, x []float64, y Crisp) []float64 {
	allowed, step, rng := make([]float64, len(y.Values)), make([]float64, len(x)), rand.New(rand.NewPCG(1, 2))
	// Noise in f would pass for a move, so then the step is longer and its move scaled down.
	stretch := 1.0
	for range repeats {
		if !slices.Equal(f(x).Values, y.Values) {
			stretch = 1e4
			break
		}
	}
	for range nudges {
		for i, v := range x {
			step[i] = stretch * tolerance * cmp.Or(v, 1) * math.Copysign(0.5+rng.Float64(), rng.NormFloat64())
		}
		near, far := f(floats.AddTo(make([]float64, len(x)), x, step)), f(floats.AddScaledTo(make([]float64, len(x)), x, 2, step))
		if near.failed() || far.failed() || len(near.Values) != len(allowed) || len(far.Values) != len(allowed) {
			continue
		}
		for k := range allowed {
			allowed[k] = max(allowed[k], 2*math.Abs(far.Values[k]-near.Values[k])/stretch)
		}
	}
	for k, v := range y.Values {
		// Terms that cancel exactly wherever the inputs are leave no trace of their size.
		if v == 0 && allowed[k] == 0 {
			allowed[k] = 1e-12 * max(1, floats.Norm(x, math.Inf(1)))
		}
	}
	return allowed
}
