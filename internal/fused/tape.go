// Package fused is the engine behind the root package: smoothing and reverse
// mode in one number type, with one tape that follows the walk.
//
// Three things make it fast. Weights stay off the tape: on leaving a split
// whose sides have the means A and B, the mean is p·A + q·B and the distance's
// adjoint grows by w·p'·(A-B). The tape is swept back only as far as the split
// that flips next. And a replay recomputes the values of the shared prefix
// without recording it again.
package fused

import (
	"math"
	"math/bits"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/fault"
	"github.com/smoothad/smooth/internal/walk"
)

// entry is an operation with its operands' indices and partials. Entry 0 stands
// for every constant, and the inputs follow it.
type entry struct {
	a, b    int32
	da, db  float64
	adjoint float64
}

// curve holds an entry's second partials.
type curve struct{ aa, ab, bb float64 }

// cell is a number of any precision.
type cell struct {
	v     float64
	t     *tape // nil for a constant
	i     int32
	epoch uint32 // the run of the model that made it
}

type tape struct {
	entries []entry
	// n is the index of the run's next operation. While it is below
	// len(entries), the run is replaying what the tape already holds.
	n      int
	epoch  uint32
	digest uint64 // of the run's values, which a replay must repeat
	alarm  int    // the length at which to poll
	limit  int
	inputs int
	walker *walk.Walker

	// second is set for a Hessian; curves then runs parallel to entries.
	second bool
	curves []curve
	// weighing is set when the path's weight is wanted as a number on the tape.
	weighing bool
	weight   cell
	// frozen treats weights as constants, for the mean gradient.
	frozen bool
	// valueOnly is set when no derivative will be asked for.
	valueOnly bool
}

// reset leaves only the inputs on the tape, with zero adjoints.
func (t *tape) reset() {
	n := t.inputs + 1
	if cap(t.entries) < n {
		t.entries = make([]entry, n, n+64)
	}
	t.entries = t.entries[:n]
	clear(t.entries)
	if t.second {
		t.curves = append(t.curves[:0], make([]curve, n)...)
	}
	t.alarm = min(cap(t.entries), n+min(t.limit, 1<<12))
}

// rewind starts a run of the model. Numbers of earlier runs become stale.
func (t *tape) rewind() {
	t.n, t.digest, t.weight = t.inputs+1, 0, cell{v: 1}
	t.epoch++
	t.walker.Rewind()
}

// owns reports whether c belongs to the current run.
func (t *tape) owns(c cell) bool { return c.t == t && c.epoch == t.epoch }

// claim panics unless c is a constant or belongs to the current run.
func (t *tape) claim(c cell) {
	if c.t != nil && !t.owns(c) {
		fault.Stale()
	}
}

// replaying reports whether t holds the next operation already, and its
// operand a is sound.
func (t *tape) replaying(a cell) bool { return t != nil && t.n < len(t.entries) && a.epoch == t.epoch }

// next returns v as the result of the run's next operation.
func (t *tape) next(v float64) cell {
	t.digest = bits.RotateLeft64(t.digest, 5) ^ math.Float64bits(v)
	t.n++
	return cell{v, t, int32(t.n - 1), t.epoch}
}

// tapeOf returns the tape of an operation on a and b, or nil for constants.
func tapeOf(a, b cell) *tape {
	t := a.t
	if t == nil {
		t = b.t
	}
	t.claim(a)
	t.claim(b)
	return t
}

// record returns v as a function of a and b with the partials da and db.
func record(v float64, a, b cell, da, db float64) cell {
	t := a.t
	if t == nil {
		if t = b.t; t == nil {
			return cell{v: v}
		}
	}
	t.claim(a)
	t.claim(b)
	if t.n == len(t.entries) {
		if t.n >= t.alarm {
			t.grow()
		}
		t.entries = append(t.entries, entry{a: a.i, b: b.i, da: da, db: db})
		if t.second {
			t.curves = append(t.curves[:t.n], curve{})
		}
	}
	return t.next(v)
}

// curved reports whether c's second partials are wanted.
func (c cell) curved() bool { return c.t != nil && c.t.second }

// bend sets the second partials of c, which is curved.
func (c cell) bend(aa, ab, bb float64) { c.t.curves[c.i] = curve{aa, ab, bb} }

// grow checks the limits and makes room for more entries.
func (t *tape) grow() {
	n, base := len(t.entries), t.inputs+1
	t.alarm = base + t.walker.PollTape(n-base, t.limit)
	if t.alarm > cap(t.entries) {
		// Doubling leaves far less garbage than append does on a long tape.
		t.entries = append(make([]entry, 0, max(t.alarm, min(2*n, base+t.limit))), t.entries...)
	}
}

// sweep passes the adjoints of the entries from mark on back to their operands.
func (t *tape) sweep(mark int) {
	entries := t.entries
	for k := len(entries) - 1; k >= mark; k-- {
		e := &entries[k]
		bar := e.adjoint
		switch {
		case bar == 0:
		case bar-bar == 0: // finite
			entries[e.a].adjoint += bar * e.da
			if e.b != 0 {
				entries[e.b].adjoint += bar * e.db
			}
		default:
			entries[e.a].adjoint += elem.Times(bar, e.da)
			entries[e.b].adjoint += elem.Times(bar, e.db)
		}
	}
}
