package main

import (
	"testing"

	"github.com/smoothad/smooth/internal/testkit/rivals"
	"github.com/smoothad/smooth/optim"
)

func TestTuningLowersTheCostOfUnseenScenarios(t *testing.T) {
	p := costProgram()
	r, err := optim.MinimizeProgram(t.Context(), p, start, optim.Settings{Min: lowest, Max: highest, MaxEvaluations: 200_000, Seed: 1})
	if err != nil {
		t.Fatal(err)
	}
	if r.Fallback != "" {
		t.Errorf("the translation was not used: %s", r.Fallback)
	}
	judge := rivals.Problem{Func: p.Func, Random: true}
	before, after := judge.Score(start), judge.Score(r.X)
	if after > 0.42*before {
		t.Errorf("the cost went from %v to %v", before, after)
	}
}
