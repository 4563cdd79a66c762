package randgo

import (
	"fmt"
	"slices"
)

// eighths writes a constant that is exact, so that Go's folding changes nothing.
func (g *generator) eighths() string {
	n := pick(g.Rand, 1, 2, 3, 4, 5, 6, 7, 9, 10, 12) * pick(g.Rand, 1, 1, -1)
	return fmt.Sprint(float64(n) / 8)
}

// sum writes a float. Each product has a bounded factor, so values stay moderate.
func (g *generator) sum() string {
	if g.depth >= maxDepth || g.constant {
		return g.factor()
	}
	return g.deeper(func() string {
		switch g.IntN(8) {
		case 0, 1:
			return g.factor() + pick(g.Rand, " + ", " - ") + g.factor()
		case 2:
			return g.eighths() + " * " + g.factor()
		case 3:
			return g.factor() + " * " + g.bounded()
		case 4:
			return g.factor() + " / (2 + " + g.bounded() + ")"
		}
		return g.factor()
	})
}

func (g *generator) bounded() string {
	return pick(g.Rand, "math.Sin(", "math.Tanh(") + g.deeper(g.sum) + ")"
}

// factor writes a float that needs no parentheses.
func (g *generator) factor() string {
	if g.constant {
		return g.eighths()
	}
	return g.choose(
		option{2, g.eighths},
		option{6, g.input},
		option{14, func() string { return g.routeTo(g.float) }},
		option{2, func() string {
			if n := g.routeTo(g.integer); n != "" {
				return "float64(" + n + ")"
			}
			return ""
		}},
		option{when(g.depth <= maxDepth && !g.sealed, 1), g.kink},
	)
}

func (g *generator) seesInputs() bool {
	return slices.ContainsFunc(g.variables, func(v *variable) bool { return v.name == "x" })
}

func (g *generator) input() string {
	if !g.seesInputs() {
		return ""
	}
	return "x[" + g.index(arrayLength) + "]"
}

// kink writes a call that compares.
func (g *generator) kink() string {
	if !g.spend(1) {
		return ""
	}
	return g.deeper(func() string {
		if g.oneIn(4) {
			return "math.Abs(" + g.sum() + ")"
		}
		return fmt.Sprintf("%s(%s, %s)", pick(g.Rand, "min", "max", "math.Max"), g.sum(), g.factor())
	})
}

// count writes a small int.
func (g *generator) count() string {
	if !g.constant && g.oneIn(2) {
		if n := g.routeTo(g.integer); n != "" {
			return n + pick(g.Rand, "%4", "%3 + 1")
		}
	}
	return fmt.Sprint(1 + g.IntN(3))
}

func (g *generator) condition() string {
	text := g.test()
	switch g.IntN(12) {
	case 0:
		return text + " && " + g.test()
	case 1:
		return text + " || " + g.test()
	case 2:
		return "!(" + text + ")"
	}
	return text
}

func (g *generator) test() string {
	text := g.choose(
		option{12, func() string { return g.comparison(g.varying) }},
		option{1, func() string {
			if n := g.routeTo(g.integer); n != "" {
				return n + pick(g.Rand, "%2 == 0", " > 1")
			}
			return ""
		}},
		option{3, func() string { return g.relation(func(t *typ) bool { return t.is(pointer) }, "==", "!=") }},
		option{when(g.affords(1), 24), func() string { return g.relation(func(t *typ) bool { return t.numeric }, "<", ">") }},
	)
	if text == "" {
		return "true"
	}
	return text
}

// varying writes a float that is likely to depend on an input.
func (g *generator) varying() string {
	return g.choose(option{6, g.input}, option{6, func() string { return g.routeTo(g.float) }}, option{1, g.sum})
}

// threshold writes a kind of constant that nothing else in a program uses, so
// that the two sides of a comparison do not tie.
func (g *generator) threshold() string { return fmt.Sprintf("%.2f3", g.Float64()*0.9) }

// comparison compares floats.
func (g *generator) comparison(left func() string) string {
	if !g.spend(1) {
		return ""
	}
	threshold := g.threshold()
	return g.deeper(func() string {
		text := left() + pick(g.Rand, " < ", " > ", " < ", " > ", " < ", " > ", " <= ", " >= ", " == ", " != ")
		if g.oneIn(3) {
			return text + g.factor() + " - " + threshold
		}
		return text + threshold
	})
}

// relation compares two values of a type that passes the test.
func (g *generator) relation(test func(*typ) bool, operators ...string) string {
	r, ok := g.route(func(r route) bool { return r.typ != nil && test(r.typ) && !r.calls })
	if !ok {
		return ""
	}
	g.spend(when(r.typ.numeric, 1))
	return r.spell() + " " + pick(g.Rand, operators...) + " " + g.peer(r.typ)
}

// peer writes a value to compare with one of type t, which must be in scope.
func (g *generator) peer(t *typ) string {
	return g.choose(option{1, func() string { return g.routeTo(t) }}, option{when(t.is(pointer), 1), func() string { return g.addressOf(t) }})
}
