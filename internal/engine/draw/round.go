package draw

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/fault"
)

// Mode is a way to round, named as in package math. Generated files hold these numbers, so they never change.
type Mode uint8

// The modes.
const (
	Floor Mode = iota
	Ceil
	Trunc
	Round
	RoundToEven
)

// Modes are the modes by their names.
var Modes = map[string]Mode{"Floor": Floor, "Ceil": Ceil, "Trunc": Trunc, "Round": Round, "RoundToEven": RoundToEven}

var crisply = [...]func(float64) float64{math.Floor, math.Ceil, math.Trunc, math.Round, math.RoundToEven}

// Of rounds x.
func (m Mode) Of(x float64) float64 { return crisply[m](x) }

// Span is the least and the greatest result that a rounding may still have, less the crisp result.
type Span = [2]float64

// Open returns the Span before the first question.
func Open() Span { return Span{math.Inf(-1), math.Inf(1)} }

// next returns j for the next question: is the result at most j above the crisp one? The first two
// single out the crisp result. The others gallop outwards and then bisect, so that a path has few.
func next(s Span) (j float64) {
	switch lo, hi := s[0], s[1]; {
	case lo >= 0x1p52 || hi <= -0x1p52:
		fault.Raise("%w: the noise is too wide to pick an integer; raise the sharpness", fault.ErrOption)
	case lo <= 0 && hi > 0:
		return 0
	case hi == 0:
		return -1
	case math.IsInf(hi, 1):
		return 2*lo - 1
	case math.IsInf(lo, -1):
		return 2 * hi
	}
	return math.Floor((s[0] + s[1]) / 2)
}

// Narrow returns s after the answer to its next question.
func Narrow(s Span, below bool) Span {
	if below {
		return Span{s[0], next(s)}
	}
	return Span{next(s) + 1, s[1]}
}

// Question is the next that a rounding asks: between Lo and Hi, is the draw below Cut? Its numbers are measured from Origin,
// the integer nearest to x, so that they are exact in any precision.
type Question struct {
	Origin, Lo, Cut, Hi float64
	Crisp               bool
}

// Ask returns the next question of rounding x.
func (m Mode) Ask(x float64, s Span) Question {
	origin, result, j := math.Round(x), crisply[m](x), next(s)
	// edge is where the result steps up from result+j.
	edge := func(j float64) float64 {
		switch below := result - origin + j; {
		case m == Floor, m == Trunc && result+j >= 0:
			return below + 1
		case m == Ceil, m == Trunc:
			return below
		default:
			return below + 0.5
		}
	}
	return Question{origin, edge(s[0] - 1), edge(j), edge(s[1]), j >= 0}
}

// Result returns x rounded, once s holds one number.
func (m Mode) Result(x float64, s Span) float64 {
	if s[0] == 0 {
		return crisply[m](x) // which may be -0
	}
	return crisply[m](x) + s[0]
}

// Rounded returns the integer that x plus the noise rounds to.
func Rounded[T Number[T]](m Mode, x T) float64 {
	v, s := x.Float64(), Open()
	if x.Smoother() == nil || v-v != 0 {
		return crisply[m](v)
	}
	var zero T
	for d := New(x.AddConst(-math.Round(v))); s[0] != s[1]; {
		q := m.Ask(v, s)
		s = Narrow(s, d.Below(zero.AddConst(q.Cut), q.Crisp))
	}
	return m.Result(v, s)
}
