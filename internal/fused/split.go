package fused

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/walk"
)

func (t *tape) check() uint64 { return t.digest + uint64(t.last.index()) }

// answer is how a comparison at some distance came out.
type answer struct {
	distance float64
	side     bool
}

// maxAnswers bounds their memory. Later comparisons go to the walker.
const maxAnswers = 1 << 16

// catchUp tells the walker of the comparisons that were recalled.
func (t *tape) catchUp() {
	if t.depth == 0 {
		t.walker.Skip(t.asked)
	}
}

// remember notes the answer that the walker has just given.
func (t *tape) remember(distance float64, side bool) {
	switch {
	case t.depth > 0:
		return
	case t.asked < len(t.answers):
		t.answers[t.asked] = answer{distance, side}
	case t.asked < maxAnswers:
		t.answers = append(t.answers, answer{distance, side})
	}
	t.asked++
}

// relation is a walk.Op, perhaps with its operands swapped.
type relation uint8

const (
	less      = relation(walk.Less)
	lessEq    = relation(walk.LessEq)
	equal     = relation(walk.Equal)
	swapped   = 4
	greater   = less | swapped
	greaterEq = lessEq | swapped
)

func compare(a, b cell, r relation) bool {
	op := walk.Op(r &^ swapped)
	if r&swapped != 0 {
		a, b = b, a
	}
	t := a.t
	if t == nil {
		if t = b.t; t == nil {
			return op.Holds(a.truth(), b.truth())
		}
	}
	if t.main != nil || !t.accepts(a) || !t.accepts(b) {
		if a.marked() || b.marked() {
			return compare(a.examined(), b.examined(), relation(op))
		}
		t.claim(a)
		t.claim(b)
	}
	if t.watched {
		if t.ties != nil {
			return t.compareTied(op, a, b)
		}
		t.vetComparison(op, a, b)
	}
	distance := a.v - b.v
	if t.sharpness.Ratio.t != nil {
		a, b = t.stretch(a, b)
		distance = math.NaN() // which is never recalled, since a replay must stretch too
	}
	t.catchUp()
	side, s := t.walker.Compare(op, a.v, b.v, t.check())
	t.remember(distance, side)
	switch {
	case s == nil:
	case t.weighing && t.audit != nil:
		t.weigh(t.localWeight(op, a, b, side))
	case t.weighing:
		t.weigh(t.splitWeight(op, a, b, s))
	default:
		s.A, s.B, s.Mark = a.at.index(), b.at.index(), int32(t.length())
	}
	return side
}

// splitWeight records the local weight of the split s, which compares a with b.
func (t *tape) splitWeight(op walk.Op, a, b cell, s *walk.Split) cell {
	below, _ := t.walker.Below()
	weight, slope := s.Local()
	local := record(&below, format64, weight, a, b, slope, -slope)
	if local.curved() {
		c := t.walker.Curvature(op, a.v, b.v, s.Side())
		local.bent(c, -c, c)
	}
	return local
}

// branch is compare for a condition with the weights p and q. attach must follow if it splits.
func (t *tape) branch(p, q, d float64, crisp bool) (side, split bool) {
	t.catchUp()
	side, t.branched = t.walker.Branch(p, q, d, crisp, t.check())
	t.remember(math.NaN(), side)
	return side, t.branched != nil
}

// attach gives the split that branch has made its weights as numbers.
func (t *tape) attach(p, q cell, side bool) {
	switch s := t.branched; {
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
