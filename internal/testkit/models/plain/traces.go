package plain

import "math/rand/v2"

// These leave a trace that their caller can see.

// Shifted adds 1 to the first input in place, and returns their Quorum.
//
//smooth:model
func Shifted(x []float64) float64 {
	x[0]++
	return Quorum(x)
}

// Lottery pays a random number for a Quorum.
//
//smooth:model
func Lottery(x []float64, rng *rand.Rand) float64 { return Quorum(x) * rng.Float64() }

// Ticket pays the number of its call for a Quorum.
//
//smooth:model
func Ticket(x []float64, calls *int) float64 {
	*calls++
	return Quorum(x) * float64(*calls)
}
