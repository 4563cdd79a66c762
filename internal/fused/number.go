package fused

import (
	"unsafe"

	"github.com/x448/float16"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/half"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/walk"
	"github.com/smoothad/smooth/num"
)

// Number is the fused num.Real. Its value is rounded to F after every operation.
type Number[F num.Float] struct{ c cell }

// The sizes tell the formats apart at compile time, named types included.
const (
	sizeOf16 = 2
	sizeOf32 = 4
	sizeOf64 = 8
)

// narrow rounds v to the format of the given size, which is not float64's.
func narrow(size uintptr, v float64) float64 {
	if size == sizeOf32 {
		return float64(float32(v))
	}
	return half.Round(v)
}

// widen converts an input exactly.
func widen[F num.Float](x F) float64 {
	if unsafe.Sizeof(x) == sizeOf16 {
		return float64(float16.Frombits(uint16(x)).Float32())
	}
	return float64(x)
}

// Narrow returns the F nearest to v.
func Narrow[F num.Float](v float64) F {
	if unsafe.Sizeof(F(0)) == sizeOf16 {
		return F(half.FromFloat64(v))
	}
	return F(v)
}

func epsilon[F num.Float]() float64 {
	switch unsafe.Sizeof(F(0)) {
	case sizeOf16:
		return 0x1p-10
	case sizeOf32:
		return 0x1p-23
	}
	return 0x1p-52
}

// Each operation below spells out its replay, the case that dominates a walk,
// because a shared function would be too large to inline.

// Add returns a + b.
func (a Number[F]) Add(b Number[F]) Number[F] {
	v := a.c.v + b.c.v
	if size := unsafe.Sizeof(F(0)); size != sizeOf64 {
		v = narrow(size, v)
	}
	if t := a.c.t; t.replaying(a.c) && t.owns(b.c) {
		return Number[F]{t.next(v)}
	}
	return Number[F]{record(v, a.c, b.c, 1, 1)}
}

// Sub returns a - b.
func (a Number[F]) Sub(b Number[F]) Number[F] {
	v := a.c.v - b.c.v
	if size := unsafe.Sizeof(F(0)); size != sizeOf64 {
		v = narrow(size, v)
	}
	if t := a.c.t; t.replaying(a.c) && t.owns(b.c) {
		return Number[F]{t.next(v)}
	}
	return Number[F]{record(v, a.c, b.c, 1, -1)}
}

// Mul returns a * b.
func (a Number[F]) Mul(b Number[F]) Number[F] {
	v := float64(a.c.v * b.c.v)
	if size := unsafe.Sizeof(F(0)); size != sizeOf64 {
		v = narrow(size, v)
	}
	if t := a.c.t; t.replaying(a.c) && t.owns(b.c) {
		return Number[F]{t.next(v)}
	}
	r := record(v, a.c, b.c, b.c.v, a.c.v)
	if r.curved() {
		r.bend(0, 1, 0)
	}
	return Number[F]{r}
}

// Div returns a / b.
func (a Number[F]) Div(b Number[F]) Number[F] {
	q := a.c.v / b.c.v
	v := q
	if size := unsafe.Sizeof(F(0)); size != sizeOf64 {
		v = narrow(size, v)
	}
	if t := a.c.t; t.replaying(a.c) && t.owns(b.c) {
		return Number[F]{t.next(v)}
	}
	inverse := 1 / b.c.v
	r := record(v, a.c, b.c, inverse, -q*inverse)
	if r.curved() {
		r.bend(0, -inverse*inverse, 2*q*inverse*inverse)
	}
	return Number[F]{r}
}

// Neg returns -a.
func (a Number[F]) Neg() Number[F] { return Number[F]{record(-a.c.v, a.c, cell{}, -1, 0)} }

// AddConst returns a + c.
func (a Number[F]) AddConst(c float64) Number[F] {
	v := a.c.v + c
	if size := unsafe.Sizeof(F(0)); size != sizeOf64 {
		v = narrow(size, half.Sum(a.c.v, c))
	}
	if t := a.c.t; t == nil {
		return Number[F]{cell{v: v}}
	} else if t.replaying(a.c) {
		return Number[F]{t.next(v)}
	}
	return Number[F]{record(v, a.c, cell{}, 1, 0)}
}

// MulConst returns a * c.
func (a Number[F]) MulConst(c float64) Number[F] {
	v := float64(a.c.v * c)
	if size := unsafe.Sizeof(F(0)); size != sizeOf64 {
		v = narrow(size, half.Product(a.c.v, c))
	}
	if t := a.c.t; t.replaying(a.c) {
		return Number[F]{t.next(v)}
	}
	return Number[F]{record(v, a.c, cell{}, c, 0)}
}

// Apply returns f(a, b).
func (a Number[F]) Apply(f num.Func, b Number[F]) Number[F] {
	return Number[F]{apply(f, a.c, b.c, unsafe.Sizeof(F(0)))}
}

func apply(f elem.Func, a, b cell, size uintptr) cell {
	t := tapeOf(a, b)
	fresh := t != nil && t.n == len(t.entries) && !t.valueOnly
	wantA, wantB := fresh && a.t != nil, fresh && b.t != nil
	v, da, db := elem.Linearize(f, a.v, b.v, wantA, wantB)
	if size != sizeOf64 && !elem.IsWeight(f) {
		v = narrow(size, v)
	}
	r := record(v, a, b, da, db)
	if r.curved() {
		var aa, ab, bb float64
		if wantA {
			_, aa, ab = elem.Linearize(f.DX(), a.v, b.v, true, wantB)
		}
		if wantB {
			bb = f.DY().DY().At(a.v, b.v)
		}
		r.bend(aa, ab, bb)
	}
	return r
}

// Less answers a < b for the current path.
func (a Number[F]) Less(b Number[F]) bool { return compare(walk.Less, a.c, b.c) }

// LessEq answers a <= b for the current path.
func (a Number[F]) LessEq(b Number[F]) bool { return compare(walk.LessEq, a.c, b.c) }

// Greater answers a > b for the current path.
func (a Number[F]) Greater(b Number[F]) bool { return compare(walk.Less, b.c, a.c) }

// GreaterEq answers a >= b for the current path.
func (a Number[F]) GreaterEq(b Number[F]) bool { return compare(walk.LessEq, b.c, a.c) }

// Equal answers a == b for the current path. True weighs at most 1/4.
func (a Number[F]) Equal(b Number[F]) bool { return compare(walk.Equal, a.c, b.c) }

// Float64 returns the bare value.
func (a Number[F]) Float64() float64 { return a.c.v }

// Smoother returns the walk that a belongs to, or nil for a constant.
func (a Number[F]) Smoother() num.Smoother[Number[F]] {
	t := tapeOf(a.c, cell{})
	if t == nil {
		return nil
	}
	return hook.Handle[Number[F], handle[F]]{W: handle[F]{t}}
}

// handle is the tape as the hook.Walk of Number[F].
type handle[F num.Float] struct{ t *tape }

func (h handle[F]) Below() (elem.Func, bool) { return h.t.walker.Below() }

func (h handle[F]) Branch(p, q Number[F], crisp bool) bool { return h.t.branch(p.c, q.c, crisp) }
