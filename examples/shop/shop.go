// Package shop shows the directives sharpen, rounding and derivative.
package shop

import (
	"math"
	"sort"
)

//go:generate go run ../../cmd/smooth gen

// Penalty compares a price in dollars and a rate in hundredths.
//
//smooth:model
func Penalty(price, rate float64) (sum float64) {
	if price > 100 {
		sum++
	}
	if rate > 0.05 { //smooth:sharpen 100
		sum++
	}
	return sum
}

// Freight pays by the crate, at a rate that depends on the distance.
//
//smooth:model
//smooth:rounding
func Freight(crates, miles float64) float64 {
	rates := []float64{3, 5, 9}
	return math.Ceil(crates) * rates[sort.SearchFloat64s([]float64{10, 50}, miles)]
}

// Wave has no slope at 0 as it is written.
//
//smooth:model
//smooth:derivative waveSlope
func Wave(x float64) float64 {
	if x == 0 {
		return 1
	}
	return math.Expm1(x) / x
}

func waveSlope(x float64) float64 {
	if math.Abs(x) < 1e-5 {
		return 0.5 + x/3
	}
	return (math.Exp(x) - Wave(x)) / x
}
