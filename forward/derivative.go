package forward

import (
	"github.com/smoothad/smooth/internal/engine/chain"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/num"
)

// Derivative returns f(x) and f'(x).
func Derivative[T num.Real[T]](f func(Dual[T]) Dual[T], x T) (value, slope T) {
	seed := seeded(x)
	y := f(seed)
	seed.with(y)
	return y.value, y.slope.Value()
}

// Gradient returns f(x) and its gradient. It calls f once for each input.
func Gradient[T num.Real[T]](f func([]Dual[T]) Dual[T], x []T) (value T, gradient []T) {
	values, jacobian := Jacobian(func(x []Dual[T]) []Dual[T] { return []Dual[T]{f(x)} }, x)
	return values[0], jacobian[0]
}

// Jacobian returns f(x) and its derivatives, a row for each output. It calls f
// once for each input, and panics if the number of outputs varies.
func Jacobian[T num.Real[T]](f func([]Dual[T]) []Dual[T], x []T) (values []T, jacobian [][]T) {
	for j := range max(len(x), 1) {
		in := make([]Dual[T], len(x))
		for i := range x {
			in[i] = Const(x[i])
		}
		seed := Dual[T]{of: new(perturbation)}
		if j < len(x) {
			seed = seeded(x[j])
			in[j] = seed
		}
		out := f(in)
		if j == 0 {
			values, jacobian = make([]T, len(out)), make([][]T, len(out))
		}
		if len(out) != len(values) {
			fault.Raise("forward: the function returned %d outputs and then %d", len(values), len(out))
		}
		for i, y := range out {
			seed.with(y)
			values[i] = y.value
			if j < len(x) {
				jacobian[i] = append(jacobian[i], y.slope.Value())
			}
		}
	}
	return values, jacobian
}

func seeded[T num.Real[T]](x T) Dual[T] {
	return Dual[T]{value: x, slope: chain.Of(num.Const[T](1)), of: new(perturbation)}
}
