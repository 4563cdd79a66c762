package proptest

import "github.com/smoothad/smooth/num"

// operation is a method of num.Real that returns a number, with its other arguments.
type operation struct {
	method method
	c      float64
	f      num.Func
}

type method uint8

const (
	add method = iota
	sub
	mul
	div
	neg
	addConst
	mulConst
	apply
)

func compute[T num.Real[T]](o operation, a, b T) T {
	switch o.method {
	case add:
		return a.Add(b)
	case sub:
		return a.Sub(b)
	case mul:
		return a.Mul(b)
	case div:
		return a.Div(b)
	case neg:
		return a.Neg()
	case addConst:
		return a.AddConst(o.c)
	case mulConst:
		return a.MulConst(o.c)
	}
	return a.Apply(o.f, b)
}

// computeIn is compute for float64s that T holds exactly.
func computeIn[T num.Real[T]](o operation, a, b float64) float64 {
	return compute(o, num.Const[T](a), num.Const[T](b)).Float64()
}

// relation is a method of num.Real that compares.
type relation uint8

const (
	less relation = iota
	lessEq
	greater
	greaterEq
	equal
)

func compare[T num.Real[T]](r relation, a, b T) bool {
	return [...]func(T, T) bool{T.Less, T.LessEq, T.Greater, T.GreaterEq, T.Equal}[r](a, b)
}
