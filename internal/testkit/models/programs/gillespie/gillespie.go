// Package gillespie simulates arrivals and deaths event by event.
// The mean is arrival/death · (1 − e^(−2·death)).
package gillespie

import "math/rand/v2"

// Population is the number alive at time 2.
//
//smooth:estimate
func Population(arrival, death float64, rng *rand.Rand) float64 {
	n, t := 0, 0.0
	for {
		total := arrival + death*float64(n)
		if t += rng.ExpFloat64() / total; t > 2 {
			return float64(n)
		}
		if rng.Float64()*total < arrival {
			n++
		} else {
			n--
		}
	}
}
