package fused

import (
	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/affine"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// A number with an affine.Mark points to a twin of its tape, which holds the mark and little else.
// A twin has no room, nothing to replay and nothing to recall, and its tape does not accept its
// numbers. So they miss every inlined case, and the numbers without a mark pay nothing for them.

// guard is the tape's part that follows the results of translations.
type guard struct {
	// main and mark are set in a twin, and twins in its tape, by their marks.
	main  *tape
	mark  affine.Mark
	twins []*tape
	// seeped is set once a sub-model has used a mean from outside it. Its replays must then
	// see every operand, and none may be skipped.
	seeped bool
	// resting is set while the caller looks at a finished run.
	resting bool
}

func (c cell) marked() bool { return c.t != nil && c.t.main != nil }

// bare returns c without its mark.
func (c cell) bare() cell {
	switch {
	case !c.marked():
	case c.at.index() == 0:
		c.t = nil
	default:
		c.t = c.t.main
	}
	return c
}

func (c cell) operand() affine.Operand {
	if !c.marked() {
		return affine.Operand{}
	}
	return affine.Operand{Mark: c.t.mark.Within(c.t.main.depth), Constant: c.at.index() == 0}
}

// withMark returns the bare number c with the mark m.
func (t *tape) withMark(c cell, m affine.Mark) cell {
	if m == 0 {
		return c
	}
	for len(t.twins) <= int(m) {
		t.twins = append(t.twins, nil)
	}
	if t.twins[m] == nil {
		t.twins[m] = &tape{guard: guard{main: t, mark: m}}
	}
	c.t = t.twins[m]
	c.t.second, c.t.curves = t.second, t.curves // for bent, which may follow
	t.seeped = t.seeped || m.Within(t.depth-1) != 0
	t.replaySlowly()
	return c
}

// replaySlowly turns off the inlined replay for the rest of the run. It looks only at its first
// operand, and would lose the mark of the second.
func (t *tape) replaySlowly() {
	if t.quick = 0; t.last < t.held {
		t.room = 0 // the inlined recording counts on quick to catch a replay
	}
}

// recordMarked is record where an operand has a mark.
func recordMarked(fn *elem.Func, f format, v float64, a, b cell, da, db float64) cell {
	twin := a.t
	if !a.marked() {
		twin = b.t
	}
	t, y := twin.main, record(fn, f, v, a.bare(), b.bare(), da, db)
	m, ok := affine.Follow(*fn, a.operand(), b.operand())
	if !ok {
		t.walker.Abort(walk.ErrComposed)
	}
	if y.t != nil && y.t != t { // A constant has brought the mark of another evaluation.
		return y
	}
	return t.withMark(y, m)
}

// examined returns c without its mark, for a use that needs its paths.
func (c cell) examined() cell {
	if c.operand().Mean() {
		c.t.main.claim(c)
		c.t.main.walker.Abort(walk.ErrComposed)
	}
	return c.bare()
}

// read is called before the value of a number with a strict mark is handed out. That stays harmless
// once its run is over.
func read(c cell) {
	if t := c.t.main; !t.resting && t.holds(c.bare()) {
		c.examined()
	}
}

// outlasting returns the part of the mark of a sub-model's result y that its mean inherits.
func (t *tape) outlasting(y cell) affine.Mark {
	m := y.operand().Mark.Within(t.depth - 1)
	t.seeped = t.seeped || m != 0
	return m
}

func (h handle[F]) Watch(y Number[F]) Number[F] {
	c := cell(y)
	return Number[F](h.t.withMark(c.bare(), c.operand().Mark.Join(affine.New(h.t.depth, false))))
}

func (h handle[F]) Unit() Number[F] {
	return Number[F](h.t.withMark(cell{v: 1}, affine.New(h.t.depth, true)))
}

func (h handle[F]) Watches(v Number[F]) bool { return cell(v).operand().Mean() }
