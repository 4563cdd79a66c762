package fused

import (
	"github.com/smoothad/smooth/internal/walk"
)

func (t *tape) check() uint64 { return t.digest + uint64(t.last.index()) }

// compare handles only the usual case of a replay, so that it spills nothing.
func compare(op walk.Op, a, b cell) bool {
	t := a.t
	if t == nil {
		t = b.t
	}
	if t != nil && t.last <= t.quick {
		if s := t.walker.Recall(a.v-b.v, t.check()); s != nil {
			return s.Side()
		}
	}
	return t.compare(op, a, b)
}

func (t *tape) compare(op walk.Op, a, b cell) bool {
	if t == nil {
		return op.Holds(a.v, b.v)
	}
	if !t.accepts(a) || !t.accepts(b) {
		t.claim(a)
		t.claim(b)
	}
	side, s := t.walker.Compare(op, a.v, b.v, t.check())
	switch {
	case s == nil:
	case t.weighing:
		weight, slope := s.Local()
		local := record(weight, a, b, slope, -slope)
		if local.curved() {
			c := t.walker.Curvature(op, a.v, b.v, side)
			local.bent(c, -c, c)
		}
		t.weigh(local)
	default:
		s.A, s.B, s.Mark = a.at.index(), b.at.index(), int32(t.length())
	}
	return side
}

// branch is compare for a clause with the weights p and q.
func (t *tape) branch(p, q cell, crisp bool) bool {
	t.claim(p)
	side, s := t.walker.Branch(p.v, q.v, crisp, t.check())
	switch {
	case s == nil:
	case t.weighing && side:
		t.weigh(p)
	case t.weighing:
		t.weigh(q)
	case p.v <= q.v:
		s.A, s.B, s.Mark = p.at.index(), 0, int32(t.length())
	default:
		// q falls as p rises, and the smaller has the more accurate derivative.
		s.A, s.B, s.Mark = 0, q.at.index(), int32(t.length())
	}
	return side
}

// weigh multiplies the path's weight by a local one.
func (t *tape) weigh(local cell) {
	if t.frozen {
		local = cell{v: local.v}
	}
	if t.weight == (cell{v: 1}) {
		t.weight = local
	} else {
		t.weight = product(t.weight, local)
	}
}

// backUp takes the result y of a path, at index i, and backs up to the deepest
// open split, which it flips and returns. If there is none, the walk is over:
// y has become the smoothed value, and the inputs' adjoints its gradient.
func (t *tape) backUp(y float64, i int32) (float64, *walk.Split) {
	w, entries := t.walker, t.entries
	entries[i].adjoint += w.Weight
	for depth := len(w.Splits) - 1; depth >= 0; depth-- {
		s := &w.Splits[depth]
		switch {
		case s.Pinned:
		case !s.Flipped:
			s.Mean = y
			t.retreat(int(s.Mark))
			w.Flip(depth)
			return y, s
		default:
			if !t.frozen {
				bar := s.Before * s.Slope * (s.Mean - y)
				entries[s.A].adjoint += bar
				entries[s.B].adjoint -= bar
			}
			y = s.Own*s.Mean + s.Other*y
		}
	}
	t.retreat(int(t.floor))
	return y, nil
}

// retreat sweeps the entries from mark on and removes them.
func (t *tape) retreat(mark int) {
	if !t.valueOnly {
		t.sweep(mark)
	}
	t.kept = int32(mark - 1)
}
