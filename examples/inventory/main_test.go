package main

import (
	"math/rand/v2"
	"testing"

	"github.com/smoothad/smooth/optim"
)

// unseenCost is the mean over 500 seasons, whose standard error is about 0.1.
func unseenCost(x []float64) (mean float64) {
	const seasons = 500
	rng := rand.New(rand.NewPCG(2, 0))
	for range seasons {
		mean += cost(x, rng) / seasons
	}
	return mean
}

func TestTuningLowersTheCostOfUnseenScenarios(t *testing.T) {
	p := costProgram()
	r, err := optim.MinimizeProgram(t.Context(), p, start, optim.Settings{Min: lowest, Max: highest, MaxEvaluations: 6000, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if r.Fallback != "" {
		t.Errorf("the translation was not used: %s", r.Fallback)
	}
	before, after := unseenCost(start), unseenCost(r.X)
	if after > 0.75*before {
		t.Errorf("the cost went from %v to %v", before, after)
	}
}
