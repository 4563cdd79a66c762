package main

import "math"

//go:generate go run ../../cmd/smooth gen

// Both options run for a year under Black–Scholes.
const (
	strike  = 100.0
	barrier = 90.0
	rate    = 0.03
	dates   = 12
)

// digital pays 1 if the price ends above the strike. Each draw is a scenario.
//
//smooth:model
func digital(spot, vol float64, draws []float64) float64 {
	paid := 0.0
	for _, z := range draws {
		if spot*math.Exp(rate-vol*vol/2+vol*z) > strike {
			paid++
		}
	}
	return math.Exp(-rate) * paid / float64(len(draws))
}

// knockOut is a call that dies if the price is below the barrier at the end of
// a month. A scenario takes a draw for each month.
//
//smooth:model
func knockOut(spot, vol float64, draws []float64) float64 {
	paid, scenarios := 0.0, len(draws)/dates
	for i := range scenarios {
		paid += payoff(spot, vol, draws[i*dates:][:dates])
	}
	return math.Exp(-rate) * paid / float64(scenarios)
}

func payoff(price, vol float64, draws []float64) float64 {
	drift, spread := (rate-vol*vol/2)/dates, vol/math.Sqrt(dates)
	for _, z := range draws {
		if price *= math.Exp(drift + spread*z); price < barrier {
			return 0
		}
	}
	return max(price-strike, 0)
}
