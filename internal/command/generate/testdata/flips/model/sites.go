package model

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"
	"sort"

	"gonum.org/v1/gonum/floats"
)

// The comment above each of these lists the kinds of its sites, or has a word of its refusal.

// sites:
//
//smooth:estimate
func KinksAlone(x []float64) float64 {
	sort.Float64s(x)
	return min(x[0], x[1]) + math.Abs(x[2]) + math.Dim(x[0], 1) + slices.Max(x) + floats.Min(x)
}

// sites: Comparison Kink
//
//smooth:estimate
func KinkAtTie(x []float64) float64 {
	//smooth:crisp
	if max(x[0], 0) > 0 {
		return min(x[1], 1)
	}
	return 0
}

// sites: Kink
//
//smooth:estimate
func IndexOfMax(x []float64) float64 { return float64(slices.Index(x, slices.Max(x))) }

// sites: Comparison
//
//smooth:estimate
func ArgMax(x []float64) float64 { return float64(floats.MaxIdx(x)) }

// sites: Rounding Rounding Rounding Rounding Rounding
//
//smooth:estimate
func Roundings(x []float64) float64 {
	_, fraction := math.Modf(7 * x[0])
	return math.Floor(3*x[1]) + float64(int(5*x[2])) + math.Mod(9*x[3], x[4]) + math.Remainder(9*x[4], 0.7) + fraction
}

// sites: Comparison Comparison Comparison Comparison
//
//smooth:estimate
func Signs(x []float64) float64 {
	y := math.Copysign(x[0], x[1]-1) + math.Atan2(x[2], -x[3]) + float64(sort.SearchFloat64s([]float64{0.2, 0.5}, x[4]))
	if math.Signbit(x[5]) {
		y++
	}
	return y
}

// sites: Uniform Uniform Normal Exponential
//
//smooth:estimate
func Draws(x []float64, rng *rand.Rand) (y float64) {
	u := rng.NormFloat64()
	if rng.Float64() < x[0] || x[1] > rng.Float64()*(x[2]+x[3]) {
		y = 1
	}
	if wait := 2 * rng.ExpFloat64(); u < x[4] && wait >= x[5] {
		y = 2
	}
	return y
}

// sites: Comparison Comparison Comparison
//
//smooth:estimate
func DrawsUsedAgain(x []float64, rng *rand.Rand) (y float64) {
	once, twice := rng.Float64(), rng.Float64()
	for _, v := range x {
		if once < v {
			y = y/2 + 1
		}
	}
	if twice < x[0] || rand.New(rand.NewPCG(1, 2)).Float64() < x[1] {
		y += twice
	}
	return y
}

// sites: Comparison
//
//smooth:estimate
func Checks(ctx context.Context, x []float64) (float64, error) {
	if x[0] < -5 {
		return 0, errors.New("too low")
	}
	return x[0], ctx.Err()
}

// refused: jumps where no comparison shows it
//
//smooth:estimate
func Exponent(x []float64) float64 { return math.Logb(x[0]) }

var calls int

// refused: may change its data or a global
//
//smooth:estimate
func Counts(x []float64) float64 {
	calls++
	return x[0]
}
