// Inventory chooses a reorder point and a batch size for each of a shop's thirty
// items. Ordinary gradients miss the fixed cost of an order, which is a jump.
package main

import (
	"log"
	"math"
	"math/rand/v2"
	"os"
	"slices"

	"github.com/smoothad/smooth/examples/internal/contest"
)

func demand(seed uint64, n int) []season {
	r, seasons := rand.New(rand.NewPCG(seed, 0)), make([]season, n)
	for s := range seasons {
		for i := range items {
			spread := 0.3 + 0.1*float64(i%7)
			for t := range days {
				seasons[s][i][t] = math.Exp(spread*r.NormFloat64() - spread*spread/2)
			}
		}
	}
	return seasons
}

func study() contest.Study[season] {
	return contest.Study[season]{
		Cost: cost, New: newCost, Tuning: demand(1, 8), Unseen: demand(2, 300), Evaluations: 400,
		Start: slices.Repeat([]float64{4, 3}, items), Min: slices.Repeat([]float64{0, 0}, items), Max: slices.Repeat([]float64{10, 16}, items),
	}
}

func main() {
	if _, err := study().Run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
