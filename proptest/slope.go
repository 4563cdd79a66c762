package proptest

import (
	"context"
	"fmt"
	"math"
)

// gradientMatches fails where the model has a value but no gradient, or a wrong one.
func gradientMatches(s *Subject, x []float64) error {
	plain, err := s.Smoothed.Value(context.Background(), x)
	if err != nil {
		return ErrSkip
	}
	r, err := s.Smoothed.Gradient(context.Background(), nil, x)
	if err != nil {
		return err
	}
	// DropInvalid turns a slope that panics into a dropped path, and so into another function.
	if r.Dropped > plain.Dropped+slopeError {
		return fmt.Errorf("the gradient drops paths of weight %v, but the value only %v; a derivative fails on them", r.Dropped, plain.Dropped)
	}
	verdict := ErrSkip
	for _, i := range s.axes(x, 8) {
		wrong, confirmed := s.checkPartial(x, i)
		if confirmed {
			verdict = nil
		}
		if wrong == nil {
			continue
		}
		// At a tie, a step that is narrower than the floats' spacing has a slope that no
		// difference can show. So the slope must be wrong just beside x too.
		if beside, _ := s.checkPartial(s.Box.untied(x), i); beside != nil {
			return fmt.Errorf("the derivative in x[%d] %v", i, wrong)
		}
	}
	return verdict
}

// checkPartial is checkSlope for x[i], with what rounding can do to a model excused.
func (s *Subject) checkPartial(x []float64, i int) (wrong *wrongSlope, confirmed bool) {
	l := s.along(s.Smoothed, x, i)
	if wrong, confirmed = l.checkSlope(x[i]); wrong == nil {
		return nil, confirmed
	}
	c := wrong.longest
	// A value stands still until a hidden term moves by its last digit, and the slope knows nothing of that.
	frozen := wrong.shortest.b.value == c.a.value && c.misfit() <= max(l.cancelled, cancelled([]float64{c.b.at}))
	if frozen || s.isTieRounding(x, i, c) || s.isDistanceRounding(x, i, c) || l.rough(c.b.at, c.misfit(), thorough) || s.roughAround(x, c.misfit()) {
		return nil, false
	}
	return wrong, false
}

// isTieRounding reports whether the gap of c is the rounding of a tie's terms. Those
// grow with the sharpness, so the gap must be gone at one that makes them small.
func (s *Subject) isTieRounding(x []float64, i int, c chord) bool {
	share := math.Abs(c.gap) / s.slopeRounding(x)
	if !(share <= 1) {
		return false
	}
	o := s.Smoothed.Options()
	o.Sharpness = max(o.Sharpness*share*slopeError, underflow)
	wrong, _ := s.along(s.variant(o, c.a.paths), x, i).checkSlope(x[i])
	return wrong == nil || math.Abs(wrong.shortest.gap) < math.Abs(c.gap)/16
}

// isDistanceRounding reports whether the gap of c comes from the last digits of a distance.
// If so, it fades with the sharpness, and is still within their reach when it has.
func (s *Subject) isDistanceRounding(x []float64, i int, c chord) bool {
	reach := func(s *Subject) float64 {
		return max(s.distanceRounding(x), s.distanceRounding(s.Box.moved(x, i, c.b.at)))
	}
	if c.misfit() > reach(s) {
		return false
	}
	for softer := range s.softer(16, c.a.paths) {
		l := s.along(softer.Smoothed, x, i)
		if soft := l.chord(l.visit(c.a.at), c.b.at-c.a.at); !(soft.misfit() >= c.misfit()/16) {
			return soft.misfit() <= soft.rounding()+reach(softer)
		}
	}
	return false
}

// chord is a finite difference, held against the slopes along it.
type chord struct {
	span
	// gap is the difference quotient less the mean slope, by Simpson's rule.
	gap float64
	// bend is the second difference of the slopes. It is small once the step is
	// short enough to show the function's shape.
	bend float64
}

func (l line) chord(from station, step float64) chord {
	to := l.near(from.at + step)
	mid := l.visit(from.at + (to.at-from.at)/2)
	mean := from.slope/6 + mid.slope/1.5 + to.slope/6
	return chord{span{from, to}, (to.value-from.value)/(to.at-from.at) - mean, math.Abs(from.slope - 2*mid.slope + to.slope)}
}

// misfit is that of the span, by the better rule.
func (c chord) misfit() float64 { return math.Abs(c.gap) * c.length() }

func (c chord) agrees() bool { return math.Abs(c.gap) <= slopeError*math.Abs(c.a.slope) }

func (c chord) withinRounding() bool { return c.misfit() <= c.rounding() }

// wrongSlope is a run of ever shorter chords that all show the same gap.
type wrongSlope struct{ longest, shortest chord }

func (w *wrongSlope) String() string {
	slope := w.longest.a.slope
	return fmt.Sprintf("is %v, but finite differences give %.6g", slope, slope+w.shortest.gap)
}

// checkSlope reports whether finite differences refute or confirm the slope at a
// place. They may do neither.
//
// No one step suits every function, and at some places none does. So a gap alone
// proves nothing. That of too long a step falls as the step shrinks, and that of
// rounding or a jump grows. Only that of a wrong slope stays the same.
func (l line) checkSlope(at float64) (wrong *wrongSlope, confirmed bool) {
	from := l.visit(at)
	usual := math.Copysign(l.width()/1024, l.lo+l.width()/2-at)
	if l.chord(from, usual).agrees() {
		return nil, true
	}
	for _, end := range []float64{l.lo, l.hi} {
		w, confirmed := l.shorten(from, end)
		if confirmed {
			return nil, true
		}
		if w != nil && (wrong == nil || w.longest.misfit() > wrong.longest.misfit()) {
			wrong = w
		}
	}
	if wrong == nil {
		return nil, false
	}
	// A wrong slope is wrong beside the place too. A tie or a coincidence is not.
	beside, far := at+(wrong.shortest.b.at-at)/100, at+2*(wrong.longest.b.at-at)
	if again, _ := l.shorten(l.visit(beside), far); again == nil {
		return nil, false
	}
	return wrong, false
}

// shorten tries ever shorter chords towards end, until one agrees or they have
// nothing more to tell.
func (l line) shorten(from station, end float64) (wrong *wrongSlope, confirmed bool) {
	// The ratio is no power of 2, since rounding repeats itself at those.
	const ratio, steps = 3.7, 80
	step := (min(max(end, l.lo), l.hi) - from.at) / 2
	if reach := 1e20 * max(math.Abs(from.at), 1); math.Abs(step) > reach {
		step = math.Copysign(reach, step)
	}
	var first chord
	run, steepest := 0, math.Abs(from.slope)
	for n := 0; n < steps && math.Abs(step) > 4*roundoff*math.Abs(from.at); n, step = n+1, step/ratio {
		c := l.chord(from, step)
		if slope := math.Abs(c.b.slope); slope > steepest {
			steepest = slope
		}
		switch {
		case wrong != nil && math.Abs(wrong.shortest.gap*step) <= 16*c.rounding():
			return wrong, false
		case wrong != nil && math.Abs(wrong.shortest.gap*step) <= 4*c.tolerated():
			// The gap may have come from many small, smooth steps, and then it closes. It also
			// closes where hidden terms hold the value still, which proves nothing.
			if c.b.value != from.value && math.Abs(c.gap) < math.Abs(wrong.shortest.gap)/64 {
				return nil, true
			}
			continue
		case c.agrees():
			return nil, true
		case c.withinRounding():
			return nil, wrong != nil || c.length() >= l.width()/1024
		case run > 0 && math.Abs(c.gap-first.gap) <= math.Abs(first.gap)/4:
			run++
		default:
			first, run = c, 1
		}
		// A gap matters if it adds up to something in the value, or is a real part of the
		// slopes around. A small wave on a large value has only the second.
		matters := first.misfit() > 4*first.tolerated() || math.Abs(c.gap) > 4*slopeError*steepest && first.misfit() > 256*first.rounding()
		if run >= 3 && c.bend <= math.Abs(c.gap)/16 && matters {
			wrong = &wrongSlope{first, c}
		}
	}
	return wrong, false
}
