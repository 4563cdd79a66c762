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

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/audit"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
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

// place is an index on the tape in the low half, and in the high half the run
// of the model that got there.
type place uint64

const oneRun place = 1 << 32

func (p place) index() int32 { return int32(p) }

// run returns the place before the first entry of p's run.
func (p place) run() place { return p &^ (oneRun - 1) }

// cell is a number of any precision.
type cell struct {
	v  float64
	t  *tape // nil for a constant
	at place
}

type tape struct {
	// last is the run's latest operation. While it is below held, the run is
	// replaying what the tape already holds. Recording polls at alarm.
	last, held, alarm place
	// quick and room are held and alarm where the inlined cases apply: in
	// float64, for quick outside a Probe, and for room without curves.
	// Otherwise, and in a careful run, they are 0.
	quick, room place
	digest      uint64 // of the run's values, which a replay must repeat
	floor       int32  // the run's first entry
	kept        int32  // the last entry that the next run finds on the tape
	walker      *walk.Walker
	// origin is the run of the inputs, which last for a whole walk. runs is the
	// latest run begun.
	origin, runs place

	// shifts counts the run's additions of constants, which take no entry.
	shifts, shiftAlarm int
	// answers are those to the first comparisons of the model's own current path.
	// recall is the part that a replay takes without asking the walker, and asked
	// counts the run's comparisons.
	answers, recall []answer
	asked           int

	entries []entry // at full capacity
	format  format
	limit   int
	inputs  int

	// The first depth levels are being walked. An entry's mark is the serial of
	// the level that has borrowed its adjoint.
	levels []*level
	depth  int
	marks  []uint32
	serial uint32
	// The first printed entries have fingerprints.
	prints  []fingerprint
	printed int32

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

	// watched is set if recording has more to do than push: for curves, below float64,
	// and in a careful run, which is when audit is not nil.
	watched bool
	audit   *audit.Tape
	ties    *ties // nil unless a careful run watches for them
	// overflow says that a number has been infinite below float64.
	overflow bool

	branched *walk.Split // by the latest branch
	scenario hook.Scenario
	// sharpness has the part of the current one that the walker lacks: how it moves.
	sharpness hook.Sharpness[cell]

	guard
}

// reset leaves only the inputs on the tape, with zero adjoints.
func (t *tape) reset() {
	n := t.inputs + 1
	if len(t.entries) < n {
		t.entries = make([]entry, n+min(t.limit, 64+3*n+n/4)) // most models do a little with each input
	}
	clear(t.entries[:n])
	if t.second {
		t.curves = append(t.curves[:0], make([]curve, n)...)
	}
	t.kept, t.floor, t.printed = int32(t.inputs), int32(n), 0
	t.answers, t.recall, t.asked = t.answers[:0], t.recall[:0], 0
}

// rewind starts a run of the model. Numbers of earlier runs become stale.
func (t *tape) rewind() {
	t.runs += oneRun
	t.last, t.held, t.digest = t.runs+place(t.floor-1), t.runs+place(t.kept), 0
	t.printed, t.shifts, t.shiftAlarm = min(t.printed, t.kept+1), 0, min(t.limit, 1<<12)
	if t.format == format64 && t.audit == nil {
		t.quick = t.held
	}
	t.allow(min(len(t.entries)-1-t.inputs, t.limit, int(t.kept)+1<<12))
	if t.seeped {
		t.replaySlowly()
	}
	t.walker.Rewind()
}

// allow sets the alarm for when the run has made n operations.
func (t *tape) allow(n int) {
	t.alarm, t.room = t.last.run()+place(t.inputs+n), 0
	if !t.watched {
		t.room = t.alarm
	}
}

// expire makes all numbers stale.
func (t *tape) expire() {
	t.runs += oneRun
	t.origin, t.last, t.quick, t.room, t.recall = t.runs, t.runs, 0, 0, t.recall[:0]
}

// ready reports whether t, the tape of a, can push an operation on a. The run
// must be past its replay.
func (t *tape) ready(a cell) bool { return t != nil && t.last < t.room && t.current(a.at) }

// accepts reports whether c is a constant or belongs to the current run.
func (t *tape) accepts(c cell) bool { return c.t == nil || c.t == t && t.current(c.at) }

func (t *tape) current(p place) bool { return p^t.last < oneRun || p^t.origin < oneRun }

// claim panics unless t holds c, whatever its mark.
func (t *tape) claim(c cell) {
	if !t.accepts(c) && !t.holds(c.bare()) {
		fault.Stale()
	}
}

// holds reports whether t accepts c, or c belongs to a run around the current one.
func (t *tape) holds(c cell) bool {
	if t.accepts(c) {
		return true
	}
	for _, l := range t.levels[:t.depth] {
		if c.t == t && c.at^l.outer.last < oneRun {
			return true
		}
	}
	return false
}

// push records v as a function of a and b with the partials da and db.
func (t *tape) push(v float64, a, b cell, da, db float64) cell {
	t.last++
	t.digest += math.Float64bits(v)
	e := &t.entries[uint32(t.last)]
	e.a, e.b, e.da, e.db, e.adjoint = int32(a.at), int32(b.at), da, db, 0
	return cell{v, t, t.last}
}

// tapeOf returns the tape of an operation on a and b, or nil for constants.
func tapeOf(a, b cell) *tape {
	t := a.t
	if t == nil {
		t = b.t
	}
	if t != nil && (t.main != nil || !t.accepts(a) || !t.accepts(b)) {
		if t.main != nil {
			return tapeOf(a.bare(), b.bare())
		}
		t.claim(a)
		t.claim(b)
	}
	return t
}

// record is push for v = fn(a, b), for any operands and at any point of a run.
func record(fn *elem.Func, f format, v float64, a, b cell, da, db float64) cell {
	t := a.t
	if t == nil {
		if t = b.t; t == nil {
			if v-v == 0 && a.at|b.at == 0 {
				return cell{v: v}
			}
			return tagged(*fn, v, a, b, f)
		}
	}
	if t.main != nil || !t.accepts(a) || !t.accepts(b) {
		if a.marked() || b.marked() {
			return recordMarked(fn, f, v, a, b, da, db)
		}
		t.claim(a)
		t.claim(b)
	}
	if t.last < t.held {
		t.last++
		t.digest += math.Float64bits(v)
		return cell{v, t, t.last}
	}
	if t.last >= t.alarm {
		t.grow()
	}
	if t.watched {
		t.watch(*fn, v, a, b)
	}
	return t.push(v, a, b, da, db)
}

// length counts the entries up to the run's latest.
func (t *tape) length() int { return int(t.last.index()) + 1 }

// curved reports whether c's second partials are wanted.
func (c cell) curved() bool { return c.t != nil && c.t.second }

// bent returns c after setting its second partials, if they are wanted.
func (c cell) bent(aa, ab, bb float64) cell {
	if c.curved() {
		c.t.curves[c.at.index()] = curve{aa, ab, bb}
	}
	return c
}

// grow checks the limits and makes room for more entries.
func (t *tape) grow() {
	allowed := t.walker.PollTape(t.length()-1-t.inputs, t.limit)
	t.reserve(allowed)
	t.allow(allowed)
}

// pollShifts checks the limits and the operand of a shift.
func (t *tape) pollShifts(a cell) {
	if t.claim(a); t.shifts > t.shiftAlarm {
		t.shiftAlarm = t.walker.PollTape(t.shifts-1, t.limit)
	}
}

// reserve makes room for n operations.
func (t *tape) reserve(n int) {
	if base := t.inputs + 1; base+n > len(t.entries) {
		// Room that is never written costs little, and a copy much.
		size := 4 * len(t.entries)
		if size > t.limit/2 {
			size = min(2*size, base+t.limit)
		}
		entries := make([]entry, max(base+n, size))
		copy(entries, t.entries)
		t.entries = entries
	}
}

// sweep passes the adjoints of the entries from mark on back to their operands. What it
// cannot vouch for becomes NaN; see review.
func (t *tape) sweep(mark int) {
	entries := t.entries[:t.length()]
	for k := len(entries) - 1; k >= mark; k-- {
		e := &entries[k]
		bar := e.adjoint
		// Without its sign, a float orders as its bits do, and 0 less one is the greatest.
		if size := math.Float64bits(bar) << 1; size-1 >= tameBits<<1 {
			if size != 0 {
				bar = math.NaN()
			} else if sum := e.da + e.db; sum-sum == 0 {
				continue
			}
		}
		entries[e.a].adjoint += bar * e.da
		if e.b != 0 {
			entries[e.b].adjoint += bar * e.db
		}
	}
}

// tameBits are those of elem.Tame.
const tameBits = (1023 + elem.TameExponent) << 52
