// Package merge runs a loop of a translated model over all its paths at once, on any number type.
//
// A turn is walked as a sub-model, once from each state. Paths that end it with equal states, values
// and derivatives both, go on as one with the sum of their weights. A number in which all that follows
// is linear is no part of the state: the merged path has its mean, given the state. When all have left
// the loop, the walk around it splits among the states in which they left.
package merge

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// mostUnmerged is the most states that a turn may leave without merging any. A state that
// remembers the last twelve turns starts so.
const mostUnmerged = 1 << 12

// Loop is one run of a loop, from its first turn to its exit.
type Loop[T num.Real[T]] struct {
	walk    hook.Walk[T]
	plan    *hook.Plan
	weights elementary.Weights[T]
	where   string
	visit   func(*State[T])
	state   State[T]
	start   layout[T]
	turns   int

	// now are the states before the turn, and next those after it.
	now, next population[T]
	exits     *exits[T]
	key       []byte
	// memo keeps the exits for replays of the run, which resume ends.
	memo   *any
	resume func()
	// replaying is set in such a replay. steps and repeated are the plan's at the start.
	replaying       bool
	steps, repeated int

	body func() Way
	from *member[T]
	way  Way
	// paths counts those of the turn from one state. If its walk starts again, the first taken of them are known.
	paths, taken int
}

// New returns the loop at a line, which is "" for a whole model. visit lists its state, once that is about to change.
func New[T num.Real[T]](w hook.Walk[T], where string, visit func(*State[T])) *Loop[T] {
	// Only a precision below float64 needs the slower arithmetic of weights.
	weights := elementary.Weights[T]{Wide: num.Const[T](1).AddConst(0x1p-52).Float64() != 1}
	return &Loop[T]{walk: w, plan: w.Plan(), weights: weights, where: where, visit: visit}
}

// Again reports whether the current turn is not the first.
func (l *Loop[T]) Again() bool { return l.turns > 1 }

func (l *Loop[T]) begin() {
	s := &l.state
	s.means, s.index, s.made = !l.plan.Composed, map[unsafe.Pointer]int{}, map[unsafe.Pointer]int{}
	l.visit(s)
	l.start = s.layout
	l.checkState()
	l.memo, l.replaying, l.resume = l.walk.Pause()
	l.steps, l.repeated = l.plan.Steps, l.plan.Repeated
	if l.exits, _ = (*l.memo).(*exits[T]); l.exits == nil {
		l.exits = &exits[T]{lasting: true}
		l.now.save(num.Const[T](1), Again, &l.start, nil)
	}
}

// Turn takes each state through the body, and reports whether any is still in the loop.
func (l *Loop[T]) Turn(body func() Way) bool {
	if l.turns++; l.turns == 1 {
		l.begin()
	} else if l.turns > walk.DefaultMaxComparisons {
		l.giveUp("it does not end")
	}
	l.body, l.plan.Steps = body, l.plan.Steps+len(l.now.members)
	ended := false
	defer func() {
		if !ended {
			l.describe()
		}
	}()
	merges, most := l.plan.Merges, min(l.plan.Patience, l.walk.MaxStates())
	for i := range l.now.members {
		l.from, l.taken = &l.now.members[i], 0
		l.walk.Explore(l.from.weight.Float64(), (*turn[T])(l))
		if n := len(l.next.members); n > most || n > mostUnmerged && l.plan.Merges == merges {
			l.blame(&l.next)
		} else if len(l.exits.members) > l.plan.Patience {
			l.blame(&l.exits.population)
		}
	}
	l.now, l.next = l.next, l.now
	l.next.clear()
	ended = true
	return len(l.now.members) > 0
}

// turn is the hook.Sub of one turn from one state.
type turn[T num.Real[T]] Loop[T]

func (t *turn[T]) Start() { t.paths = 0 }

func (t *turn[T]) Run() (nothing T) {
	t.now.restore(t.from, t.from.cells)
	t.way = t.body()
	return nothing
}

func (t *turn[T]) Collect(weight T) {
	if t.paths++; t.paths > t.plan.Patience {
		t.walk.Abort(walk.Unmerged(""))
	} else if t.paths > t.taken {
		t.taken = t.paths
		(*Loop[T])(t).arrive(t.weights.Mul(t.from.weight, weight), t.way)
	}
}

// arrive adds the present state to those after the turn, or to the exits.
func (l *Loop[T]) arrive(weight T, way Way) {
	cells := &l.start
	l.key = append(l.key[:0], byte(way))
	if cells.others != nil {
		cells = l.state.current(cells, way)
		l.checkState()
		l.key = append(binary.AppendUvarint(l.key, uint64(len(l.state.shape))), l.state.shape...)
		if way != Again && slices.ContainsFunc(cells.others, func(c otherCell) bool { return c.counts(way, -1) && !c.lasts() }) {
			l.exits.lasting = false
		}
	}
	if l.key = cells.appendKey(l.key, way, -1); way != Again {
		l.exits.admit(l.weights, weight, way, cells, l.key)
	} else if l.next.admit(l.weights, weight, way, cells, l.key) {
		l.plan.Merges++
	}
}

// Leave ends the loop for the states that are still in it. It then takes one of the
// states in which the loop was left, as a split of the walk, and returns its exit.
func (l *Loop[T]) Leave() Way {
	if l.turns == 0 {
		return Done
	}
	for i := range l.now.members {
		m := &l.now.members[i]
		l.now.restore(m, m.cells)
		l.arrive(m.weight, Done)
	}
	if l.replaying {
		if l.plan.Repeated = l.repeated + l.plan.Steps - l.steps; l.plan.Repeated > l.plan.MostRepeated {
			l.giveUp("it would have to be run again for each of too many paths after it")
		}
	}
	e := l.exits
	if e.weigh(l.weights); e.lasting {
		*l.memo = e
	}
	l.resume()
	m := &e.members[e.choose(l.walk)]
	cells := l.start.adopt(m.cells)
	e.restore(m, cells)
	l.state.relink(cells)
	return m.way
}
