package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
)

// Number is the part of num.Real that weights need.
type Number[T any] interface {
	Add(T) T
	Sub(T) T
	Mul(T) T
	Div(T) T
	AddConst(float64) T
	Float64() float64
	Apply(elem.Func, T) T
}

// Weights is the arithmetic of weights in T. It goes through Apply, which lets the front door
// keep them in float64 at every precision, unless T has more digits than Apply could keep.
type Weights[T Number[T]] struct{ Wide bool }

// WeightsOf returns the Weights of T.
func WeightsOf[T Number[T]]() Weights[T] {
	var zero T
	return Weights[T]{zero.AddConst(1).AddConst(0x1p-53).AddConst(-1).Float64() != 0}
}

// Mul returns a·b.
func (w Weights[T]) Mul(a, b T) T {
	if w.Wide {
		return a.Mul(b)
	}
	return a.Apply(WeightProduct, b)
}

// Add returns a+b.
func (w Weights[T]) Add(a, b T) T {
	if w.Wide {
		return a.Add(b)
	}
	return a.Apply(WeightSum, b)
}

// Sub returns a-b.
func (w Weights[T]) Sub(a, b T) T {
	if w.Wide {
		return a.Sub(b)
	}
	return a.Apply(WeightDifference, b)
}

// Div returns a/b.
func (w Weights[T]) Div(a, b T) T {
	if w.Wide {
		return a.Div(b)
	}
	return a.Apply(WeightQuotient, b)
}

// Stretch returns numbers that compare as a and b do, and whose distance is theirs times ratio.
// The value of ratio is 1, so only the derivatives change.
func (w Weights[T]) Stretch(a, b, ratio T) (T, T) {
	if x, y := a.Float64(), b.Float64(); x-x != y-y {
		return a, b
	}
	if d := w.Sub(a, b); !math.IsInf(d.Float64(), 0) {
		var zero T
		return w.Mul(d, ratio), zero
	}
	return w.Mul(a, ratio), w.Mul(b, ratio)
}

// Apart returns numbers that compare as a and b do, and whose float64s are as far apart.
func (w Weights[T]) Apart(a, b T) (T, T) {
	if !w.Wide {
		return a, b
	}
	if d := a.Float64() - b.Float64(); d-d != 0 {
		return a, b
	}
	var zero T
	return a.Sub(b), zero
}

// Below returns the weight of a < b by the function f, for operands from Apart. The two sides'
// weights add up to 1 in all the digits of T.
func (w Weights[T]) Below(f elem.Func, a, b T) T {
	if w.Wide && a.Float64() < b.Float64() {
		var zero T
		return zero.AddConst(1).Sub(b.Apply(f, a))
	}
	return a.Apply(f, b)
}

// Sum adds weighted terms in a balanced tree, which matters in F16: added one by
// one, small terms would vanish beside the total. The zero Sum is 0.
type Sum[T Number[T]] struct {
	weights Weights[T]
	partial []T
	terms   uint
}

// Add adds weight·v.
func (s *Sum[T]) Add(weight, v T) {
	if s.terms == 0 {
		s.weights = WeightsOf[T]()
	}
	v = s.weights.Mul(weight, v)
	for carry := s.terms; carry&1 == 1; carry >>= 1 {
		last := len(s.partial) - 1
		v, s.partial = s.weights.Add(s.partial[last], v), s.partial[:last]
	}
	s.partial = append(s.partial, v)
	s.terms++
}

// Total returns the sum.
func (s *Sum[T]) Total() (sum T) {
	for i := len(s.partial) - 1; i >= 0; i-- {
		sum = s.weights.Add(s.partial[i], sum)
	}
	return sum
}
