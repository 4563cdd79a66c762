package genrt

import (
	"cmp"
	"iter"
	"maps"
	"slices"
)

// Trail holds what stores of an E have overwritten, so that they can be undone.
type Trail[E any] []struct {
	place *E
	old   E
}

// Save notes what place holds now.
func (t *Trail[E]) Save(place *E) {
	*t = append(*t, struct {
		place *E
		old   E
	}{place, *place})
}

// Undo takes back all but the first n stores.
func (t *Trail[E]) Undo(n int) {
	log := *t
	for i := len(log) - 1; i >= n; i-- {
		*log[i].place = log[i].old
	}
	*t = log[:n]
}

// An Arena holds arenaLimit elements, and room for fewSlices of the largest slice so far, up to
// largestSlice. Beyond that, a model that allocates in a long loop leaves its garbage to the collector.
const arenaLimit, fewSlices, largestSlice = 1 << 18, 4, 1 << 22

// Arena hands out memory for Es. Lowering Top frees what was made since.
type Arena[E any] struct {
	Top     int
	largest int
	buffer  []E
}

// Make is the built-in make.
func (a *Arena[E]) Make(length, capacity int) []E {
	end := a.Top + capacity
	if capacity <= 0 || capacity > largestSlice {
		return make([]E, length, capacity)
	}
	if end > len(a.buffer) {
		a.largest = max(a.largest, capacity)
		limit := arenaLimit + fewSlices*a.largest
		if end > limit {
			return make([]E, length, capacity)
		}
		a.buffer = make([]E, min(2*end, limit)) // what is in use stays in the old one
	}
	s := a.buffer[a.Top:end:end]
	clear(s)
	a.Top = end
	return s[:length]
}

// Grow returns s with room for n more elements.
func (a *Arena[E]) Grow(s []E, n int) []E {
	if len(s)+n <= cap(s) {
		return s
	}
	return append(a.Make(0, max(2*len(s), len(s)+n)), s...)
}

// InOrder ranges over a map by its keys in ascending order, so that every run takes the same.
func InOrder[M ~map[K]V, K cmp.Ordered, V any](m M) iter.Seq2[K, V] {
	return func(yield func(K, V) bool) {
		for _, key := range slices.Sorted(maps.Keys(m)) {
			if value, ok := m[key]; ok && !yield(key, value) {
				return
			}
		}
	}
}
