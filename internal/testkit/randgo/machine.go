package randgo

import (
	"fmt"
	"slices"
	"strings"
)

// machine is the memory that one or more loops carry from turn to turn. The
// compiler may merge the paths that reach a loop's head with equal states, and keep
// only the mean of an accumulator that reaches the result linearly.
//
// Other code may overwrite a machine's cells, so no index and no loop's end relies on what they hold.
type machine struct {
	setup        []string // statements that come before the loops
	states       []state
	accumulators []accumulator
	index        string // of the innermost loop being written
}

func (m *machine) prepare(format string, args ...any) {
	m.setup = append(m.setup, fmt.Sprintf(format, args...))
}

// define declares a variable before the loops, and returns its name.
func (g *generator) define(m *machine, stem, format string, args ...any) string {
	name := g.local(stem)
	m.prepare("%s := %s\n%s", name, fmt.Sprintf(format, args...), strings.TrimSpace(keep(name)))
	return name
}

// withLeft runs write with at most the given comparisons for each time that this code runs.
func (g *generator) withLeft(comparisons int, write func() string) string {
	aside := max(g.left-comparisons*g.repeats, 0)
	g.left -= aside
	defer func() { g.left += aside }()
	return write()
}

// newMachine spends no comparisons, which leaves them all to the loops.
func (g *generator) newMachine() *machine {
	m := &machine{}
	g.withLeft(0, func() string {
		for range pick(g.Rand, 0, 0, 1, 1, 1, 1, 1, 2) {
			m.states = append(m.states, g.state(m))
		}
		for range max(pick(g.Rand, 0, 1, 1, 1, 2), 1-len(m.states)) {
			m.accumulators = append(m.accumulators, g.accumulator(m))
		}
		if g.has(deferring) && g.blocks == 0 {
			m.prepare("defer func() {\n%s\n}()", g.lastWord(m))
		}
		return ""
	})
	return m
}

// lastWord writes the body of a deferred function, which sees the machine as any exit left it.
func (g *generator) lastWord(m *machine) string {
	if g.bodies == 0 {
		return "result = result*" + g.eighths() + " + " + g.reading(m)
	}
	return g.addTo(g.reading(m))
}

// addTo writes a statement that adds a float to memory that is in scope.
func (g *generator) addTo(term string) string {
	if r, ok := g.route(func(r route) bool { return r.typ == g.float && r.access >= assignable && !r.calls }); ok {
		return r.spell() + " += math.Sin(" + term + ")"
	}
	return "_ = " + term
}

// run writes a machine's setup and its loops, which take at most the given turns in all.
func (g *generator) run(m *machine, turns int) (text string) {
	if turns >= 2*minTurns && g.oneIn(6) {
		text = g.withLeft(turns/2, func() string { return g.statefulLoop(m, turns/2) }) + "\n"
		turns -= turns / 2
	}
	loop := func() string { return g.statefulLoop(m, turns) }
	if g.oneIn(6) { // The closure captures the machine, and returns without a value. A helper's loop may call it.
		s, calls, repeat, f := g.signatureOf(nil, nil), 1+g.IntN(3), g.global("repeat"), g.local("f")
		g.spend(turns)
		turns /= calls
		s.cost = turns
		if closure := "func" + g.body(s, g.frame, loop); calls == 1 {
			text += closure + "()\n"
		} else {
			g.declare("func %s(%s func()) {\nfor range %d {\n%[2]s()\n}\n}", repeat, f, calls)
			text += repeat + "(" + closure + ")\n"
		}
	} else {
		text += loop() + "\n"
	}
	return strings.Join(m.setup, "\n") + "\n" + text
}

// runInPlace writes a new machine, and returns it with floats that use what it leaves behind.
func (g *generator) runInPlace(turns int) (text string, uses []string) {
	m := g.newMachine()
	text = g.run(m, turns)
	for _, s := range m.states {
		if len(m.accumulators) == 0 || !g.oneIn(3) { // Or else the state dies with the loop.
			after, use := g.useOfState(m, s)
			text, uses = text+after, append(uses, use)
		}
	}
	for _, a := range m.accumulators {
		after, use := g.useOfAccumulator(m, a)
		text, uses = text+after, append(uses, use)
	}
	return text, uses
}

// runInHelper writes a float that calls a function or closure with a machine of
// its own. It spends one comparison for each turn, which the caller must afford.
func (g *generator) runInHelper(turns int) (text, result string) {
	s := g.signatureOf([]*typ{g.someType()}, pick(g.Rand, []*typ{g.float}, []*typ{g.integer}, []*typ{g.integer, g.float}))
	s.cost = turns
	g.spend(turns)
	write := func() string {
		m := g.newMachine()
		if s.results[0] == g.integer && !slices.ContainsFunc(m.states, func(s state) bool { return s.count != nil }) {
			m.accumulators = append(m.accumulators, g.score(m))
		}
		loops := g.run(m, turns)
		return loops + "return " + join(s.results, ", ", func(t *typ) string {
			if t == g.integer {
				return g.countOf(m)
			}
			return g.useOf(g.reading(m)) + " + " + g.reading(m)
		})
	}
	f := &function{name: g.global("simulate"), signature: s, lead: func() string { return "x" }}
	if g.oneIn(4) {
		f.name, f.lead = g.local("simulate"), nil
		text = f.name + " := func" + g.body(s, g.frame, write) + "\n"
	} else {
		scope := g.topLevel(nil)
		scope.variables = append(slices.Clip(scope.variables), &variable{"x", g.inputs(), addressable})
		g.declare("func %s(x []float64, %s", f.name, g.body(s, scope, write)[1:])
	}
	var terms []string
	text += join(s.results, ", ", func(t *typ) string {
		name := g.local("got")
		terms = append(terms, g.numbers(name, t)...)
		return name
	}) + " := " + f.name + g.withLeft(0, func() string { return g.arguments(f) }) + "\n"
	return text, "(" + strings.Join(terms, " + ") + ")"
}

// simulation writes the part of a model that has loops with state, and returns it
// with floats that use them.
func (g *generator) simulation() (text string, uses []string) {
	for g.left >= minTurns && (text == "" || g.oneIn(2)) {
		most := min(g.left, maxTurns)
		turns := minTurns + g.IntN(most-minTurns+1)
		if g.oneIn(5) {
			call, result := g.runInHelper(turns)
			text, uses = text+call, append(uses, g.useOf(result))
		} else {
			loops, more := g.runInPlace(turns)
			text, uses = text+loops, append(uses, more...)
		}
	}
	return text, uses
}

// reading writes a float that the machine holds.
func (g *generator) reading(m *machine) string {
	if len(m.accumulators) == 0 || len(m.states) > 0 && g.oneIn(2) {
		return pick(g.Rand, m.states...).number()
	}
	return pick(g.Rand, m.accumulators...).read()
}

// countOf writes an int that the machine holds, if it has any.
func (g *generator) countOf(m *machine) string {
	var counts []string
	for _, s := range m.states {
		if s.count != nil {
			counts = append(counts, s.count())
		}
	}
	for _, a := range m.accumulators {
		if a.count != nil {
			counts = append(counts, a.count())
		}
	}
	if counts == nil {
		return g.count()
	}
	return strings.Join(counts, " + ")
}
