package walk

import (
	"math"
	"slices"
)

const noCut = math.MaxInt

// Part selects some of a model's paths, so that workers can share the tree.
type Part struct {
	cut    int
	prefix []Split
	weight float64
}

// Top is the tree down to the given depth in splits. A run that gets that deep
// goes on crisply and stands for the whole subtree below.
func Top(depth int) *Part { return &Part{cut: depth, weight: 1} }

// Beyond reports whether the run has reached the depth given to Top.
func (w *Walker) Beyond() bool { return len(w.Splits) >= w.cut }

// Subtree returns the part that the current run stands for, when it is Beyond.
func (w *Walker) Subtree() *Part {
	prefix := slices.Clone(w.Splits)
	for i := range prefix {
		prefix[i].Pinned = true
	}
	last := &prefix[len(prefix)-1]
	local, _ := last.Local()
	return &Part{cut: noCut, prefix: prefix, weight: last.Before * local}
}

// skip passes a comparison beyond the cut, and counts it if it would split.
func (w *Walker) skip(o odds) {
	switch {
	case w.negligible(w.Weight, o.other):
	case w.negligible(w.Weight, o.own):
		w.Weight = 0 // the real path leaves the crisp one here: count no more
	default:
		w.Weight *= o.own
		w.skipped++
	}
}
