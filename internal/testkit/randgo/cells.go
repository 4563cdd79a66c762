package randgo

import "fmt"

// cell spells a place that can be assigned to. It may have several names.
type cell func() string

// housing is a value with a cell somewhere inside it.
type housing struct {
	typ     *typ
	initial string
	reach   func(whole string) string
	// inline is set if the cell is part of the value itself, and not behind a reference.
	inline bool
	// entry is set if the cell is in a map, so that it has no address.
	entry bool
}

// cell returns a place of type t for a machine. It is memory that the program has
// already, or else new memory inside a few layers of other types.
func (g *generator) cell(m *machine, t *typ, initial string) cell {
	if t.is(float, integer) && g.oneIn(6) {
		if r, ok := g.route(func(r route) bool { return r.typ == t && r.access >= assignable && !r.calls && r.root != "x" }); ok {
			place := r.spell()
			return func() string { return place }
		}
	}
	h := housing{typ: t, initial: initial, reach: func(whole string) string { return whole }, inline: true}
	for range pick(g.Rand, 0, 0, 0, 1, 1, 1, 2, 3) {
		h = g.house(h)
	}
	name := g.define(m, "held", "%s", h.initial)
	if g.oneIn(8) { // Any code may then read the cell, write it or point it elsewhere.
		g.bind(name, h.typ, writable)
	}
	place := h.reach(name)
	other := g.choose(
		option{16, func() string { return place }},
		option{when(!h.entry, 2), func() string { return "(*" + g.define(m, "alias", "&%s", place) + ")" }},
		option{when(!h.inline, 2), func() string { return h.reach(g.define(m, "alias", "%s", name)) }},
		option{when(!h.entry, 1), func() string { return "(*" + g.define(m, "find", "func() *%v { return &%s }", t, place) + "())" }},
		option{when(!h.entry, 1), func() string { return fmt.Sprintf("(*%s.(*%v))", g.define(m, "boxed", "any(&%s)", place), t) }},
	)
	return func() string { return pick(g.Rand, place, other) }
}

// house puts one more type around h.
func (g *generator) house(h housing) housing {
	outer := h
	step := func(format string) {
		outer.reach = func(whole string) string { return h.reach(fmt.Sprintf(format, whole)) }
	}
	switch k := pick(g.Rand, record, record, record, pointer, pointer, array, slice, mapping); {
	case k == record:
		own, beside := field{name: g.local("f"), typ: h.typ}, field{name: g.local("f"), typ: g.someType()}
		outer.typ = &typ{kind: record, name: g.global("holder"), closed: true, fields: []field{own, beside}}
		g.declare("type %v %s", outer.typ, outer.typ.definition())
		outer.initial = fmt.Sprintf("%v{%s: %s, %s: %s}", outer.typ, own.name, h.initial, beside.name, g.value(beside.typ))
		step("%s." + own.name)
	case k == array:
		outer.typ = h.typ.derive(array, false)
		outer.initial = fmt.Sprintf("%v{%s, %[2]s, %[2]s}", outer.typ, h.initial)
		step(fmt.Sprintf("%%s[%d]", g.IntN(arrayLength)))
	case k == slice, k == mapping && (!h.inline || !h.typ.is(record, array)):
		outer.typ, outer.inline, outer.entry = h.typ.derive(k, false), false, h.entry || k == mapping && h.inline
		outer.initial = fmt.Sprintf("%v{0: %s, 1: %[2]s}", outer.typ, h.initial)
		step(fmt.Sprintf("%%s[%d]", g.IntN(2)))
	default:
		outer.typ, outer.inline, outer.initial = h.typ.pointer(), false, "new("+h.initial+")"
		if h.typ.is(record, array) {
			outer.initial = "&" + h.initial
		}
		step("(*%s)")
	}
	return outer
}

// mover returns a writer of statements that apply change to a cell with a float
// argument: in place, or through a closure or a helper.
func (g *generator) mover(m *machine, t *typ, c cell, change func(place, argument string) string) func(argument string) string {
	argument, target := g.local("a"), g.local("p")
	// A function that returns the new value also serves a cell that has no address.
	pure := func() string {
		return fmt.Sprintf("(%s %v, %s float64) %[2]v {\n%[4]s\nreturn %[1]s\n}", target, t, argument, change(target, argument))
	}
	switch g.IntN(10) {
	case 0:
		name := g.define(m, "move", "func(%s float64) {\n%s\n}", argument, change(c(), argument))
		return func(a string) string { return name + "(" + a + ")" }
	case 1:
		name := g.global("next")
		g.declare("func %s%s", name, pure())
		return func(a string) string { return fmt.Sprintf("%s = %s(%s, %s)", c(), name, c(), a) }
	}
	return func(a string) string { return change(c(), a) }
}

// object declares a struct with a count and a total, and methods that change them.
// It returns a variable that has those methods, which may be an interface.
func (g *generator) object(m *machine) (variable, hit, miss, count, total string) {
	t, n, sum, r, a := g.global("tracker"), g.local("f"), g.local("f"), g.local("r"), g.local("a")
	hit, miss, count, total = g.local("Hit"), g.local("Miss"), g.local("Count"), g.local("Total")
	n, sum, fields := r+"."+n, r+"."+sum, n+" int\n"+sum+" float64"
	g.declare("type %s struct {\n%s\n}", t, fields)
	g.declare("func (%s *%s) %s(%s float64) {\n%s++\n%s += %s\n}", r, t, hit, a, n, sum, a+pick(g.Rand, "", " * float64("+n+")"))
	g.declare("func (%s *%s) %s() {\n%s\n}", r, t, miss, pick(g.Rand, n+" = 0", n+" /= 2", sum+" *= 0.5", "*"+r+" = "+t+"{}"))
	g.declare("func (%s %s) %s() int { return %s }", r, t, count, n)
	g.declare("func (%s *%s) %s() float64 { return %s }", r, t, total, sum)
	initial := pick(g.Rand, "", "&") + t + "{}"
	if g.oneIn(3) {
		face := g.global("tracking")
		g.declare("type %s interface {\n%s(float64)\n%s()\n%s() int\n%s() float64\n}", face, hit, miss, count, total)
		initial = face + "(&" + t + "{})"
	}
	return g.define(m, "object", "%s", initial), hit, miss, count, total
}
