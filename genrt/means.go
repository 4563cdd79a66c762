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

// Values is Means for a body that sets values which may go unused. If on some path one is not
// finite, body runs in place.
func (r *Run[T]) Values(generator *rand.Rand, values []T, body func()) {
	submodel.Means(r.Anchor, generator, new(submodel.Log[T]), values, body)
}

// Stores is Values for a body that also stores into memory, by way of Cell. Each path starts
// from what the cells held, and in the end each cell has its mean.
func (r *Run[T]) Stores(generator *rand.Rand, values []T, body func()) {
	submodel.Means(r.Anchor, generator, &r.log, values, body)
}

// Cell returns at, which the caller is about to store into.
func (r *Run[T]) Cell(at *T) *T { return r.log.Note(at) }

// Term is Values for one value, which body returns.
func (r *Run[T]) Term(body func() T) T {
	var value [1]T
	r.Values(nil, value[:], func() { value[0] = body() })
	return value[0]
}
