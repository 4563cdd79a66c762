package randgo

import "fmt"

// accumulation writes a loop that adds to an accumulator under a comparison, and
// returns it with a float that uses the sum. The compiler may smooth each iteration
// by itself if the loop does nothing else and the use is linear. Many of these
// loops miss that by one write, one read, one jump or one use.
func (g *generator) accumulation() (text, use string) {
	t, name := g.someNumber(), g.local("sum")
	text = fmt.Sprintf("var %s %v\n", name, t)
	if g.oneIn(3) {
		text = name + " := " + g.value(t) + "\n"
	}
	if g.oneIn(5) { // Other code may then read the sum, or take its address.
		g.bind(name, t, writable)
		text += g.effect() + "\n"
	}
	add := func() string {
		if t == g.integer && g.oneIn(2) {
			return name + "++"
		}
		return name + pick(g.Rand, " += ", " += ", " -= ") + g.value(t)
	}
	spoiled := func() string {
		if g.oneIn(2) {
			return add()
		}
		return add() + "\n" + g.choose(
			option{6, g.effect},
			option{2, g.statement},
			option{6, g.unboxing},
			option{3, func() string { return g.follow(g.effect) }},
			option{1 + when(g.has(jumps), 6), g.jump},
		)
	}
	text += g.loop(func(item string) string {
		test := g.choose(
			option{when(item != "", 6), func() string { return g.comparison(func() string { return item }) }},
			option{3, func() string { return g.comparison(g.varying) }},
			option{1, g.condition},
		)
		switch g.IntN(8) {
		case 0:
			return fmt.Sprintf("if %s {\ncontinue\n}\n%s", test, spoiled())
		case 1:
			return "if " + test + fmt.Sprintf(" {\n%s\n} else {\n%s\n}", g.alternatives(add, spoiled)...)
		case 2:
			return fmt.Sprintf("%s\nif %s {\n%s\n}", g.effect(), test, g.block(add))
		}
		return fmt.Sprintf("if %s {\n%s\n}", test, g.block(spoiled))
	})
	if t == g.integer {
		name = "float64(" + name + ")"
	}
	return text, g.useOf(name)
}

// useOf writes a float that depends on sum, linearly or not.
func (g *generator) useOf(sum string) string {
	return g.choose(
		option{6, func() string { return sum }},
		option{3, func() string { return sum + " * " + g.bounded() }},
		// In a helper, which may be fed its own result, a square would grow too fast.
		option{when(g.bodies == 0, 1), func() string { return sum + " * " + sum + " / 8" }},
		option{1, func() string { return "math.Sin(" + sum + ")" }},
		option{1, func() string { return g.comparedSum(sum) }},
		option{6, func() string { return g.passed(sum) }},
	)
}

func (g *generator) comparedSum(sum string) string {
	if !g.spend(1) {
		return ""
	}
	return "max(" + sum + ", " + g.eighths() + ")"
}

// passed hands sum to a function or method whose last parameter is a float.
func (g *generator) passed(sum string) string {
	r, ok := g.route(func(r route) bool {
		return r.typ == g.float && r.call != nil && len(r.call.params) > 0 && r.call.params[len(r.call.params)-1] == g.float
	})
	if !ok {
		return ""
	}
	call := r.spell()
	return call[:len(call)-1] + " + " + sum + ")"
}
