// Package optima holds small programs whose least values are known, for any number of inputs.
package optima

import (
	"math"
	"math/rand/v2"
)

//go:generate go run ../../../../cmd/smooth gen

// Worth is that of lot number i.
func Worth(i int) float64 { return 0.6 + 0.2*float64(i%5) }

// Bids is the loss from a bid for each lot, against a rival's that is uniform between 0 and 1. Its mean
// is Σ bid·(bid - worth), so the best bids are half the worths. The ordinary gradient says to bid nothing.
//
//smooth:estimate
func Bids(bids []float64, rng *rand.Rand) (loss float64) {
	for i, bid := range bids {
		if bid > rng.Float64() {
			loss += bid - Worth(i)
		}
	}
	return loss
}

// Profit is the opposite of Bids.
//
//smooth:estimate
func Profit(bids []float64, rng *rand.Rand) float64 { return -Bids(bids, rng) }

// Terraces has no slope anywhere. It is 0 where each input is within 0.05 of its worth.
//
//smooth:estimate
func Terraces(x []float64) (height float64) {
	for i, v := range x {
		height += math.Floor(20 * math.Abs(v-Worth(i)))
	}
	return height
}

// Ridges is convex, and has its least value of 1 at the worths, where all its kinks meet.
//
//smooth:estimate
func Ridges(x []float64) float64 {
	sum, worst := 1.0, 0.0
	for i, v := range x {
		sum += (v - Worth(i)) * (v - Worth(i))
		worst = max(worst, math.Abs(v-Worth(i)))
	}
	return sum + worst
}

// Cliff is Bids, but panics if the first bid is above 0.2. That is then the best first bid.
//
//smooth:estimate
func Cliff(bids []float64, rng *rand.Rand) float64 {
	if bids[0] > 0.2 {
		panic("over the edge")
	}
	return Bids(bids, rng)
}
