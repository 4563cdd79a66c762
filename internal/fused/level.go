package fused

import (
	"slices"

	"github.com/smoothad/smooth/internal/engine/walk"
)

// level is the walk of a sub-model, on the end of the tape. Its sweeps leave the
// sub-model's gradient in the adjoints of the earlier entries that it used. It
// borrows those adjoints, and at the end replaces its own entries by that
// gradient, so the tape never holds more than one of its paths.
type level struct {
	walker walk.Walker
	outer  runState
	base   int32 // the first entry of its own
	loans  []loan
	serial uint32
	recall int // the length that the outer run had
	spent  int // by generated code, at its start

	// A sampled level runs twice, and each run is the other's baseline.
	first  Num
	splits int // of the first run, or -1 before its end

	collapser
	explorer
	_ padding
}

// runState is the part of the tape that a level sets aside. Embedding it there
// would put Number's methods over the budget for inlining.
type runState struct {
	last, held, alarm, quick, room place
	digest                         uint64
	floor, kept                    int32
	walker                         *walk.Walker
}

// loan is an earlier entry with what its adjoint and mark held.
type loan struct {
	index   int32
	mark    uint32
	adjoint float64
}

// enter starts a level after the entry last.
func (t *tape) enter(last int32, weight float64, sampled bool) *level {
	if t.depth == len(t.levels) {
		t.levels = append(t.levels, new(level))
	}
	l := t.levels[t.depth]
	t.depth++
	t.serial++
	l.outer = runState{t.last, t.held, t.alarm, t.quick, t.room, t.digest, t.floor, t.kept, t.walker}
	l.base, l.loans, l.serial, l.splits = last+1, l.loans[:0], t.serial, -1
	l.walker.Enter(t.walker, weight, sampled)
	l.recall, t.recall = len(t.recall), t.recall[:0]
	t.walker, t.kept, t.floor = &l.walker, last, l.base
	return l
}

// exit ends the innermost level, well or not, and gives back what it borrowed.
func (t *tape) exit() {
	t.depth--
	l := t.levels[t.depth]
	t.repay(l)
	t.recall = t.recall[:l.recall]
	o := &l.outer
	t.last, t.held, t.alarm, t.quick, t.room = o.last, o.held, o.alarm, o.quick, o.room
	t.digest, t.floor, t.kept, t.walker, t.printed = o.digest, o.floor, o.kept, o.walker, min(t.printed, l.base)
}

func (t *tape) borrow(l *level, i int32) {
	if i == 0 || i >= l.base {
		return
	}
	if int(i) >= len(t.marks) {
		t.marks = append(t.marks, make([]uint32, max(int(l.base), 1+t.inputs)-len(t.marks))...)
	}
	if t.marks[i] != l.serial {
		l.loans = append(l.loans, loan{i, t.marks[i], t.entries[i].adjoint})
		t.marks[i], t.entries[i].adjoint = l.serial, 0
	}
}

func (t *tape) repay(l *level) {
	for _, loan := range l.loans {
		t.marks[loan.index], t.entries[loan.index].adjoint = loan.mark, loan.adjoint
	}
	l.loans = l.loans[:0]
}

// arrive ends a path of l at y. It returns the split to go on from, or the mean
// if done. A sampled level that is not done goes on from its start.
func (t *tape) arrive(l *level, y Num) (mean float64, s *walk.Split, done bool) {
	w := &l.walker
	w.Arrive(y.V)
	if w.Sampling && l.splits < 0 {
		l.first, l.splits = y, len(w.Splits)
		return 0, nil, false
	}
	t.borrow(l, y.I)
	for k := t.kept + 1; k <= t.last.index(); k++ {
		t.borrow(l, t.entries[k].a)
		t.borrow(l, t.entries[k].b)
	}
	for k := range slices.Backward(w.Splits) {
		s := &w.Splits[k]
		if s.Flipped && !s.Pinned && !w.Sampling {
			break // the last path had the rest
		}
		if !s.Pinned {
			t.borrow(l, s.A)
			t.borrow(l, s.B)
		}
	}
	if !w.Sampling {
		mean, s = t.backUp(y.V, y.I)
		return mean, s, s == nil
	}
	t.borrow(l, l.first.I)
	t.seed(l.first, 0.5, w.Splits[:l.splits], y.V, nil)
	t.seed(y, 0.5, w.Splits[l.splits:], l.first.V, nil)
	t.retreat(int(l.base))
	return (y.V + l.first.V) / 2, nil, true
}

// condense writes the finished level's gradient from the entry first on, and
// returns the index of the last. It writes at least one if first is l.base.
func (t *tape) condense(l *level, first int32) int32 {
	last := first - 1
	t.reserve(int(first) + len(l.loans) - t.inputs)
	t.entries[l.base] = entry{}
	for _, loan := range l.loans {
		partial := t.entries[loan.index].adjoint
		switch e := &t.entries[last]; {
		case partial == 0 || t.valueOnly:
		case last < first:
			last++
			t.entries[last] = entry{a: loan.index, da: partial}
		case e.b == 0:
			e.b, e.db = loan.index, partial
		default:
			last++
			t.entries[last] = entry{a: last - 1, da: 1, b: loan.index, db: partial}
		}
	}
	return max(last, l.base)
}
