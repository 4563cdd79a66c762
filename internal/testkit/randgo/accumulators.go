package randgo

import (
	"fmt"
	"strings"
)

// accumulator is memory that may take another value on every path.
type accumulator struct {
	add   func(term string) string // writes a statement. The term needs no parentheses.
	read  func() string            // writes a float that needs none either
	count func() string            // reads an int likewise, or is nil
	terms string                   // the name of the slice or array that stores the terms, or ""
	place cell                     // is nil unless the accumulator is one float
}

func (g *generator) accumulator(m *machine) accumulator {
	return pick(g.Rand, g.total, g.total, g.total, g.total, g.total, g.score, g.ledger, g.ledger, g.bins)(m)
}

// total is one float, and each turn an affine function of it.
func (g *generator) total(m *machine) accumulator {
	c := g.cell(m, g.float, pick(g.Rand, "0.0", "0.0", g.few()))
	step := pick(g.Rand, "@ += #", "@ += #", "@ += #", "@ += #", "@ -= #", "@ = @ + #", "@ = # - @", "@ = 0.75*@ + #", "@ = (@ + #) / 2",
		"@ *= 1 + math.Sin(#)/4", "@ = @*math.Tanh(#) + 0.5", "@ += (# - @) / 4", "@ = #")
	add := g.mover(m, g.float, c, func(place, term string) string { return strings.NewReplacer("@", place, "#", term).Replace(step) })
	return accumulator{add: add, read: c, place: c}
}

// score is an int that only grows. It ignores its terms.
func (g *generator) score(m *machine) accumulator {
	c := g.cell(m, g.integer, "0")
	step := g.on(c, "@++", "@++", "@ += 3")
	return accumulator{add: func(string) string { return step() }, read: g.on(c, "float64(@)"), count: c}
}

// roomy is beyond any index that a body can see, which may add to it on a side and again at its end.
const roomy = maxTurns + 3

// ledger stores the terms, by index or by append, to be added up later.
func (g *generator) ledger(m *machine) accumulator {
	sum, list, total, e := g.global("sum"), g.local("a"), g.local("total"), g.local("e")
	g.declare("func %s(%s []float64) float64 {\n%s := 0.0\nfor _, %s := range %[2]s {\n%[3]s += %[4]s\n}\nreturn %[3]s\n}", sum, list, total, e)
	var a accumulator
	if g.oneIn(2) {
		a.terms = g.define(m, "terms", "%s", pick(g.Rand, "[]float64{}", "[]float64(nil)", "make([]float64, 0, 16)"))
		a.add = func(term string) string { return fmt.Sprintf("%s = append(%[1]s, %s)", a.terms, term) }
	} else {
		// With fewer places than turns, a later term overwrites an earlier one.
		places, operator := pick(g.Rand, 2, roomy, roomy, roomy), pick(g.Rand, "=", "=", "+=")
		a.terms = g.define(m, "terms", pick(g.Rand, "make([]float64, %d)", "[%d]float64{}"), places)
		a.add = func(term string) string {
			index := m.index
			if places == 2 {
				index += "&1"
			}
			return fmt.Sprintf("%s[%s] %s %s", a.terms, index, operator, term)
		}
	}
	a.read = g.says(sum + "(" + a.terms + "[:])")
	return a
}

// bins adds to the element or entry that the state selects.
func (g *generator) bins(m *machine) accumulator {
	c := g.says(g.define(m, "bins", "%s", pick(g.Rand, "[2]float64{}", "make([]float64, 2)", "map[int]float64{}")))
	add := func(term string) string {
		index := m.index
		if len(m.states) > 0 && m.states[0].count != nil {
			index = m.states[0].count()
		}
		return fmt.Sprintf("%s[%s&1] += %s", c(), index, term)
	}
	return accumulator{add: add, read: g.on(c, "(@[0] + @[1]/2)", "(@[0] - @[1])", "@[1]", "(@[0] + math.Sin(@[1]))", "(@[0] * math.Tanh(@[1]))")}
}

// useOfAccumulator returns a float that depends on a, with the statements that must
// come before. One use in three is not linear, often by a detour.
func (g *generator) useOfAccumulator(m *machine, a accumulator) (text, use string) {
	sum, linear := a.read(), !g.oneIn(3)
	if a.terms != "" && !g.oneIn(3) {
		sum = g.local("total")
		i, e := g.local("i"), g.local("e")
		step := pick(g.Rand, "@ += #", "@ += #", "@ = @/2 + #", "@ += # * float64("+i+")")
		if !linear && !g.oneIn(3) {
			step, linear = pick(g.Rand, "@ += # * # / 8", "@ += math.Sin(#)", "@ += # * "+a.terms+"[0] / 8", "@ = math.Sin(@) + #"), true
		}
		step = strings.NewReplacer("@", sum, "#", pick(g.Rand, e, a.terms+"["+i+"]")).Replace(step)
		text = fmt.Sprintf("%s := 0.0\nfor %s, %s := range %s {\n%s%s%s\n}\n", sum, i, e, a.terms, keep(i), keep(e), step)
	}
	if linear {
		return text, g.choose(
			option{4, g.says(sum)},
			option{2, func() string { return sum + pick(g.Rand, " * "+g.few(), " / (2 + math.Sin(x[0]))") }},
			option{when(len(m.states) > 0, 2), func() string { return sum + " * " + pick(g.Rand, m.states...).number() }},
			option{when(a.terms != "", 1), func() string { return sum + " / float64(1+len(" + a.terms + "))" }},
		)
	}
	detour := func(format string) func() string {
		return func() string {
			name := g.local("copy")
			text += strings.NewReplacer("@", name, "#", sum).Replace(format) + "\n"
			return name
		}
	}
	use = g.choose(
		option{2, func() string { return sum + " * " + a.read() + " / 8" }},
		option{2, func() string { return sum + " * " + pick(g.Rand, m.accumulators...).read() + " / 8" }},
		option{2, g.says("math.Sin(" + sum + ")")},
		option{1, g.says("x[0] / (1 + " + sum + "*" + sum + ")")},
		option{3, func() string { return g.comparedSum(sum) }},
		option{1, func() string { return g.passed(sum) }},
		option{1, detour("@ := #\n@ *= # / 8")},
		option{1, func() string {
			name := detour("@ := []float64{#, 0.5}\n@[1] = @[0] / 8")()
			return name + "[0]*" + name + "[1]"
		}},
		option{1, func() string { return detour("@ := func() float64 { return # / 8 }")() + "() * " + sum }},
		option{when(a.place != nil, 2), func() string {
			text += a.place() + " *= " + a.place() + " / 8\n"
			return a.read()
		}},
		option{when(a.count != nil, 9), func() string {
			return sum + " + " + g.on(a.count, "x[@&1]", "x[1]/float64(1+@&3)", "float64(@/2)", "float64(@%3)", "float64(min(@, 2))", "float64(7/(1+@&3))")()
		}},
	)
	return text, use
}
