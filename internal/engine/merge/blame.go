package merge

import (
	"fmt"
	"slices"

	"github.com/smoothad/smooth/internal/engine/walk"
)

func (l *Loop[T]) checkState() {
	if name := l.state.trouble; name != "" {
		l.giveUp(name + " is too large to copy in each turn, or a generator that cannot be wound back")
	}
}

// blame gives up for the number of states.
func (l *Loop[T]) blame(p *population[T]) {
	v := l.mostVaried(p)
	why := l.state.names[v] + " takes too many values"
	if len(p.members) > l.walk.MaxStates() {
		why += fmt.Sprintf(": there are more than MaxStates, which is %d", l.walk.MaxStates())
	} else if where := l.state.uses[v]; where != "" {
		why += ", and " + where + " uses it other than linearly"
	}
	l.giveUp(why)
}

// mostVaried returns the variable that takes the most values in some of the states.
func (l *Loop[T]) mostVaried(p *population[T]) int {
	const sample = 256
	counts := make([]int, len(l.state.names))
	for v := range counts {
		values := map[string]bool{}
		for i := 0; i < len(p.members); i += 1 + len(p.members)/sample {
			m := &p.members[i]
			p.restore(m, m.cells)
			values[string(m.cells.appendKey(nil, m.way, v))] = true
		}
		counts[v] = len(values)
	}
	return slices.Index(counts, slices.Max(counts))
}

func (l *Loop[T]) giveUp(why string) {
	if l.where == "" {
		l.walk.Abort(walk.Unmerged(""))
	}
	l.walk.Abort(walk.Unmerged(fmt.Sprintf("The paths of the loop at %s do not merge, because %s", l.where, why)))
}

// describe says what makes a turn costly, in case it has failed for a limit. Of nested loops, the costliest speaks.
func (l *Loop[T]) describe() {
	if l.where == "" || len(l.now.members) == 0 || l.state.names == nil {
		return
	}
	last, sizes := &l.now.members[len(l.now.members)-1], make([]int, len(l.state.names))
	for _, c := range last.cells.numbers {
		sizes[c.variable]++
	}
	size := slices.Max(sizes)
	cost := l.turns * len(l.now.members) * max(size, 1)
	if cost < l.plan.Cost {
		return
	}
	text := fmt.Sprintf("In turn %d, the loop at %s has %d states", l.turns, l.where, len(l.now.members))
	if len(l.now.members) > 1 {
		text += ", which differ most in " + l.state.names[l.mostVaried(&l.now)]
	}
	if size > 1 {
		text += fmt.Sprintf(", and %s holds %d numbers in each", l.state.names[slices.Index(sizes, size)], size)
	}
	l.plan.Cost, l.plan.Costliest = cost, text
}
