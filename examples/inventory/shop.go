package main

import (
	"math"
	"math/rand/v2"
)

//go:generate go run ../../cmd/smooth gen

const (
	items = 30
	days  = 60
)

// demand draws a day's demand for an item, in days of its mean demand.
func demand(item int, rng *rand.Rand) float64 {
	spread := 0.3 + 0.1*float64(item%7)
	return math.Exp(spread*rng.NormFloat64() - spread*spread/2)
}

// costs are an item's: of an order, and of a unit held for a day or short.
func costs(item int) (order, holding, shortage float64) {
	return 1 + float64(item%5), 0.05 + 0.05*float64(item%3), 2 + 2*float64(item%4)
}

// cost is the shop's cost per day over one season. Item i is reordered when its stock,
// with what is on the way, falls below x[2i], and is filled up to x[2i] + x[2i+1].
// Orders take two days, and demand that is not met is lost.
//
//smooth:estimate
func cost(x []float64, rng *rand.Rand) float64 {
	total := 0.0
	for i := range items {
		total += itemCost(i, x[2*i], x[2*i+1], rng)
	}
	return total / days
}

func itemCost(item int, point, batch float64, rng *rand.Rand) (total float64) {
	order, holding, shortage := costs(item)
	stock, tomorrow, later := 5.0, 0.0, 0.0
	for range days {
		stock, tomorrow, later = stock+tomorrow, later, 0
		wanted := demand(item, rng)
		sold := min(stock, wanted)
		stock -= sold
		total += holding*stock + shortage*(wanted-sold)
		if stock+tomorrow < point {
			later = point + batch - stock - tomorrow
			total += order
		}
	}
	return total
}
