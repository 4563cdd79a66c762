package randgo

import (
	"fmt"
	"slices"
)

// loop is one that the code being written is in.
type loop struct {
	label  string
	jumped bool // to the label, which Go forbids unless it is used
}

// loop writes a loop of at most three iterations. Its body is given a float that
// differs from one iteration to the next, or "".
func (g *generator) loop(body func(item string) string) string {
	return g.scoped(func() string {
		var item, kept string
		index, element := g.local("i"), g.local("e")
		bind := func(t *typ, a access) {
			g.bind(element, t, a)
			if numbers := g.numbers(element, t); len(numbers) > 0 {
				item = pick(g.Rand, numbers...)
			}
			kept += keep(element)
		}
		head := g.choose(
			option{2, func() string {
				if g.seesInputs() {
					item = "x[" + index + "]"
				}
				return fmt.Sprintf(pick(g.Rand, "%s := range %d", "%s := 0; %[1]s < %d; %[1]s++"), index, 2+g.IntN(2))
			}},
			option{5, func() string {
				r, ok := g.route(func(r route) bool { return r.typ.is(array, slice) })
				if !ok {
					return ""
				}
				over := r.spell()
				bind(r.typ.elem, writable)
				return fmt.Sprintf("%s, %s := range %s", index, element, over)
			}},
			option{6, func() string {
				r, ok := g.route(func(r route) bool { return r.typ.is(link) || r.typ.is(pointer) && len(r.typ.elem.links()) > 0 })
				if !ok {
					return ""
				}
				start, node, end := r.spell(), r.typ.elem, ""
				if r.typ.is(link) && g.oneIn(2) { // A ring ends at its sentinel.
					if sentinel, ok := g.route(func(r route) bool { return r.typ == node && r.access == writable && !r.calls }); ok {
						end = fmt.Sprintf(" && %s != %s", element, sentinel.address())
					}
				}
				bind(node.pointer(), readable)
				return walk(element, index, start, end, pick(g.Rand, node.links()...))
			}},
		)
		g.bind(index, g.integer, readable)
		l := &loop{label: g.local("loop")}
		g.loops = append(slices.Clip(g.loops), l)
		g.repeats *= arrayLength
		text := fmt.Sprintf("for %s {\n%s%s%s\n}", head, keep(index), kept, g.block(func() string { return body(item) }))
		if l.jumped {
			text = l.label + ":\n" + text
		}
		return text
	})
}

// links returns the names of the fields by which t points to its own kind.
func (t *typ) links() (names []string) {
	for _, f := range t.fields {
		if f.typ.is(link) {
			names = append(names, f.name)
		}
	}
	return names
}

// walk writes the clauses of a loop along links. It counts its steps, since the links may form a ring.
func walk(node, step, start, end, next string) string {
	return fmt.Sprintf("%[1]s, %[2]s := %[3]s, 0; %[1]s != nil%[4]s && %[2]s < %[6]d; %[1]s, %[2]s = %[1]s.%[5]s, %[2]s+1", node, step, start, end, next, arrayLength)
}

func (g *generator) jump() string {
	if len(g.loops) == 0 || g.oneIn(6) {
		if len(g.results) == 0 {
			return "return"
		}
		return g.finalReturn()
	}
	word := pick(g.Rand, "break", "continue")
	if g.has(jumps) && !g.oneIn(3) {
		l := pick(g.Rand, g.loops...)
		l.jumped = true
		return word + " " + l.label
	}
	return word
}
