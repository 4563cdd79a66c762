package chain

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/residue"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Scaled is a derivative m·2^e. e stays 0 until a result would leave the range of T, and scaling
// by a power of two is exact, so a Scaled rounds as T does. The zero Scaled is 0.
type Scaled[T num.Real[T]] struct {
	m T
	e int
}

// Of returns v.
func Of[T num.Real[T]](v T) Scaled[T] { return Scaled[T]{m: v} }

// Value returns a as a T.
func (a Scaled[T]) Value() T { return a.at(0) }

// maxExponent is far outside the range of any T, and bounds the work of scaling.
const maxExponent = 1 << 20

// at returns a divided by 2^e.
func (a Scaled[T]) at(e int) T {
	for left := max(-maxExponent, min(a.e-e, maxExponent)); left != 0; {
		step := max(-1000, min(left, 1000))
		a.m, left = a.m.MulConst(math.Ldexp(1, step)), left-step
	}
	return a.m
}

// normal returns a with an m near 1.
func (a Scaled[T]) normal() Scaled[T] {
	_, e := math.Frexp(a.m.Float64())
	return Scaled[T]{a.at(a.e + e), a.e + e}
}

// fits reports whether v is finite, and surely large enough to have all the digits of its type.
func fits[T num.Real[T]](v T) bool {
	size := math.Abs(v.Float64())
	return size <= math.MaxFloat64 && (size >= 0x1p-14 || size > 0 && num.Const[T](size*0x1p-53).Float64() != 0)
}

// Add returns a+b.
func (a Scaled[T]) Add(b Scaled[T]) Scaled[T] {
	if a.e == b.e {
		if sum := a.m.Add(b.m); !math.IsInf(sum.Float64(), 0) {
			return Scaled[T]{sum, a.e}
		}
	}
	a, b = a.normal(), b.normal()
	e := a.e
	if a.m.Float64() == 0 || b.e > e && b.m.Float64() != 0 {
		e = b.e
	}
	return Scaled[T]{a.at(e).Add(b.at(e)), e}
}

// Times returns a·p. A zero times an infinity is NaN.
func (a Scaled[T]) Times(p Partial[T]) Scaled[T] {
	if p.factor != 0 {
		return a.Scale(p.factor)
	}
	return a.Mul(p.scaled)
}

// Neg returns -a.
func (a Scaled[T]) Neg() Scaled[T] { return Scaled[T]{a.m.Neg(), a.e} }

// Scale returns a·c.
func (a Scaled[T]) Scale(c float64) Scaled[T] {
	if c == 1 {
		return a
	}
	if m := a.m.MulConst(c); fits(m) || a.m.Float64() == 0 {
		return Scaled[T]{m, a.e}
	}
	fraction, e := math.Frexp(c)
	a = a.normal()
	return Scaled[T]{a.m.MulConst(fraction), a.e + e}
}

// Mul returns a·b.
func (a Scaled[T]) Mul(b Scaled[T]) Scaled[T] {
	if m := a.m.Mul(b.m); fits(m) || a.m.Float64() == 0 || b.m.Float64() == 0 {
		return Scaled[T]{m, a.e + b.e}
	}
	a, b = a.normal(), b.normal()
	return Scaled[T]{a.m.Mul(b.m), a.e + b.e}
}

func (a Scaled[T]) over(divisor T) Scaled[T] {
	if m := a.m.Div(divisor); fits(m) || a.m.Float64() == 0 {
		return Scaled[T]{m, a.e}
	}
	a, b := a.normal(), Of(divisor).normal()
	return Scaled[T]{a.m.Div(b.m), a.e - b.e}
}

// AppendKey appends bytes that two Scaled share only if they are equal, with all their derivatives.
func (a *Scaled[T]) AppendKey(key []byte) []byte {
	return hook.AppendFloat(hook.AppendKey(key, &a.m), float64(a.e))
}

// Partial is a factor of the chain rule. One that is a float64 is not rounded to T.
type Partial[T num.Real[T]] struct {
	scaled Scaled[T] // unless there is a factor
	factor float64
}

// Residue returns p exactly if it is a float64, and else a digest of it with its derivatives.
func (p *Partial[T]) Residue() residue.Residue {
	if p.factor != 0 {
		return residue.Of(p.factor)
	}
	if isConstant(p.scaled.m) {
		return residue.Of(p.scaled.m.Float64()).Shift(p.scaled.e)
	}
	var r residue.Residue
	for _, b := range p.scaled.AppendKey(nil) {
		r = residue.Random(uint64(r) + uint64(b))
	}
	return r
}
