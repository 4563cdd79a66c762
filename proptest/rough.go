package proptest

import (
	"iter"
	"math"
	"slices"
)

// This file finds the rounding of terms that cancel inside a model, and so show
// neither in its value nor in its gradient. Such a term stands still until it moves
// by its last digit. So the value drifts away from what its slope says, and then
// jumps back. A crisp comparison or rounding jumps too, but the slope is right
// between its jumps, and they are few or add up.

// roughAround reports whether rounding makes errors of about the given size at points
// whose inputs, and so whose terms, are about as large as at x. A term may be nearly
// always exact around one point, and seldom around the next.
func (s *Subject) roughAround(x []float64, size float64) bool {
	r, y, reach := chance(x), slices.Clone(x), largestOf(x)
	for range 16 {
		for _, i := range s.axes(y, 1) {
			if l := s.along(s.Smoothed, y, i); l.visit(y[i]).rounding < size && l.rough(y[i], size, glance) {
				return true
			}
		}
		for i, v := range x {
			y[i] = s.Box.clamp(i, v+min(2*reach, s.Box.width(i))*(r.Float64()-0.5))
		}
	}
	return false
}

// An effort is how many scales may show no jump before a search for roughness ends.
type effort int

const (
	glance effort = 1
	// thorough also finds roughness that is confined to a steep step.
	thorough effort = 32
)

// rough reports whether rounding makes errors of about the given size near a place.
func (l line) rough(at, size float64, e effort) bool {
	// An error of any size is believed if its jumps come thousands to the box. One that
	// terms of a common size would make deserves a wider and longer search.
	dense, widest, pieces := l.width()/4096, l.width()/4096, 12
	if size <= l.cancelled {
		widest, pieces = l.width()/16, 48
	}
	const enough = 4
	var distances []float64 // of the dense jumps, in order
	largest, finest := 0.0, 4*roundoff*max(math.Abs(at), roundoff*l.width())
	for step := max(widest, finest); step >= finest && step > 0 && e > 0; step /= 16 {
		hits := 0
		for j := range l.jumpsAround(at, step, pieces, size/16) {
			if step <= dense {
				distances, largest = append(distances, math.Abs(min(j.a.at, j.b.at)-at)), max(largest, j.misfit())
				slices.Sort(distances)
				distances = slices.Compact(distances)
			}
			if (len(distances) > 1 || j.misfit() <= l.cancelled) && l.catchesUp(j, step) {
				return true
			}
			// The stretch holds hundreds of jumps, so a fault's would add up to far more than 64.
			if len(distances) >= enough && l.staysWithin(64*largest, at, 256*distances[enough-1]) {
				return true
			}
			if hits++; hits == enough {
				break
			}
		}
		if hits == 0 {
			e--
		}
	}
	return false
}

// jumpsAround searches pieces of about the length step for a jump above the given
// size. It goes outwards from a place, left and right in turn.
func (l line) jumpsAround(at, step float64, pieces int, least float64) iter.Seq[span] {
	return func(yield func(span) bool) {
		centre := l.visit(at)
		ends := [2]station{centre, centre}
		for n := range pieces {
			// Uneven pieces cannot keep in step with the rounding.
			k := float64((n/2 + 1) * (1 - n%2*2))
			s := span{ends[n%2], l.near(at + step*(k+math.Sin(k*k)/3))}
			ends[n%2] = s.b
			j, found, _ := l.findJump(s, func(span) float64 { return least })
			// Rounding repeats itself, unlike a model that keeps state.
			if found && l.visit(j.a.at).value == j.a.value && !yield(j) {
				return
			}
		}
	}
}

// catchesUp reports whether the value drifts from its slope beside the jump, against
// the jump's direction, and fast enough to need it within some steps.
func (l line) catchesUp(j span, step float64) bool {
	if j.a.at > j.b.at {
		j.a, j.b = j.b, j.a
	}
	// A chord must be short enough to end before the next jump.
	for _, length := range []float64{step / 64, step / 4096} {
		left, right := l.chord(j.a, -length), l.chord(j.b, length)
		against := func(c chord) bool {
			return !c.withinRounding() && -c.gap*math.Copysign(64*step, j.b.value-j.a.value) >= j.misfit() && c.bend < math.Abs(c.gap)
		}
		if against(left) && against(right) {
			return true
		}
	}
	return false
}

// staysWithin reports whether the slopes explain the change over a stretch to
// either side of a place, but for the given error.
func (l line) staysWithin(allowed, at, stretch float64) bool {
	centre := l.visit(at)
	return !(l.chord(centre, -stretch).misfit() > allowed || l.chord(centre, stretch).misfit() > allowed)
}

// isLastDigit reports whether a jump is the last digit of terms that have cancelled
// almost wholly, as in 1 - Tanh(x) far out. The value then moves by one binary digit,
// or it stands still although it has a slope.
func (l line) isLastDigit(j span) bool {
	if j.misfit() > max(l.cancelled, cancelled([]float64{j.a.at})) {
		return false
	}
	fraction, _ := math.Frexp(math.Abs(j.b.value - j.a.value))
	beside := l.near(j.b.at + 1e-6*max(math.Abs(j.b.at), l.width()))
	return fraction == 0.5 || beside.value == j.b.value && beside.slope != 0
}
