package randgo

import (
	"fmt"
	"strings"
)

// signature is what a caller knows of a function, even through a value.
type signature struct {
	params, results []*typ
	cost            int // the most comparisons that a call makes
	rank            int
}

// function is a declared function or method.
type function struct {
	name string
	*signature
	byPointer bool          // the method has a pointer receiver
	lead      func() string // writes arguments that come before those of the signature
}

func (s *signature) String() string {
	return "(" + join(s.params, ", ", (*typ).String) + ") (" + join(s.results, ", ", (*typ).String) + ")"
}

func (g *generator) signatureOf(params, results []*typ) *signature {
	g.ranks++
	return &signature{params: params, results: results, cost: g.IntN(2), rank: g.ranks}
}

// newSignature returns that of an action, a computation or a view of memory.
func (g *generator) newSignature() *signature {
	var params, results []*typ
	for range g.IntN(3) {
		params = append(params, g.someType())
	}
	switch g.IntN(10) {
	case 0, 1, 2:
		params = append(params[:len(params)/2], g.someType().pointer())
	case 3, 4, 5:
		params, results = append(params[:len(params)/2], g.float), []*typ{g.float}
	case 6, 7:
		results = []*typ{g.someNumber().derive(pick(g.Rand, pointer, slice), false)}
	case 8:
		results = []*typ{g.someType()}
	default:
		results = []*typ{g.someType(), g.float}
	}
	s := g.signatureOf(params, results)
	if len(results) == 1 && results[0] == g.float && g.oneIn(4) {
		s.cost = arrayLength // enough for a loop that compares
	}
	return s
}

// topLevel returns the scope of a declaration, with its receiver if it has one.
func (g *generator) topLevel(receiver *variable) frame {
	scope := frame{variables: g.globals}
	if receiver != nil {
		scope.variables = append([]*variable{receiver}, g.globals...)
		if scope.within = receiver.typ; receiver.typ.is(pointer) {
			scope.within = receiver.typ.elem
		}
	}
	return scope
}

// body writes a function from its parameters on. It sees the variables of scope,
// and write, if not nil, gives its statements.
func (g *generator) body(s *signature, scope frame, write func() string) string {
	outer := g.frame
	defer func() { g.frame = outer }()
	g.frame = frame{
		variables: scope.variables, within: scope.within, results: s.results,
		rank: s.rank, left: s.cost, repeats: 1, bodies: outer.bodies + 1,
	}
	params := join(s.params, ", ", func(t *typ) string {
		name := g.local("a")
		g.bind(name, t, writable)
		return name + " " + t.name
	})
	results := join(s.results, ", ", (*typ).String)
	if write == nil {
		write = g.ordinaryBody
		if results == g.float.name && g.has(deferring) {
			name := g.local("result")
			g.bind(name, g.float, writable)
			results = name + " " + results
		}
	}
	return fmt.Sprintf("(%s) (%s) {\n%s\n}", params, results, strings.TrimSpace(write()))
}

func (g *generator) ordinaryBody() string {
	switch {
	case len(g.results) == 0:
		return g.effect() + "\n" + g.statements(g.IntN(2))
	case g.left >= arrayLength:
		loop, sum := g.accumulation()
		return loop + "\nreturn " + sum
	}
	var text string
	if g.has(sideEffects) || g.has(deferring) || g.oneIn(8) {
		text = g.choose(option{3, g.effect}, option{when(g.has(deferring), 3), g.deferred}) + "\n"
	}
	if g.left > 0 && g.bodies < 3 && g.oneIn(2) {
		text += fmt.Sprintf("if %s {\n%s\n}\n", g.condition(), g.finalReturn())
	}
	return text + g.finalReturn()
}

func (g *generator) finalReturn() string {
	if len(g.results) == 0 {
		return ""
	}
	return "return " + join(g.results, ", ", g.value)
}

func (g *generator) declareFunction(s *signature, write func() string) *function {
	f := &function{name: g.global("helper"), signature: s}
	g.declare("func %s%s", f.name, g.body(s, g.topLevel(nil), write))
	return f
}

func (g *generator) addMethod(t *typ) {
	g.declareMethod(t, g.local("Do"), g.newSignature(), !g.oneIn(3))
}

func (g *generator) declareMethod(t *typ, name string, s *signature, byPointer bool) {
	receiver := &variable{g.local("r"), t, writable}
	if byPointer {
		receiver.typ, receiver.access = t.pointer(), readable
	}
	g.declare("func (%s %v) %s%s", receiver.name, receiver.typ, name, g.body(s, g.topLevel(receiver), nil))
	t.methods = append(t.methods, &function{name: name, signature: s, byPointer: byPointer})
}

func (g *generator) arguments(f *function) string {
	var list []string
	if f.lead != nil {
		list = append(list, f.lead())
	}
	for _, t := range f.params {
		list = append(list, g.value(t))
	}
	return "(" + strings.Join(list, ", ") + ")"
}

// functionValue makes a new value of a callable type.
func (g *generator) functionValue(t *typ) string {
	s, roomy := t.call, g.bodies < 2
	return g.choose(
		option{4, func() string { return "func" + g.body(s, g.frame, nil) }},
		option{when(roomy, 1), func() string { return g.declareFunction(s, nil).name }},
		option{when(roomy, 1), func() string { return g.factory(t) }},
		option{when(roomy, 6), func() string { return g.methodValue(s) }},
		option{when(s.String() == "(float64) (float64)", 2), func() string { return pick(g.Rand, "math.Sin", "math.Tanh") }},
	)
}

// factory declares a function that returns a closure, and calls it.
func (g *generator) factory(t *typ) string {
	captured, sealed := g.float, g.sealed
	if !sealed {
		captured = g.typeWhere(func(c *typ) bool { return c.is(float, integer, pointer, slice) && (c.elem == nil || c.elem.isFlat()) })
	}
	f := g.declareFunction(&signature{params: []*typ{captured}, results: []*typ{t}}, func() string {
		if sealed { // A global closure must keep no state from run to run.
			g.variables[len(g.variables)-1].access = readable
		}
		return "return func" + g.body(t.call, g.frame, nil)
	})
	return f.name + g.arguments(f)
}

// methodValue binds a method of something in scope, which it declares if need be.
func (g *generator) methodValue(s *signature) string {
	existing := func(r route) *function {
		for _, m := range r.typ.methods {
			if m.signature == s && (!m.byPointer || r.access == writable) {
				return m
			}
		}
		return nil
	}
	r, ok := g.route(func(r route) bool {
		return r.typ.is(record, dynamic) && existing(r) != nil || r.typ.is(record) && !r.typ.closed
	})
	if !ok {
		return ""
	}
	if existing(r) == nil {
		g.declareMethod(r.typ, g.local("Do"), s, r.access == writable && !g.oneIn(4))
	}
	return r.selectable() + "." + existing(r).name
}

// addRecursion declares a function that calls itself, directly or through a second.
func (g *generator) addRecursion() {
	const depth = 2
	first := g.typeWhere(func(t *typ) bool { return t.is(pointer, slice) })
	if first == nil {
		first = g.float.pointer()
	}
	s := g.signatureOf([]*typ{first, g.float}, pick(g.Rand, nil, []*typ{g.float}))
	s.cost *= depth + 1
	names := []string{g.global("descend"), g.global("descend")}[:1+g.IntN(2)]
	for i, name := range names {
		level := g.local("depth")
		next := &function{name: names[(i+1)%len(names)], signature: s, lead: func() string { return level + "-1" }}
		body := g.body(s, g.topLevel(nil), func() string {
			g.repeats = depth + 1
			call := func() string {
				if len(s.results) == 0 {
					return next.name + g.arguments(next)
				}
				return fmt.Sprintf("return %s + %s%s", g.factor(), next.name, g.arguments(next))
			}
			text := g.statements(1)
			descent := g.choose(option{9, func() string { return g.follow(call) }}, option{1, call})
			return fmt.Sprintf("%sif %s > 0 {\n%s\n}\n%s", text, level, descent, g.finalReturn())
		})
		g.declare("func %s(%s int, %s", name, level, body[1:])
	}
	g.functions = append(g.functions, &function{name: names[0], signature: s, lead: func() string { return fmt.Sprint(depth) }})
}
