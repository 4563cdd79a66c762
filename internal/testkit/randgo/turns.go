package randgo

import (
	"fmt"
	"slices"
	"strings"
)

// The turns of a machine's loop, unless it is nested.
const minTurns, maxTurns = 3, 8

// course is a machine's loop while it is being written. Whatever the body does,
// the index never falls, and no turn starts with it above the number of turns.
type course struct {
	*machine
	turns  int
	before string // statements that the loop's form needs ahead of it
	first  string // statements that it needs at the start of each turn
	item   string // a float that differs from turn to turn
	answer string // a bool that the post statement has compared, or ""
	tamper string // a statement that changes the course of later turns
	end    *loop  // the label behind the loop
}

// statefulLoop writes a loop that drives a machine. The frame must afford a comparison for each turn.
func (g *generator) statefulLoop(m *machine, turns int) string {
	outerIndex := m.index
	defer func() { m.index = outerIndex }()
	c := &course{machine: m, turns: turns, end: &loop{label: g.local("done")}}
	inner := 0
	if turns >= 2*minTurns && g.oneIn(4) {
		c.turns = 2 + g.IntN(turns/2-1)
		inner = turns / c.turns
	}
	text := g.scoped(func() string {
		// Half of the loops leave what they do not need to the code that follows.
		limit := g.left
		if g.oneIn(2) {
			limit = turns
		}
		return g.withLeft(limit, func() string { return g.turns(c, inner) })
	})
	if c.end.jumped {
		text += fmt.Sprintf("\n{\n%s\n}\n%s:", g.withLeft(0, func() string { return g.epilogue(m) }), c.end.label)
	}
	return c.before + text
}

// epilogue writes what a goto skips.
func (g *generator) epilogue(m *machine) string {
	for _, a := range m.accumulators {
		if a.place != nil {
			return a.add(g.eighths())
		}
	}
	return g.addTo(g.reading(m))
}

// turns writes the loop itself, with a loop of so many turns inside if inner is not 0.
func (g *generator) turns(c *course, inner int) string {
	c.index = g.local("i")
	g.repeats *= c.turns
	head := g.head(c, g.affords(max(inner, 1)+1))
	g.bind(c.index, g.integer, readable)
	l := &loop{label: g.local("loop")}
	g.loops = append(slices.Clip(g.loops), l)
	if head == "" { // The loop is made of a goto, so there is nothing to break or continue.
		g.loops = nil
	}
	body := c.first + g.block(func() string {
		if inner > 0 {
			return g.nest(c, inner)
		}
		return g.turn(c)
	})
	switch {
	case head == "":
		return fmt.Sprintf("%s:\nif %s < %d {\n%s\ngoto %[1]s\n}", l.label, c.index, c.turns, body)
	case l.jumped:
		return fmt.Sprintf("%s:\n%s {\n%s\n}", l.label, head, body)
	}
	return head + " {\n" + body + "\n}"
}

// head writes a loop up to its brace, or "" for one that is made of a goto. It may compare if spare is set.
func (g *generator) head(c *course, spare bool) string {
	i, n := c.index, c.turns
	c.item, c.tamper, c.first = "x["+i+"%3]", i+"++", keep(i)
	clauses := fmt.Sprintf("%s := 0; %[1]s < %d", i, n)
	counted := func(head string) string {
		// The count comes first in the turn, so that continue cannot skip it.
		c.before, c.first = i+" := 0\n", c.first+i+"++\n"
		return head
	}
	switch g.IntN(14 + when(spare, 4)) {
	case 0, 1, 2:
		return fmt.Sprintf("for %s := range %d", i, n)
	case 3:
		return counted(fmt.Sprintf("for %s < %d", i, n))
	case 4:
		c.first = fmt.Sprintf("if %s >= %d {\nbreak\n}\n", i, n)
		return counted("for")
	case 5, 6, 7:
		row, e := g.local("row"), g.local("e")
		items := join(make([]int, n), ", ", func(int) string { return g.few() })
		c.before = fmt.Sprintf("%s := [%s]float64{%s}\n", row, pick(g.Rand, "", "", fmt.Sprint(n)), items)
		c.item, c.first = e, c.first+keep(e)
		c.tamper = fmt.Sprintf("%s[(%s+1)%%%d] %s %s", row, i, n, pick(g.Rand, "=", "+="), g.few())
		return fmt.Sprintf("for %s, %s := range %s", i, e, row)
	case 8:
		e := g.local("e")
		c.item, c.first = "x["+e+"%3]", c.first+keep(e)
		return fmt.Sprintf("for %s, %s := range %q", i, e, "abcacbba"[:n-1]+pick(g.Rand, "c", "é"))
	case 9:
		if len(c.states) > 0 {
			if test := g.holds(c.states[0]); test != "" {
				return fmt.Sprintf("for %s && !(%s); %s++", clauses, test, i)
			}
		}
	case 10:
		if g.oneIn(2) {
			return counted("")
		}
	case 11:
		return fmt.Sprintf("for %s := range %s", i, g.iterator(c))
	case 14, 15:
		return fmt.Sprintf("for %s && %s; %s++", clauses, g.probe(c), i)
	case 16, 17:
		c.answer = g.local("answer")
		c.before = c.answer + " := true\n"
		test := g.probe(c)
		return fmt.Sprintf("for %s; %s, %s = %[2]s+1, %[4]s", clauses, i, c.answer, test)
	}
	return fmt.Sprintf("for %s; %s++", clauses, i)
}

// iterator writes a function to range over. Some keep a count that the turns read, and so cannot be shared by all paths.
func (g *generator) iterator(c *course) string {
	name, seen, yield, k := g.global("upTo"), g.local("seen"), g.local("yield"), g.local("k")
	count := pick(g.Rand, "", "", "*"+seen+"++\n")
	g.declare("func %s(%s *int) func(func(int) bool) {\nreturn func(%s func(int) bool) {\nfor %s := range %d {\n%sif !%[3]s(%[4]s) {\nreturn\n}\n}\n}\n}", name, seen, yield, k, c.turns, count)
	c.before, c.item = seen+" := 0\n", "x[("+c.index+"+"+seen+")%3]"
	return name + "(&" + seen + ")"
}

// nest writes a turn that has a loop inside: of the same machine, of a new one, or in a helper.
func (g *generator) nest(c *course, turns int) string {
	var text, result string
	switch g.IntN(4) {
	case 0:
		var uses []string
		text, uses = g.runInPlace(turns)
		result = "math.Sin(" + uses[0] + ")"
		if len(uses) > 1 || g.oneIn(2) {
			result = "(" + strings.Join(uses, " + ") + ")"
		}
	case 1:
		text, result = g.runInHelper(turns)
	default:
		text, result = g.statefulLoop(c.machine, turns)+"\n", g.few()
	}
	text += g.credit(c.machine, result) + "\n"
	if c.answer != "" || g.oneIn(2) {
		text += g.turn(c)
	}
	return text
}

// credit gives a float to an accumulator that takes floats, or else to other memory.
func (g *generator) credit(m *machine, term string) string {
	if i := weighted(g.Rand, m.accumulators, func(a accumulator) int { return when(a.count == nil, 1) }); i >= 0 {
		return m.accumulators[i].add(term)
	}
	return g.addTo(term)
}

// vote writes a call of a helper that compares and returns a count, or "" if that is not affordable.
func (g *generator) vote(c *course) string {
	if !g.spend(1) {
		return ""
	}
	name, a := g.global("vote"), g.local("a")
	g.declare("func %s(%s float64) int {\nif %[2]s > %[3]s {\nreturn %[4]d\n}\nreturn 0\n}", name, a, g.threshold(), 1+g.IntN(2))
	return name + "(" + c.item + ")"
}

// ballot writes a turn that only adds up a helper's count, or "".
func (g *generator) ballot(c *course) string {
	vote := g.vote(c)
	switch a := pick(g.Rand, c.accumulators...); {
	case vote == "":
		return ""
	case a.count != nil:
		return a.count() + " += " + vote
	default:
		return a.add("(float64(" + vote + ") * " + g.few() + ")")
	}
}

// probe writes the comparison of a turn, whose odds may depend on the state. It returns "" if none is affordable.
func (g *generator) probe(c *course) string {
	if !g.spend(1) {
		return ""
	}
	left := pick(g.Rand, c.item, c.item, c.item, "x[0]", c.item+" - "+g.eighths()+"*float64("+c.index+")")
	switch {
	case len(c.accumulators) > 0 && g.oneIn(16): // That makes the accumulator part of the state.
		left += " + " + pick(g.Rand, c.accumulators...).read()
	case len(c.states) > 0 && g.oneIn(2):
		left += " + " + g.eighths() + "*" + pick(g.Rand, c.states...).number()
	}
	return left + pick(g.Rand, " < ", " > ", " < ", " > ", " < ", " > ", " <= ", " >= ", " == ", " != ") + g.threshold()
}

// turn writes a body that splits, and moves the machine on each side.
func (g *generator) turn(c *course) string {
	if len(c.states) == 0 && c.answer == "" && g.oneIn(4) {
		if text := g.ballot(c); text != "" {
			return text + "\n" + g.extra(c, true)
		}
	}
	test := g.choose(
		option{9, func() string { return g.probe(c) }},
		option{1, func() string { return g.comparison(g.varying) }},
		option{when(g.affords(1), 1), func() string { return g.vote(c) + " > 0" }},
	)
	switch {
	case c.answer != "" && test != "":
		test = c.answer + pick(g.Rand, " != ", " && ", " || ") + "(" + test + ")"
	case c.answer != "":
		test = c.answer
	case test == "":
		test = c.index + "&1 == 0"
	case g.oneIn(3) && g.affords(1):
		test += pick(g.Rand, " && ", " || ") + g.probe(c)
	case g.oneIn(8):
		if crisp := g.guard(c); crisp != "" {
			test = crisp + pick(g.Rand, " && ", " || ") + test
		}
	}
	// Each accumulator grows on one side, or after both.
	var adds [3][]accumulator
	for _, a := range c.accumulators {
		at := pick(g.Rand, 0, 0, 0, 1, 2)
		adds[at] = append(adds[at], a)
		if g.oneIn(4) {
			adds[(at+1)%3] = append(adds[(at+1)%3], a)
		}
	}
	side := func(at int) func() string {
		return func() string {
			var lines []string
			for _, s := range c.states {
				if move := [3]func() string{s.hit, s.miss}[at]; move != nil {
					lines = append(lines, move())
				}
			}
			for _, a := range adds[at] {
				lines = slices.Insert(lines, g.IntN(len(lines)+1), a.add(g.term(c)))
			}
			return strings.Join(append(lines, g.extra(c, at == 2)), "\n")
		}
	}
	sides := g.alternatives(side(0), side(1))
	text := "if " + test + fmt.Sprintf(" {\n%s\n} else {\n%s\n}", sides...)
	switch {
	case sides[1] == "":
		text = fmt.Sprintf("if %s {\n%s\n}", test, sides[0])
	case g.oneIn(8):
		text = "switch {\ncase " + test + fmt.Sprintf(":\n%s\ndefault:\n%s\n}", sides...)
	}
	return text + "\n" + side(2)()
}

// guard writes a condition on some state that makes no split, or returns "".
func (g *generator) guard(c *course) string {
	if len(c.states) == 0 {
		return ""
	}
	return g.holds(pick(g.Rand, c.states...))
}

// term writes what an accumulator is given in a turn.
func (g *generator) term(c *course) string {
	return g.choose(
		option{8, g.says(c.item, c.item, "("+c.item+" * x[1])", "("+g.few()+")")},
		option{3, g.bounded},
		option{when(len(c.states) > 0, 8), func() string {
			return "(" + pick(g.Rand, c.states...).number() + " * " + pick(g.Rand, c.item, g.few()) + ")"
		}},
		option{1, func() string {
			return pick(g.Rand, "math.Sin(", "(0.25 * ") + pick(g.Rand, c.accumulators...).read() + ")"
		}},
	)
}

// extra writes what else happens at the end of a side or, if last is set, of the turn. Mostly that is nothing.
func (g *generator) extra(c *course, last bool) string {
	switch n := g.IntN(30); {
	case n == 0:
		return g.effect()
	case n == 1:
		return g.block(g.statement)
	case n == 2:
		return c.tamper
	case n == 3 && !last:
		return g.exit(c)
	case n < 7+when(last, 4):
		test := g.choose(option{3, func() string { return g.guard(c) }}, option{1, func() string { return g.probe(c) }})
		if test != "" {
			return fmt.Sprintf("if %s {\n%s\n}", test, g.exit(c))
		}
	}
	return ""
}

// exit leaves the turn, the loop or the function.
func (g *generator) exit(c *course) string {
	var text string
	if g.oneIn(4) { // What it reads may be live at this exit alone.
		text = g.addTo(g.reading(c.machine)) + "\n"
	}
	return text + g.choose(
		option{when(len(g.loops) > 0, 3), g.says("break", "break", "continue")},
		option{when(len(g.loops) > 0, 2*len(g.loops)), func() string {
			l := pick(g.Rand, g.loops...)
			l.jumped = true
			return pick(g.Rand, "break ", "continue ") + l.label
		}},
		option{1, func() string {
			c.end.jumped = true
			return "goto " + c.end.label
		}},
		option{3, func() string { return g.leave(c.machine) }},
	)
}

// leave returns from the function with what the machine holds.
func (g *generator) leave(m *machine) string {
	return "return " + join(g.results, ", ", func(t *typ) string {
		if t == g.integer {
			return g.countOf(m)
		}
		return pick(g.Rand, g.few(), g.reading(m), g.reading(m)+" + "+g.reading(m)+"*"+g.few(), "math.Sin("+g.reading(m)+")")
	})
}
