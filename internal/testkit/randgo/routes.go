package randgo

import (
	"fmt"
	"strings"
)

// access says what may be done with the end of a route.
type access int

const (
	readable    access = iota
	addressable        // but only by a frozen pointer or slice
	assignable         // but not addressable, as the entry of a map
	writable
)

// route is a way from a variable or a function to a value: a chain of fields,
// indices, indirections and calls.
type route struct {
	typ    *typ       // nil for a call that has not exactly one result
	call   *signature // if the last step is a call
	access access
	steps  int
	calls  bool
	cost   int
	root   string // the name of the variable or function that it starts from
	// spell writes the route, with new indices and arguments each time.
	spell func() string
	// short, if not nil, spells what Go lets stand for the route before a selector:
	// the pointer to it, or the struct that embeds it.
	short func() string
}

const maxSteps = 4

func (r route) operand() string {
	text := r.spell()
	if strings.HasPrefix(text, "*") {
		return "(" + text + ")"
	}
	return text
}

func (r route) selectable() string {
	if r.short != nil {
		return r.short()
	}
	return r.operand()
}

func (r route) address() string {
	text := r.spell()
	if target, ok := strings.CutPrefix(text, "*"); ok {
		return target
	}
	return "&" + text
}

func (r route) then(t *typ, a access, spell func() string) route {
	return route{typ: t, access: a, steps: r.steps + 1, calls: r.calls, cost: r.cost, root: r.root, spell: spell}
}

// route picks one of the routes that pass the test, and pays for its calls.
// Longer routes are likelier, since they are the ones that may alias, and so are
// those from a root that no route has used yet.
func (g *generator) route(test func(route) bool) (route, bool) {
	if g.sealed {
		return route{}, false
	}
	var found []route
	visit := func(r route) {
		if test(r) {
			found = append(found, r)
		}
	}
	for _, v := range g.variables {
		g.explore(route{typ: v.typ, access: v.access, root: v.name, spell: func() string { return v.name }}, visit)
	}
	for _, f := range g.functions {
		g.exploreCall(route{root: f.name}, f.signature, func() string { return f.name + g.arguments(f) }, visit)
	}
	i := weighted(g.Rand, found, func(r route) int {
		return (1 + min(r.steps, 2) + when(r.calls, 4)) * (1 + when(r.steps > 0 && r.root != "x" && !g.travelled[r.root], 3))
	})
	if i < 0 {
		return route{}, false
	}
	g.spend(found[i].cost)
	g.travelled[found[i].root] = true
	return found[i], true
}

// routeTo spells a route to a value of type t, or returns "".
func (g *generator) routeTo(t *typ) string {
	if r, ok := g.route(func(r route) bool { return r.typ == t }); ok {
		return r.spell()
	}
	return ""
}

// explore visits r and every route that continues it.
func (g *generator) explore(r route, visit func(route)) {
	visit(r)
	t := r.typ
	if t == nil || r.steps >= maxSteps {
		return
	}
	// A part is as accessible as its whole, and a target as the type allows.
	part, target := r.access, writable
	if part == assignable {
		part = readable
	}
	if t.frozen {
		target = addressable
	}
	indexed := func(length int) func() string {
		return func() string { return r.operand() + "[" + g.index(length) + "]" }
	}
	switch t.kind {
	case pointer:
		next := r.then(t.elem, target, func() string { return "*" + r.spell() })
		if t.elem.is(record) && !strings.HasPrefix(t.elem.name, "*") {
			next.short = r.selectable
		}
		g.explore(next, visit)
	case array:
		g.explore(r.then(t.elem, part, indexed(arrayLength)), visit)
	case slice:
		g.explore(r.then(t.elem, target, indexed(2)), visit)
	case mapping:
		entry := r.then(t.elem, assignable, indexed(2))
		if t.frozen {
			entry.access = readable
		}
		if t.boolKeys {
			entry.spell = func() string { return fmt.Sprintf("%s[%v]", r.operand(), g.oneIn(2)) }
		}
		g.explore(entry, visit)
	case callable:
		g.exploreCall(r, t.call, func() string { return r.operand() + g.arguments(&function{signature: t.call}) }, visit)
	}
	for _, f := range g.visibleFields(t) {
		next := r.then(f.typ, part, func() string { return r.selectable() + "." + f.name })
		if f.embedded {
			next.short = r.selectable
		}
		g.explore(next, visit)
	}
	for _, m := range t.methods {
		if !m.byPointer || r.access == writable {
			g.exploreCall(r, m.signature, func() string { return g.methodCall(r, m) }, visit)
		}
	}
}

func (g *generator) visibleFields(t *typ) []field {
	if t.construct != nil && t != g.within {
		return nil
	}
	return t.fields
}

func (g *generator) exploreCall(r route, s *signature, spell func() string, visit func(route)) {
	if s.rank >= g.rank || g.depth > maxDepth || !g.affords(r.cost+s.cost) {
		return
	}
	next := r.then(nil, readable, func() string { return g.deeper(spell) })
	next.calls, next.cost, next.call = true, r.cost+s.cost, s
	if len(s.results) == 1 {
		next.typ = s.results[0]
	}
	g.explore(next, visit)
}

// methodCall calls m on r, at times by a method expression.
func (g *generator) methodCall(r route, m *function) string {
	if m.lead != nil || !g.oneIn(5) {
		return r.selectable() + "." + m.name + g.arguments(m)
	}
	receiver, lead := r.typ, r.spell
	if m.byPointer {
		receiver, lead = r.typ.pointer(), r.address
	}
	return fmt.Sprintf("(%v).%s%s", receiver, m.name, g.arguments(&function{signature: m.signature, lead: lead}))
}

// index writes an int from 0 to below length.
func (g *generator) index(length int) string {
	if len(g.loops) > 0 && g.oneIn(2) || g.oneIn(8) {
		if r, ok := g.route(func(r route) bool { return r.typ == g.integer && r.steps == 0 }); ok {
			return r.spell() + "&1"
		}
	}
	return fmt.Sprint(g.IntN(length))
}
