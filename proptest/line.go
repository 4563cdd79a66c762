package proptest

import (
	"context"
	"math"
	"slices"

	"github.com/smoothad/smooth"
)

// line is a function of one argument that claims to know its own slope.
type line struct {
	lo, hi float64
	visit  func(at float64) station
	// cancelled is the error of a value whose terms have cancelled, if they are of
	// a common size.
	cancelled float64
}

// station is what a line says at one place. Where it fails, value and slope are
// NaN, so nothing computed from them exceeds a tolerance.
type station struct {
	at, value, slope float64
	// rounding is the error to expect in the value. negligible is a change in it
	// that is not worth a failure, even if it is real.
	rounding, negligible float64
	pruned               float64
	paths                int
}

// along returns the model of e as x[i] alone moves through the box.
func (s *Subject) along(e *smooth.Evaluator[float64], x []float64, i int) line {
	x, gradient := slices.Clone(x), make([]float64, len(x))
	visit := func(at float64) station {
		x[i] = at
		r, err := e.Gradient(context.Background(), gradient, x)
		if err != nil {
			return station{at: at, value: math.NaN(), slope: math.NaN()}
		}
		return station{at, r.Value, r.Gradient[i], s.rounding(x, r), s.negligible(r.Value), r.Pruned, r.Paths}
	}
	return line{s.Box.Min[i], s.Box.Max[i], visit, cancelled(x)}
}

func (l line) width() float64 { return l.hi - l.lo }

func (l line) near(at float64) station { return l.visit(min(max(at, l.lo), l.hi)) }

// span is the part of a line between two stations. A jump is a span between
// neighbouring floats, with a misfit.
type span struct{ a, b station }

func (s span) length() float64 { return math.Abs(s.b.at - s.a.at) }

// misfit is how much of the change from a to b the slopes leave over, by the
// trapezoid rule. As the span shrinks, the misfit falls with the cube of its length
// where the function is smooth, with its length if the slope is wrong, and not at
// all over a jump.
func (s span) misfit() float64 {
	return math.Abs(s.b.value - s.a.value - (s.b.at-s.a.at)*(s.a.slope/2+s.b.slope/2))
}

// rounding is the misfit that the rounding of visible terms explains.
func (s span) rounding() float64 { return s.a.rounding + s.b.rounding }

// tolerated is the misfit that is no reason for a failure.
func (s span) tolerated() float64 { return s.rounding() + min(s.a.negligible, s.b.negligible) }

// on returns the same span of another line.
func (s span) on(l line) span { return span{l.visit(s.a.at), l.visit(s.b.at)} }

// findJump halves s, and follows the half with the larger misfit for as long as
// that exceeds the limit. rest holds the halves left aside that exceed it too.
func (l line) findJump(s span, limit func(span) float64) (jump span, found bool, rest []span) {
	for n := 0; s.misfit() > limit(s); n++ {
		at := s.a.at + (s.b.at-s.a.at)/2
		if n > 40 && n%2 == 0 {
			// Floats crowd around 0, where halving the length would take a thousand steps.
			at = middleFloat(s.a.at, s.b.at)
		}
		if at == s.a.at || at == s.b.at {
			return s, true, rest
		}
		mid := l.visit(at)
		other := span{mid, s.b}
		if s.b = mid; other.misfit() > s.misfit() {
			s, other = other, s
		}
		if other.misfit() > limit(other) {
			rest = append(rest, other)
		}
	}
	return span{}, false, rest
}

// middleFloat returns the number that has as many floats between it and a as
// between it and b, or 0 if their signs differ.
func middleFloat(a, b float64) float64 {
	if min(a, b) < 0 && max(a, b) > 0 {
		return 0
	}
	return math.Copysign(math.Float64frombits((math.Float64bits(math.Abs(a))+math.Float64bits(math.Abs(b)))/2), a+b)
}
