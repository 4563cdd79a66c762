package main

import (
	"math"
	"math/rand/v2"
)

//go:generate go run ../../cmd/smooth gen

const (
	periods    = 12 // of two hours, each with its own thresholds
	steps      = 96 // of a quarter of an hour
	switchCost = 0.05
)

// tariff is the cost of a step's heating, and wanted the temperature below which
// people are cold, for each period.
var (
	tariff = [periods]float64{0.04, 0.04, 0.04, 0.12, 0.12, 0.07, 0.07, 0.07, 0.2, 0.2, 0.1, 0.04}
	wanted = [periods]float64{16, 16, 16, 20, 20, 15, 15, 15, 20, 21, 21, 17}
)

// weather draws a day's temperature outside at each step.
func weather(rng *rand.Rand) (outside [steps]float64) {
	mean, gust := 4+4*rng.NormFloat64(), 0.0
	for t := range steps {
		gust = 0.95*gust + 0.4*rng.NormFloat64()
		outside[t] = mean - 4*math.Cos(2*math.Pi*float64(t-12)/steps) + gust
	}
	return outside
}

// cost is that of one day. In period p the heater comes on below x[2p],
// and goes off above x[2p] + x[2p+1].
//
//smooth:estimate
func cost(x []float64, rng *rand.Rand) float64 {
	total, room, heating := 0.0, 18.0, false
	for t, outside := range weather(rng) {
		p := t * periods / steps
		if heating && room > x[2*p]+x[2*p+1] || !heating && room < x[2*p] {
			heating = !heating
			total += switchCost
		}
		room += 0.015 * (outside - room)
		if heating {
			room += 0.7
			total += tariff[p]
		}
		if cold := wanted[p] - room; cold > 0 {
			total += 0.1 * cold * cold
		}
	}
	return total
}
