// Package merge runs a loop of a translated model over all its paths at once, on any number type.
//
// A turn is walked as a sub-model, once from each state. Paths that end it with equal states, values
// and derivatives both, go on as one with the sum of their weights. A number in which all that follows
// is linear is no part of the state: the merged path has its mean, given the state. When all have left
// the loop, the walk around it splits among the states in which they left.
package merge

import (
	"encoding/binary"
	"fmt"
	"hash/maphash"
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

// mostRepeated bounds the steps of replays that find no memo, to some seconds' work.
const mostRepeated = 1 << 22

// Loop is one run of a loop, from its first turn to its exit.
type Loop[T num.Real[T]] struct {
	walk    hook.Walk[T]
	plan    *hook.Plan
	weights elementary.Weights[T]
	seed    maphash.Seed
	where   string
	visit   func(*State[T])
	state   State[T]
	start   layout[T]
	turns   int

	// now are the states before the turn, paths the ends of its paths from one of them, and next the states after it.
	now, next, paths population[T]
	exits            *exits[T]
	// memo keeps the exits for replays of the run, which resume ends.
	memo   *any
	resume func()
	// replaying is set in such a replay. steps and repeated are the plan's at the start.
	replaying       bool
	steps, repeated int

	body func() Way
	from int
	way  Way
}

// New returns the loop at a line. visit lists its state, once that is about to change.
func New[T num.Real[T]](w hook.Walk[T], where string, visit func(*State[T])) *Loop[T] {
	return &Loop[T]{walk: w, plan: w.Plan(), weights: elementary.WeightsOf[T](), seed: maphash.MakeSeed(), where: where, visit: visit}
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
		l.now.save(num.Const[T](1), Again, &l.start)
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
	merges, most := l.plan.Merges, min(l.plan.Patience, l.walk.MaxStates())
	for l.from = range l.now.members {
		reached := l.now.members[l.from].weight
		l.walk.Explore(reached.Float64(), (*turn[T])(l))
		for i := range l.paths.members {
			m := &l.paths.members[i]
			if len(l.paths.members) == 1 {
				m.weight = reached
			} else {
				m.weight = l.weights.Mul(reached, m.weight)
			}
			if m.way != Again {
				l.exits.admit(l.seed, l.weights, &l.paths, i)
			} else if l.next.admit(l.seed, l.weights, &l.paths, i) {
				l.plan.Merges++
			}
		}
		if n := len(l.next.members); n > most || n > mostUnmerged && l.plan.Merges == merges {
			l.blame(&l.next)
		} else if len(l.exits.members) > l.plan.Patience {
			l.blame(&l.exits.population)
		}
	}
	l.now, l.next = l.next, l.now
	l.next.clear()
	return len(l.now.members) > 0
}

// turn is the hook.Sub of one turn from one state.
type turn[T num.Real[T]] Loop[T]

func (t *turn[T]) Start() { t.paths.clear() }

func (t *turn[T]) Run() (nothing T) {
	t.now.restore(t.from, t.now.members[t.from].cells)
	t.way = t.body()
	return nothing
}

func (t *turn[T]) Collect(weight T) {
	if len(t.paths.members) >= t.plan.Patience {
		t.walk.Abort(walk.Unmerged(""))
	}
	(*Loop[T])(t).arrive(weight, t.way)
}

// arrive adds the present state to paths.
func (l *Loop[T]) arrive(weight T, way Way) {
	cells, p := &l.start, &l.paths
	p.keys = append(p.keys, byte(way))
	if cells.others != nil {
		cells = l.state.current(cells, way)
		l.checkState()
		p.keys = append(binary.AppendUvarint(p.keys, uint64(len(l.state.shape))), l.state.shape...)
		if way != Again && slices.ContainsFunc(cells.others, func(c otherCell) bool { return c.counts(way, -1) && !c.lasts() }) {
			l.exits.lasting = false
		}
	}
	p.keys = cells.appendKey(p.keys, way, -1)
	p.save(weight, way, cells)
}

// Leave ends the loop for the states that are still in it. It then takes one of the
// states in which the loop was left, as a split of the walk, and returns its exit.
func (l *Loop[T]) Leave() Way {
	if l.turns == 0 {
		return Done
	}
	for i, m := range l.now.members {
		l.now.restore(i, m.cells)
		l.paths.clear()
		l.arrive(m.weight, Done)
		l.exits.admit(l.seed, l.weights, &l.paths, 0)
	}
	if l.replaying {
		if l.plan.Repeated = l.repeated + l.plan.Steps - l.steps; l.plan.Repeated > min(l.plan.Patience, mostRepeated) {
			l.giveUp("it would have to be run again for each of too many paths after it")
		}
	}
	e := l.exits
	if e.weigh(l.weights); e.lasting {
		*l.memo = e
	}
	l.resume()
	i := e.choose(l.walk)
	if cells := e.members[i].cells; e.lasting {
		e.restore(i, &l.start)
	} else {
		e.restore(i, cells)
	}
	return e.members[i].way
}

func (l *Loop[T]) checkState() {
	if name := l.state.trouble; name != "" {
		l.giveUp(name + " is too large to copy in each turn, or a generator that cannot be wound back")
	}
}

// blame gives up, and names the variable that takes the most values in some of the states.
func (l *Loop[T]) blame(p *population[T]) {
	const sample = 256
	values := make([]map[string]bool, len(l.state.names))
	for v := range values {
		values[v] = map[string]bool{}
	}
	for i := 0; i < len(p.members); i += 1 + len(p.members)/sample {
		m := &p.members[i]
		p.restore(i, m.cells)
		for v := range values {
			values[v][string(m.cells.appendKey(nil, m.way, v))] = true
		}
	}
	worst := 0
	for v := range values {
		if len(values[v]) > len(values[worst]) {
			worst = v
		}
	}
	why := fmt.Sprintf("%s takes too many values", l.state.names[worst])
	if len(p.members) > l.walk.MaxStates() {
		why += fmt.Sprintf(": there are more than MaxStates, which is %d", l.walk.MaxStates())
	}
	l.giveUp(why)
}

func (l *Loop[T]) giveUp(why string) {
	if l.where == "" {
		l.walk.Abort(walk.Unmerged(""))
	}
	l.walk.Abort(walk.Unmerged(fmt.Sprintf("The paths of the loop at %s do not merge, because %s", l.where, why)))
}
