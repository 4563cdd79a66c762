package fused

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/binary16"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

// Each operation first tries the common case of recording, which inlines, and
// leaves all others to record.

func add(a, b cell, f format) cell {
	if t := a.t; t.ready(a) && t.accepts(b) {
		return t.push(a.v+b.v, a, b, 1, 1)
	}
	return record(&elementary.Add, f, round(f, a.v+b.v), a, b, 1, 1)
}

func sub(a, b cell, f format) cell {
	if t := a.t; t.ready(a) && t.accepts(b) {
		return t.push(a.v-b.v, a, b, 1, -1)
	}
	return record(&elementary.Sub, f, round(f, a.v-b.v), a, b, 1, -1)
}

func mul(a, b cell, f format) cell {
	v := float64(a.v * b.v)
	if t := a.t; t.ready(a) && t.accepts(b) {
		return t.push(v, a, b, b.v, a.v)
	}
	return record(&elementary.Mul, f, round(f, v), a, b, b.v, a.v).bent(0, 1, 0)
}

func div(a, b cell, f format) cell {
	q, divisor := a.v/b.v, b.v
	if b.t != nil {
		divisor = elem.Divisor(a.v, b.v)
	}
	inverse := 1 / divisor
	r := record(&elementary.Div, f, round(f, q), a, b, inverse, -q*inverse)
	if r.curved() && b.t != nil && math.Abs(b.v) > elem.Tame {
		inverse = math.NaN() // second partials underflow sooner
	}
	return r.bent(0, -inverse*inverse, 2*q*inverse*inverse)
}

func neg(a, _ cell, f format) cell { return record(&elementary.Mul, f, -a.v, a, cell{v: -1}, -1, 0) }

func addConst(a cell, c float64, f format) cell {
	v, t := a.v+c, a.t
	if f != format64 {
		v = round(f, binary16.Sum(a.v, c))
	}
	if t == nil || t.audit != nil {
		return record(&elementary.Add, f, v, a, cell{v: c}, 1, 0)
	}
	if t.main != nil {
		return t.main.withMark(addConst(a.bare(), c, f), a.operand().Mark)
	}
	if t.shifts++; t.shifts > t.shiftAlarm || !t.current(a.at) {
		t.pollShifts(a)
	}
	if f != format64 && math.IsInf(v, 0) {
		t.overflow = true
	}
	a.v = v
	return a
}

func mulConst(a, c cell, f format) cell {
	v := float64(a.v * c.v)
	switch t := a.t; {
	case t.ready(a):
		return t.push(v, a, c, c.v, 0)
	case f != format64:
		v = round(f, binary16.Product(a.v, c.v))
	}
	return record(&elementary.Mul, f, v, a, c, c.v, 0)
}

func apply(fn elem.Func, a, b cell, f format) cell {
	t := tapeOf(a, b)
	fresh := t != nil && t.last >= t.held && !t.valueOnly
	wantA, wantB := fresh && a.t != nil, fresh && b.t != nil
	v, da, db := elem.Linearize(fn, a.v, b.v, wantA, wantB)
	if !elem.IsWeight(fn) {
		v = round(f, v)
	}
	r := record(&fn, f, v, a, b, da, db)
	if !r.curved() {
		return r
	}
	var aa, ab, bb float64
	if wantA {
		_, aa, ab = elem.Linearize(fn.DX(), a.v, b.v, true, wantB)
	}
	if wantB {
		bb = fn.DY().DY().At(a.v, b.v)
	}
	return r.bent(aa, ab, bb)
}

// product multiplies in float64 at every precision.
func product(a, b cell) cell {
	return record(&elementary.WeightProduct, format64, a.v*b.v, a, b, b.v, a.v).bent(0, 1, 0)
}
