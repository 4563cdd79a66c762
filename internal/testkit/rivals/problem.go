// Package rivals minimises a program as a careful user would without smooth, so that
// benchmarks and examples have something to beat.
//
// A rival is one of gonum's gradient-free methods. It searches the box as a unit cube, so
// that its steps suit every input, and sees a random program as the mean over a fixed set
// of scenarios. [Problem.Best] tries it in several settings. [Problem.Score] judges a
// point, whoever found it, on scenarios that no search has seen.
package rivals

import (
	"math/rand/v2"
	"slices"

	"github.com/smoothad/smooth/estimate"
)

// Problem is a program to minimise in a box.
type Problem struct {
	// Func must take all its random numbers from its generator, and Random says whether it takes any.
	Func   estimate.Func
	Random bool
	// Min and Max are finite, and leave each input some room.
	Start, Min, Max []float64
}

// scenarios are count consecutive seeds of a program's generator.
type scenarios struct {
	first uint64
	count int
}

// Score returns the value at x. For a random program that is the mean over 10,000
// scenarios, which are the same for every x.
func (p Problem) Score(x []float64) float64 {
	unseen := scenarios{first: 1 << 40, count: 1}
	if p.Random {
		unseen.count = 10000
	}
	return p.meanOver(unseen)(x)
}

// meanOver returns the program's mean as a deterministic function.
func (p Problem) meanOver(s scenarios) func(x []float64) float64 {
	source := rand.NewPCG(0, 0)
	rng := rand.New(source)
	return func(x []float64) (sum float64) {
		for k := range uint64(s.count) {
			// The golden ratio spreads consecutive seeds over the generator's states.
			source.Seed((s.first+k)*0x9e3779b97f4a7c15, s.first+k)
			sum += p.Func(slices.Clone(x), rng)
		}
		return sum / float64(s.count)
	}
}
