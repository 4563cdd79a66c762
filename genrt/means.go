package genrt

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/submodel"
)

// Mean returns the mean of what body adds to a sum. body may draw from generator, unless that is
// nil. Where the model's result is not used linearly, body runs once, in place.
func (r *Run[T]) Mean(generator *rand.Rand, body func() T) T {
	return submodel.Mean(r.Anchor, generator, body)
}

// Means is Mean for several sums. On each path, body sets terms to what it adds.
func (r *Run[T]) Means(generator *rand.Rand, terms []T, body func()) {
	submodel.Means(r.Anchor, generator, nil, terms, body)
}
