package hook

import (
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// Sharpness is the model's sharpness times the factors that are in force.
type Sharpness[T any] struct {
	Value float64
	// If Moves is set, a factor may have derivatives. Ratio is then the sharpness over Value: the
	// number 1 with those derivatives. Each distance is multiplied by it.
	Moves bool
	Ratio T
	// around holds Ratio in the types that are nested around T. Those have derivatives that the
	// walk does not see, though logic.Probability does, and they cannot be named here.
	around []any
}

// With returns s with its Ratio in another type.
func With[T, U any](s Sharpness[U], ratio T) Sharpness[T] {
	return Sharpness[T]{s.Value, s.Moves, ratio, s.around}
}

// Sharpen multiplies the sharpness of w by a constant, and returns what it was.
func Sharpen[T any](w Walk[T], factor float64) (was Sharpness[T]) {
	was = w.Sharpness()
	w.SetSharpness(was.times(factor))
	return was
}

// SharpenBy is Sharpen for a factor that may have derivatives.
func SharpenBy[T elementary.Number[T]](w Walk[T], factor T) (was Sharpness[T]) {
	was = w.Sharpness()
	s := was.times(factor.Float64())
	if !math.IsInf(s.Value, 1) {
		var zero T
		weights := elementary.WeightsOf[T]()
		if s.Moves, s.Ratio, s.around = true, weights.Div(factor, zero.AddConst(factor.Float64())), nil; was.Moves {
			s.Ratio = weights.Mul(s.Ratio, was.Ratio)
		}
	}
	w.SetSharpness(s)
	return was
}

func (s Sharpness[T]) times(factor float64) Sharpness[T] {
	if !(factor > 0) {
		fault.Raise("%w: a factor on the sharpness is %v; it must be positive", fault.ErrInput, factor)
	}
	s.Value *= factor
	return s
}

// Stretch returns the operands by which w weighs a comparison of a with b.
func Stretch[T elementary.Number[T]](w Walk[T], weights elementary.Weights[T], a, b T) (T, T) {
	if s := w.Sharpness(); s.Moves {
		return weights.Stretch(a, b, s.Ratio)
	}
	return a, b
}

func (l *lifted[T, U]) Sharpness() Sharpness[T] {
	s := l.Walk.Sharpness()
	for i, outer := range s.around {
		if ratio, ok := outer.(T); ok {
			s.around = slices.Clip(s.around[:i])
			return With(s, ratio)
		}
	}
	return With(s, l.constant(s.Ratio))
}

func (l *lifted[T, U]) SetSharpness(s Sharpness[T]) {
	if s.Moves {
		s.around = append(s.around, s.Ratio)
	}
	l.Walk.SetSharpness(With(s, l.value(s.Ratio)))
}
