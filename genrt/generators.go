package genrt

import (
	oldrand "math/rand"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/scenario"
)

// An estimate gives each run one generator. These make from it the others that a model takes.

// Fork returns a generator with a stream of its own.
func Fork(rng *rand.Rand) *rand.Rand { return rand.New(new(scenario.Fork(rng))) }

// Old returns a generator of math/rand that draws from rng, until it is seeded.
func Old(rng *rand.Rand) *oldrand.Rand { return scenario.Old(rng) }
