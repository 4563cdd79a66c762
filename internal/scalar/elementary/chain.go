package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
)

// Number is the part of num.Real that the chain rule needs.
type Number[T any] interface {
	Mul(T) T
	AddConst(float64) T
	MulConst(float64) T
	Float64() float64
	Apply(elem.Func, T) T
}

// ChainProduct is Times for nested numbers. A factor whose value is zero may
// still carry derivatives, so the product is formed and never skipped.
func ChainProduct[T Number[T]](a, b T) T {
	p := a.Mul(b)
	if math.IsNaN(p.Float64()) {
		return a.Apply(Chain, b)
	}
	return p
}

// ChainScale is ChainProduct with a constant factor.
func ChainScale[T Number[T]](a T, c float64) T {
	p := a.MulConst(c)
	if math.IsNaN(p.Float64()) {
		var zero T
		return a.Apply(Chain, zero.AddConst(c))
	}
	return p
}
