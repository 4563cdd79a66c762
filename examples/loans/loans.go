// Package loans has a model with many inputs, for the method of boundaries.
package loans

import "math/rand/v2"

//go:generate go run ../../cmd/smooth gen

// Claims is what an insurer pays for the loans that fail, past the first five.
//
//smooth:estimate
func Claims(chances []float64, rng *rand.Rand) float64 {
	failed := 0
	for _, chance := range chances {
		if rng.Float64() < chance {
			failed++
		}
	}
	return float64(max(failed-5, 0))
}
