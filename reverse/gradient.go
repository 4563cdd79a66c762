package reverse

import (
	"slices"

	"github.com/smoothad/smooth/num"
)

// Derivative returns f(x) and f'(x).
func Derivative[T num.Real[T]](f func(Var[T]) Var[T], x T) (value, slope T) {
	value, gradient := Gradient(func(x []Var[T]) Var[T] { return f(x[0]) }, []T{x})
	return value, gradient[0]
}

// Gradient returns f(x) and its gradient, from one call of f.
func Gradient[T num.Real[T]](f func([]Var[T]) Var[T], x []T) (value T, gradient []T) {
	values, jacobian := Jacobian(func(x []Var[T]) []Var[T] { return []Var[T]{f(x)} }, x)
	return values[0], jacobian[0]
}

// Jacobian returns f(x) and its derivatives, a row for each output, from one
// call of f.
func Jacobian[T num.Real[T]](f func([]Var[T]) []Var[T], x []T) (values []T, jacobian [][]T) {
	var tape Tape[T]
	in := make([]Var[T], len(x))
	for i := range x {
		in[i] = tape.Input(x[i])
	}
	for _, y := range f(slices.Clone(in)) {
		values = append(values, y.value)
		jacobian = append(jacobian, tape.Gradient(y, in))
	}
	return values, jacobian
}
