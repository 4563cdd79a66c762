package walk

import (
	"errors"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
)

// maxEndless is how many paths may be dropped for hitting a limit. Each takes
// as long as the limit allows, so dropping them all could take days.
const maxEndless = 8

// sideID names one side of a comparison by the ordinals of the comparisons
// flipped on the way to it. Unlike a depth, that survives a change in which
// comparisons split.
func sideID(path uint64, ordinal int, flipped bool) uint64 {
	z := path + 2*uint64(ordinal)
	if flipped {
		z++
	}
	return Mix(z)
}

// Mix scrambles z with the SplitMix64 finaliser.
func Mix(z uint64) uint64 {
	z += 0x9e3779b97f4a7c15
	z = (z ^ z>>30) * 0xbf58476d1ce4e5b9
	z = (z ^ z>>27) * 0x94d049bb133111eb
	return z ^ z>>31
}

func (w *Walker) pathID() uint64 {
	if len(w.Splits) == 0 {
		return 0
	}
	s := &w.Splits[len(w.Splits)-1]
	if s.Flipped {
		return sideID(s.id, s.ordinal, true)
	}
	return s.id
}

// onOriginal reports whether the current path is the unsmoothed program's.
func (w *Walker) onOriginal() bool {
	return !slices.ContainsFunc(w.Splits, func(s Split) bool { return s.Flipped })
}

func (w *Walker) droppable(f *failure) bool {
	// Merged paths have no one split whose side could be dropped.
	if !f.invalid || !w.DropInvalid || w.onOriginal() || w.Course.Patience > 0 {
		return false
	}
	if isLimit(f.cause) {
		w.endless++
	}
	return w.endless <= maxEndless
}

func isLimit(err error) bool {
	return errors.Is(err, fault.ErrTooManyComparisons) || errors.Is(err, fault.ErrTapeFull)
}

// scout marks the current path dead, and runs the rest of the tree to find the
// other invalid paths in the same pass.
func (w *Walker) scout(e Engine) *failure {
	if w.dead == nil {
		w.dead = map[uint64]bool{}
	}
	w.sized = true
	w.bury()
	for w.Next() {
		if f := w.guard(e, false); f != nil {
			if !w.droppable(f) {
				return f
			}
			w.bury()
		}
	}
	return nil
}

// bury marks the side on which the current, invalid path ends as dead, and so
// on upwards while both sides of a split are dead.
func (w *Walker) bury() {
	for depth := len(w.Splits) - 1; depth >= 0; depth-- {
		s := &w.Splits[depth]
		w.dead[sideID(s.id, s.ordinal, s.Flipped)] = true
		if !w.dead[sideID(s.id, s.ordinal, !s.Flipped)] {
			return
		}
	}
}
