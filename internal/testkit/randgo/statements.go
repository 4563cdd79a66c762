package randgo

import (
	"fmt"
	"strings"
)

// maxStatements is the size beyond which a program nests no more statements.
const maxStatements = 12

// statements writes n statements, each with its line end.
func (g *generator) statements(n int) string {
	var text strings.Builder
	for range n {
		text.WriteString(g.statement() + "\n")
	}
	return text.String()
}

func (g *generator) statement() string {
	g.written++
	nests := g.blocks+g.bodies < 3 && g.written < maxStatements
	return g.choose(
		option{10, g.effect},
		option{when(nests && g.blocks == 0, 1), func() string { return g.definition(g.someType()) }},
		option{when(nests && g.has(structs), 1), func() string { return g.localType(g.someType()) }},
		option{when(nests && g.affords(1), 7), g.branch},
		option{when(nests, 1+when(g.has(jumps), 4)), g.selection},
		option{when(nests, 2+when(g.has(jumps), 6)), func() string { return g.loop(func(string) string { return g.contents() }) }},
		option{when(nests, 5), func() string { return g.follow(g.contents) }},
		option{when(nests, 16), g.unboxing},
		option{when(nests && g.has(deferring), 6), g.deferred},
		option{when(g.has(sorting), 8), g.sorting},
	)
}

// block writes what is between two braces.
func (g *generator) block(write func() string) string {
	return g.scoped(func() string {
		g.blocks++
		return strings.TrimSpace(write())
	})
}

// contents writes the statements of an ordinary block, which may end in a jump.
func (g *generator) contents() string {
	text := g.statements(1 + when(g.oneIn(4), 1))
	if g.blocks > 1 && g.has(jumps) || g.oneIn(8) {
		text += g.jump()
	}
	return text
}

// alternatives writes blocks of which only one runs, so they share their comparisons.
func (g *generator) alternatives(writes ...func() string) []any {
	before, least := g.left, g.left
	blocks := make([]any, len(writes))
	for i, write := range writes {
		g.left = before
		blocks[i] = g.block(write)
		least = min(least, g.left)
	}
	g.left = least
	return blocks
}

func (g *generator) branch() string {
	head := "if " + g.condition()
	if g.oneIn(3) {
		return head + fmt.Sprintf(" {\n%s\n} else {\n%s\n}", g.alternatives(g.contents, g.contents)...)
	}
	return head + " {\n" + g.block(g.contents) + "\n}"
}

// selection writes a switch on conditions, an int or a pointer.
func (g *generator) selection() string {
	head := g.choose(
		option{when(g.affords(1), 2), func() string { return "switch {\ncase " + g.condition() }},
		option{1, func() string {
			if n := g.routeTo(g.integer); n != "" {
				return "switch " + n + " % 2 {\ncase 0"
			}
			return ""
		}},
		option{2, func() string {
			if r, ok := g.route(func(r route) bool { return r.typ.is(pointer) && !r.calls }); ok {
				return fmt.Sprintf("switch %s {\ncase %s", r.spell(), g.peer(r.typ))
			}
			return ""
		}},
	)
	if head == "" {
		return ""
	}
	if g.oneIn(5) {
		return fmt.Sprintf("%s:\n%s\nfallthrough\ndefault:\n%s\n}", head, g.block(g.effect), g.block(g.contents))
	}
	return head + fmt.Sprintf(":\n%s\ndefault:\n%s\n}", g.alternatives(g.contents, g.contents)...)
}

// unboxing writes a type switch or an assertion, and uses what comes out.
func (g *generator) unboxing() string {
	r, ok := g.route(func(r route) bool { return r.typ.is(dynamic) })
	if !ok {
		return ""
	}
	name, boxed := g.local("u"), r.operand()
	using := func(member *typ) func() string {
		return func() string {
			g.bind(name, member, writable)
			return keep(name) + g.involve(name, member)
		}
	}
	order := g.Perm(len(r.typ.members))
	first := r.typ.members[order[0]]
	if len(order) == 1 || g.oneIn(3) {
		return fmt.Sprintf("if %s, ok := %s.(%v); ok {\n%s\n}", name, boxed, first, g.block(using(first)))
	}
	second := r.typ.members[order[1]]
	blocks := g.alternatives(using(first), using(second))
	return fmt.Sprintf("switch %s := %s.(type) {\ncase %v:\n%s\ncase %v:\n%s\n}", name, boxed, first, blocks[0], second, blocks[1])
}

// involve writes a statement that reads a variable or writes through it.
func (g *generator) involve(name string, t *typ) string {
	numbers := g.numbers(name, t)
	if len(numbers) == 0 || t.is(pointer) && g.oneIn(2) {
		return g.scoped(func() string {
			g.variables = g.variables[len(g.variables)-1:]
			return g.effect()
		})
	}
	if r, ok := g.route(func(r route) bool { return r.typ == g.float && r.access >= assignable }); ok {
		return r.spell() + " += " + pick(g.Rand, numbers...)
	}
	return g.effect()
}

// follow writes a statement that goes along a link, if that is not nil.
func (g *generator) follow(write func() string) string {
	r, ok := g.route(func(r route) bool { return r.typ.is(link) })
	if !ok {
		return ""
	}
	name := g.local("p")
	return fmt.Sprintf("if %s := %s; %[1]s != nil {\n%[3]s\n}", name, r.spell(), g.block(func() string {
		g.bind(name, r.typ.elem.pointer(), readable)
		return write()
	}))
}

func (g *generator) deferred() string {
	return g.choose(
		option{1, func() string {
			if call := g.action(); call != "" {
				return "defer " + call
			}
			return ""
		}},
		option{1, func() string {
			return "defer func() {\n" + g.block(func() string {
				g.results, g.loops = nil, nil
				g.bodies++
				return g.statement()
			}) + "\n}()"
		}},
	)
}

// definition declares a variable. Some start out constant, so that copies run
// between constant and input-dependent memory in both directions.
func (g *generator) definition(t *typ) string {
	name := g.local("v")
	text := fmt.Sprintf("var %s %v", name, t)
	if !t.hasZero() || !g.oneIn(6) {
		initial := g.scoped(func() string {
			g.constant = g.oneIn(3)
			return g.value(t)
		})
		if t.is(dynamic, callable) {
			text += " = " + initial
		} else {
			text = name + " := " + initial
		}
	}
	g.bind(name, t, writable)
	return text + "\n" + strings.TrimSpace(keep(name))
}

// localType declares a struct type with a field of type elem, and a variable of it.
func (g *generator) localType(elem *typ) string {
	t := &typ{kind: record, name: g.local("state"), closed: true, fields: []field{{name: g.local("f"), typ: g.someNumber()}, {name: g.local("f"), typ: elem}}}
	return fmt.Sprintf("type %v %s\n%s", t, t.definition(), g.definition(t))
}
