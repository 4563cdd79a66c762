package genrt

import (
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/fused"
)

// Num is a float64 V with its index I on the tape, which is 0 for a constant.
type Num = fused.Num

// Machine walks the paths of code that resumes at its splits. That code saves
// its state at each split, and goes on from there when the walk backs up. If it
// panics, the generic model runs in its place and words the error.
type Machine fused.Machine

// These methods are more than a promise of names: only through them can
// generated code inline those of an internal package.

// Inputs returns the inputs, which the caller may overwrite.
func (m *Machine) Inputs() []Num { return (*fused.Machine)(m).Inputs() }

// Spend announces n operations. It must cover every Push.
func (m *Machine) Spend(n int) { (*fused.Machine)(m).Spend(n) }

// Push returns the index of a number that has the partials da and db in those
// with the indices a and b.
func (m *Machine) Push(a int32, da float64, b int32, db float64) int32 {
	return (*fused.Machine)(m).Push(a, da, b, db)
}

// Compare answers a < b, a <= b or a == b, for op 0, 1 or 2. If it also reports a
// split, the caller saves its state, and Return will later name the site.
func (m *Machine) Compare(op uint8, a, b Num, site int32) (side, split bool) {
	return (*fused.Machine)(m).Compare(walk.Op(op), a, b, site)
}

// Return ends a path with the result y. The caller goes on from the latest state
// saved at site, with side as the answer, or returns if site is negative.
func (m *Machine) Return(y Num) (site int32, side bool) { return (*fused.Machine)(m).Return(y) }

// Enter starts a sub-model, as Separate does.
func (m *Machine) Enter(linear bool) { (*fused.Machine)(m).Enter(linear) }

// Leave is Return for a path of the sub-model. The site -1 comes with its mean,
// and at the site -2 the caller runs it again from its start.
func (m *Machine) Leave(y Num) (mean Num, site int32, side bool) { return (*fused.Machine)(m).Leave(y) }

// Draws has r remember what it draws, and returns its position. Setting that back
// repeats the draws.
func (m *Machine) Draws(r *rand.Rand) *int { return (*fused.Machine)(m).Draws(r) }

// Smoothed reports whether the comparisons of a are smoothed.
func (m *Machine) Smoothed(a Num) bool { return (*fused.Machine)(m).Smoothed(a) }
