package randgo

import (
	"fmt"
	"strings"
)

// maxDepth is the nesting beyond which an expression takes its simplest form.
const maxDepth = 2

func (g *generator) deeper(write func() string) string {
	g.depth++
	defer func() { g.depth-- }()
	return write()
}

// value writes an expression that can be assigned to a t.
func (g *generator) value(t *typ) string {
	switch t.kind {
	case float:
		return g.sum()
	case integer:
		return g.count()
	case label:
		if t.name == "bool" {
			return fmt.Sprint(g.oneIn(2))
		}
		return pick(g.Rand, `""`, `"a"`, `"b"`, `"ab"`)
	case link:
		return g.choose(
			option{1, func() string { return "nil" }},
			option{2, func() string { return g.routeTo(t) }},
			option{when(g.depth <= maxDepth, 4), func() string { return g.value(t.elem.pointer()) }},
		)
	case parameter:
		return g.routeTo(t)
	}
	return g.choose(
		option{3, func() string { return g.routeTo(t) }},
		option{when(t.is(pointer), 4), func() string { return g.addressOf(t) }},
		option{when(t.is(slice), 5), func() string { return g.view(t) }},
		option{1, func() string { return g.literal(t) }},
	)
}

// sealedValue writes a value that names no variable, outside its functions' bodies.
func (g *generator) sealedValue(t *typ) string {
	return g.scoped(func() string {
		g.variables, g.sealed = g.globals, true
		return g.value(t)
	})
}

// literal makes a new value from values of older types.
func (g *generator) literal(t *typ) string {
	g.depth++
	defer func() { g.depth-- }()
	elements := func(keys ...string) string {
		return t.name + "{" + join(keys, ", ", func(key string) string { return key + g.value(t.elem) }) + "}"
	}
	switch t.kind {
	case pointer:
		return g.allocation(t.elem)
	case array:
		return elements("", "", "")
	case slice:
		if t.elem.hasZero() && g.oneIn(4) {
			return fmt.Sprintf("make(%v, 2, %d)", t, 2+g.IntN(3))
		}
		return elements(make([]string, 2+when(t.elem.is(float, integer), g.IntN(2)))...)
	case mapping:
		if t.boolKeys {
			return t.name + "{}"
		}
		return elements("0: ", "1: ")
	case record:
		if t.construct != nil {
			return t.construct()
		}
		return g.recordLiteral(t)
	case callable:
		return g.functionValue(t)
	case dynamic:
		return g.value(pick(g.Rand, t.members...))
	}
	return g.value(t)
}

func (g *generator) recordLiteral(t *typ) string {
	var parts []string
	for _, f := range t.fields {
		if !f.typ.hasZero() || !g.oneIn(5) {
			parts = append(parts, f.name+": "+g.value(f.typ))
		}
	}
	return t.name + "{" + strings.Join(parts, ", ") + "}"
}

// allocation writes a pointer to a new t.
func (g *generator) allocation(t *typ) string {
	switch {
	case t.name == "rand.PCG":
		return strings.TrimPrefix(t.construct(), "*")
	case t.is(array, record) && t.construct == nil:
		return "&" + g.literal(t)
	case t.hasZero() && g.oneIn(2):
		return fmt.Sprintf("new(%v)", t)
	case t.is(dynamic, callable, link):
		return fmt.Sprintf("new((%v)(%s))", t, g.value(t))
	}
	return "new(" + g.value(t) + ")"
}

// lends reports whether a pointer or slice of type t may refer to the end of r.
func (r route) lends(t *typ) bool { return r.access == writable || t.frozen && r.access == addressable }

func (g *generator) addressOf(t *typ) string {
	if r, ok := g.route(func(r route) bool { return r.typ == t.elem && r.lends(t) }); ok {
		return r.address()
	}
	return ""
}

// view writes a slice that overlaps an array or another slice.
func (g *generator) view(t *typ) string {
	r, ok := g.route(func(r route) bool { return r.typ == t || r.typ.is(array) && r.typ.elem == t.elem && r.lends(t) })
	if !ok {
		return ""
	}
	base := r.operand()
	if r.typ.is(array) {
		// The inputs pass for an array, and their capacity is the caller's affair.
		return base + pick(g.Rand, "[:3:3]", "[1:3:3]", "[:2:3]", "[:2:2]")
	}
	repeatable, element := !r.calls, func() string { return g.deeper(func() string { return g.value(t.elem) }) }
	grows := !t.frozen && g.depth <= maxDepth
	return g.choose(
		option{1, func() string { return base + "[:2]" }},
		option{when(repeatable, 1), func() string { return fmt.Sprintf("%s[len(%[1]s)-2:]", base) }},
		option{when(repeatable, 2), func() string { return fmt.Sprintf("%s[cap(%[1]s)-2 : cap(%[1]s)]", base) }},
		option{when(grows, 1), func() string { return fmt.Sprintf("append(%s[:1], %s)", base, element()) }},
		option{when(grows, 2), func() string { return fmt.Sprintf("append(%s[:2], %s)[:3:3]", base, element()) }},
	)
}
