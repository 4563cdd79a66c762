package randprog

import (
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
)

// Model returns p as a generic model.
func Model[T num.Real[T]](p *Program) func([]T) T {
	return func(x []T) T { return interpret[T](p, reals[T]{}, x) }
}

type reals[T num.Real[T]] struct{}

func (reals[T]) constant(v float64) T { return num.Const[T](v) }

func (reals[T]) operate(kind exprKind, a, b T) T {
	switch kind {
	case sum:
		return a.Add(b)
	case difference:
		return a.Sub(b)
	case product:
		return a.Mul(b)
	case quotient:
		return a.Div(b)
	case negation:
		return a.Neg()
	case sine:
		return num.Sin(a)
	case tanh:
		return num.Tanh(a)
	case root:
		return num.Sqrt(a)
	case absolute:
		return num.Abs(a)
	case smaller:
		return num.Min(a, b)
	}
	return num.Max(a, b)
}

func (reals[T]) compare(kind condKind, a, b T) bool {
	return [...]func(T) bool{a.Less, a.LessEq, a.Greater, a.GreaterEq, a.Equal, a.Equal}[kind](b) != (kind == notEqual)
}

func (r reals[T]) clause(c *cond, f *frame[T]) (holds, ok bool) { return logic.If(r.cond(c, f)), true }

func (r reals[T]) cond(c *cond, f *frame[T]) logic.Cond[T] {
	switch c.kind {
	case even:
		return logic.Bool[T](f.counter%2 == 0)
	case and:
		return logic.And(r.cond(c.left, f), r.cond(c.right, f))
	case or:
		return logic.Or(r.cond(c.left, f), r.cond(c.right, f))
	case not:
		return logic.Not(r.cond(c.left, f))
	}
	comparisons := [...]func(a, b T) logic.Cond[T]{logic.Less[T], logic.LessEq[T], logic.Greater[T], logic.GreaterEq[T], logic.Equal[T], logic.NotEqual[T]}
	return comparisons[c.kind](f.eval(c.a), f.eval(c.b))
}
