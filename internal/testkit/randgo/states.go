package randgo

import (
	"fmt"
	"strings"
)

// state is memory that takes few values, however many paths lead to it.
type state struct {
	// hit and miss write what the two sides of a turn's comparison do. miss may be nil, and either may write nothing.
	hit, miss func() string
	number    func() string // reads a float that needs no parentheses
	count     func() string // reads an int likewise. It is nil for a state of floats.
}

// says returns a writer of one of the given texts.
func (g *generator) says(texts ...string) func() string {
	text := pick(g.Rand, texts...)
	return func() string { return text }
}

// on returns a writer of one of the formats, in which @ stands for the cell.
func (g *generator) on(c cell, formats ...string) func() string {
	parts := strings.Split(pick(g.Rand, formats...), "@")
	return func() string {
		text := parts[0]
		for _, part := range parts[1:] {
			text += c() + part
		}
		return text
	}
}

func (g *generator) state(m *machine) state {
	s := pick(g.Rand,
		g.counter, g.counter, g.counter, g.counter, g.flag, g.flag, g.word, g.level, g.level, g.twin, g.window, g.window,
		g.pile, g.buffers, g.histogram, g.renewed, g.cursor, g.policy, g.variant, g.tracker, g.stream, g.memento,
	)(m)
	if s.number == nil {
		s.number = func() string { return "float64(" + s.count() + ")" }
	}
	return s
}

// counter is a count of votes, a streak, a walk between walls or a regime that goes round.
func (g *generator) counter(m *machine) state {
	c := g.cell(m, g.integer, fmt.Sprint(g.IntN(2)))
	step := pick(g.Rand, "@++", "@++", "@++", "@ += 2", "@ = (@ + 1) % 3", "@ = 1 - @", "if @ < 2 {\n@++\n}", "@ = (@<<1 | 1) & 3")
	move := g.mover(m, g.integer, c, func(place, _ string) string { return strings.ReplaceAll(step, "@", place) })
	return state{hit: func() string { return move("0.5") }, miss: g.on(c, "", "", "@ = 0", "@ = 0", "@--", "if @ > 0 {\n@--\n}"), count: c}
}

func (g *generator) flag(m *machine) state {
	t, name, b := &typ{kind: label, name: "bool"}, g.global("bit"), g.local("a")
	c := g.cell(m, t, g.value(t))
	g.declare("func %s(%s bool) int {\nif %[2]s {\nreturn 1\n}\nreturn 0\n}", name, b)
	return state{hit: g.on(c, "@ = true", "@ = !@"), miss: g.on(c, "", "@ = false"), count: g.on(c, name+"(@)")}
}

// word is a string, whose values of one length differ only when compared.
func (g *generator) word(m *machine) state {
	t, name, s := &typ{kind: label, name: "string"}, g.global("rank"), g.local("a")
	c := g.cell(m, t, g.value(t))
	g.declare("func %s(%s string) int {\nswitch %[2]s {\ncase \"a\", \"ba\":\nreturn 3\n}\nreturn len(%[2]s)\n}", name, s)
	return state{
		hit:   g.on(c, `@ = "a"`, `@ += "a"`, "@ += \"a\"\n@ = @[len(@)/3:]"),
		miss:  g.on(c, `@ = "b"`, `@ = ""`, `@ = @[len(@)/2:] + "b"`),
		count: g.on(c, name+"(@)"),
	}
}

// few writes a float that is the same in every turn.
func (g *generator) few() string {
	return pick(g.Rand, g.eighths(), "x[0]", "x[1]", "x[2]", "x[0]*x[1]", "math.Sin(x[2])")
}

// level is a float with few values, which may be constant on some paths only.
func (g *generator) level(m *machine) state {
	c, up := g.cell(m, g.float, pick(g.Rand, "0.0", g.few())), g.few()
	operator := pick(g.Rand, " += ", " += ", " = ")
	move := g.mover(m, g.float, c, func(place, argument string) string { return place + operator + argument })
	return state{hit: func() string { return move(up) }, miss: g.on(c, "", "@ -= "+up, "@ = "+g.few(), "@ = 0"), number: c}
}

// twin takes two floats that are equal at the point, but differ in a first or a
// second derivative, or only in whether they depend on an input.
func (g *generator) twin(m *machine) state {
	i := g.IntN(len(g.point))
	zero, base := g.define(m, "zero", "x[%d] - (%v)", i, g.point[i]), g.few()
	c := g.cell(m, g.float, base)
	other := strings.ReplaceAll(pick(g.Rand, " + @", " + @*@", " + @*@", " - @*x[1]", " + 0*@"), "@", zero)
	return state{hit: g.on(c, "@ = "+base+other, "@ = @"+other), miss: g.on(c, "@ = "+base, ""), number: c}
}

// elements returns a type of number with two values of it, and a function that makes
// a state from a reader of such a number.
func (g *generator) elements() (t *typ, high, low string, reads func(read func() string) state) {
	if g.oneIn(3) {
		return g.float, g.few(), g.eighths(), func(read func() string) state { return state{number: read} }
	}
	return g.integer, "1", "0", func(read func() string) state { return state{count: read} }
}

// window remembers the last few answers.
func (g *generator) window(m *machine) state {
	t, high, low, reads := g.elements()
	var c cell
	var shift string
	if g.oneIn(2) {
		c = g.says(g.define(m, "window", "[3]%v{}", t))
		shift = pick(g.Rand, "copy(@[:], @[1:])\n@[2] = #", "@[0], @[1], @[2] = @[1], @[2], #", "@ = [3]"+t.name+"{@[1], @[2], #}")
	} else {
		c = g.says(g.define(m, "window", "make([]%v, 3, %d)", t, 3+g.IntN(3)))
		shift = pick(g.Rand, "copy(@, @[1:])\n@[2] = #", "@ = append(@[1:], #)", "@ = append(@[:0], @[1], @[2], #)", "@ = []"+t.name+"{@[1], @[2], #}")
	}
	s := reads(g.on(c, "(@[0] + @[1] + @[2])", "(@[1] - @[2])", "@[0]"))
	s.hit, s.miss = g.on(c, strings.ReplaceAll(shift, "#", high)), g.on(c, strings.ReplaceAll(shift, "#", low))
	return s
}

// pile is a stack or a queue that is never empty.
func (g *generator) pile(m *machine) state {
	t, high, low, reads := g.elements()
	c := g.says(g.define(m, "pile", pick(g.Rand, "[]%v{%s}", "append(make([]%v, 0, 12), %s)"), t, low))
	s := reads(g.on(c, "@[len(@)-1]", "@[0]", "@[len(@)/2]"))
	if g.oneIn(2) {
		s = state{count: g.on(c, "len(@)")}
	}
	s.hit, s.miss = g.on(c, "@ = append(@, "+high+")"), g.on(c, "if len(@) > 1 {\n@ = @[:len(@)-1]\n}", "if len(@) > 1 {\n@ = @[1:]\n}", "@ = @[:1]")
	return s
}

// buffers swaps two slices, of which one may also be read by its first name.
func (g *generator) buffers(m *machine) state {
	t, high, low, reads := g.elements()
	first := g.define(m, "first", "[]%v{%s, %s}", t, low, high)
	front, back := g.define(m, "front", "%s", first), g.define(m, "back", "make([]%v, 2)", t)
	step := func(v string) string {
		return fmt.Sprintf("%[2]s[0], %[2]s[1] = %[1]s[1], %[3]s\n%[1]s, %[2]s = %[2]s, %[1]s", front, back, v)
	}
	s := reads(g.says(front+"[0]", "("+front+"[0] + "+back+"[0])", "("+first+"[1] - "+front+"[0])"))
	s.hit, s.miss = g.says(step(high)), g.says(step(low), "")
	return s
}

// histogram counts in a map, whose keys come and go.
func (g *generator) histogram(m *machine) state {
	key, a, b := "int", "0", "1"
	if g.oneIn(2) {
		key, a, b = "string", `"a"`, `"b"`
	}
	c := g.says(g.define(m, "seen", "map[%s]int{}", key))
	return state{
		hit:   g.on(c, "@["+a+"]++", "@["+a+"] = @["+b+"]"),
		miss:  g.on(c, "@["+b+"]++", "delete(@, "+a+")", "clear(@)"),
		count: g.on(c, "len(@)", "(@["+a+"] + len(@))", "(@["+a+"] - @["+b+"])"),
	}
}

// renewed makes a fresh struct in a turn, which may link to the one before.
func (g *generator) renewed(m *machine) state {
	t, n, before := g.global("node"), g.local("f"), g.local("next")
	g.declare("type %s struct {\n%s int\n%s *%[1]s\n}", t, n, before)
	first := g.define(m, "first", "&%s{}", t)
	m.prepare("%s.%s = %[1]s", first, before)
	c := g.says(g.define(m, "head", "%s", first))
	return state{
		hit:   g.on(c, fmt.Sprintf("@ = &%s{%s: @.%[2]s + 1, %s: %s}", t, n, before, pick(g.Rand, "@", first))),
		miss:  g.on(c, "", "@ = @."+before, "@."+n+"--", "@ = "+first),
		count: g.on(c, "@."+n, "(@."+n+" + @."+before+"."+n+")", "(@."+n+" - 2*"+first+"."+n+")"),
	}
}

// cursor is a pointer that leaves its first target, which can still be read by name.
func (g *generator) cursor(m *machine) state {
	t, high, low, reads := g.elements()
	a, b := g.define(m, "left", "%s", low), g.define(m, "right", "%s", pick(g.Rand, low, high))
	c := g.cell(m, t.pointer(), "&"+a)
	s := reads(g.on(c, "(*@)", a, "("+a+" - 2*"+b+")", "("+a+" + *@)"))
	s.hit = g.on(c, "@ = &"+b, "*@ += "+high+"\n@ = &"+b, "@ = new(*@)", "if @ == &"+a+" {\n@ = &"+b+"\n} else {\n@ = &"+a+"\n}")
	s.miss = g.on(c, "*@ += "+high, "*@ += "+high, "@ = &"+a)
	return s
}

// policy is a regime that is kept as a function.
func (g *generator) policy(m *machine) state {
	a := g.local("a")
	rule := func() string {
		return pick(g.Rand, "math.Sin", "math.Tanh", fmt.Sprintf("func(%s float64) float64 { return %[1]s * %s }", a, g.few()))
	}
	first, second := g.define(m, "rule", "%s", rule()), g.define(m, "rule", "%s", rule())
	c := g.says(g.define(m, "policy", "%s", first))
	return state{hit: g.on(c, "@ = "+second, "@ = "+rule()), miss: g.on(c, "", "@ = "+first), number: g.on(c, "@("+g.few()+")")}
}

// variant is a regime that is kept as the type of an interface's value.
func (g *generator) variant(m *machine) state {
	name, a, u := g.global("kind"), g.local("a"), g.local("u")
	g.declare("func %s(%s any) float64 {\nswitch %s := %[2]s.(type) {\ncase int:\nreturn float64(%[3]s)\ncase float64:\nreturn %[3]s\n}\nreturn 0.25\n}", name, a, u)
	c := g.says(g.define(m, "variant", "any(%s)", pick(g.Rand, "nil", "1")))
	return state{hit: g.on(c, "@ = 2", "@ = "+g.few()), miss: g.on(c, "", "@ = 1", "@ = nil", "@ = "+g.few()), number: g.on(c, name+"(@)")}
}

// tracker has a state and an accumulator side by side behind methods.
func (g *generator) tracker(m *machine) state {
	v, hit, miss, count, total := g.object(m)
	call := func(method, argument string) string { return v + "." + method + "(" + argument + ")" }
	m.accumulators = append(m.accumulators, accumulator{add: func(term string) string { return call(hit, term) }, read: g.says(call(total, ""))})
	return state{hit: func() string { return call(hit, g.few()) }, miss: g.says(call(miss, "")), count: g.says(call(count, ""))}
}

// stream is the position of a generator. To read it is to draw from it.
func (g *generator) stream(m *machine) state {
	c := g.says(g.define(m, "rng", "rand.New(rand.NewPCG(%d, 5))", g.IntN(9)))
	return state{
		hit: g.on(c, "@.Uint64()", "@.IntN(3)", ""), miss: g.on(c, "", "@.Uint64()"),
		number: g.on(c, "@.Float64()", "@.NormFloat64()"), count: g.on(c, "@.IntN(3)"),
	}
}

// memento keeps the loop's variable of some turn: its value, its address or a closure over it.
func (g *generator) memento(m *machine) state {
	form := pick(g.Rand, [3]string{"0", "%s", "@"}, [3]string{"new(0)", "&%s", "(*@)"}, [3]string{"func() int { return 0 }", "func() int { return %s }", "@()"})
	c := g.says(g.define(m, "when", "%s", form[0]))
	return state{hit: func() string { return c() + " = " + fmt.Sprintf(form[1], m.index) }, count: g.on(c, form[2])}
}

// holds writes a condition on a state that makes no split, or returns "".
func (g *generator) holds(s state) string {
	if s.count == nil {
		return ""
	}
	return s.count() + pick(g.Rand, " > 0", " > 1", " >= 2", " >= 3", " == 1", " == 2", "&1 == 1")
}

// useOfState returns a float that depends on a state, with the statements that must come before.
func (g *generator) useOfState(m *machine, s state) (text, use string) {
	if test := g.holds(s); test != "" && g.oneIn(2) {
		name := g.local("prize")
		if g.bodies == 0 && g.blocks == 0 && g.oneIn(4) {
			return fmt.Sprintf("if %s {\n%s\n}\n", test, g.leave(m)), g.eighths()
		}
		return fmt.Sprintf("%s := 0.0\nif %s {\n%[1]s = %[3]s\n}\n", name, test, g.sum()), name
	}
	return "", g.useOf(s.number())
}
