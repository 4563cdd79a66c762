package fused

import (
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
	return record(round(f, a.v+b.v), a, b, 1, 1)
}

func sub(a, b cell, f format) cell {
	if t := a.t; t.ready(a) && t.accepts(b) {
		return t.push(a.v-b.v, a, b, 1, -1)
	}
	return record(round(f, a.v-b.v), a, b, 1, -1)
}

func mul(a, b cell, f format) cell {
	v := float64(a.v * b.v)
	if t := a.t; t.ready(a) && t.accepts(b) {
		return t.push(v, a, b, b.v, a.v)
	}
	return record(round(f, v), a, b, b.v, a.v).bent(0, 1, 0)
}

func div(a, b cell, f format) cell {
	q, inverse := a.v/b.v, 1/b.v
	return record(round(f, q), a, b, inverse, -q*inverse).bent(0, -inverse*inverse, 2*q*inverse*inverse)
}

func neg(a, b cell, _ format) cell { return record(-a.v, a, b, -1, 0) }

func addConst(a cell, c float64, f format) cell {
	if f == format64 {
		a.v += c
	} else {
		a.v = round(f, binary16.Sum(a.v, c))
	}
	if t := a.t; t != nil {
		if t.shifts++; t.shifts > t.shiftAlarm || !t.current(a.at) {
			t.pollShifts(a)
		}
	}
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
	return record(v, a, c, c.v, 0)
}

func apply(fn elem.Func, a, b cell, f format) cell {
	t := tapeOf(a, b)
	fresh := t != nil && t.last >= t.held && !t.valueOnly
	wantA, wantB := fresh && a.t != nil, fresh && b.t != nil
	v, da, db := elem.Linearize(fn, a.v, b.v, wantA, wantB)
	if !elem.IsWeight(fn) {
		v = round(f, v)
	}
	r := record(v, a, b, da, db)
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
func product(a, b cell) cell { return record(elementary.Times(a.v, b.v), a, b, b.v, a.v).bent(0, 1, 0) }
