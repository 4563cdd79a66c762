// Package coin is the smallest random program: its mean is 10p + 4p².
package coin

import "math/rand/v2"

// Winnings draws from the global generator.
//
//smooth:estimate
func Winnings(p float64) float64 {
	heads := 0
	for range 10 {
		if rand.Float64() < p {
			heads++
		}
	}
	if rand.Float64() < p && rand.Float64() < p { //nolint:staticcheck // These are two draws.
		heads += 4
	}
	return float64(heads)
}
