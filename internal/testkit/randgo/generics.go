package randgo

import "fmt"

// addGenericFunction declares a function over a type parameter, with a body as
// random as any, and makes two instances of it callable.
func (g *generator) addGenericFunction() {
	e := &typ{kind: parameter, name: g.local("E"), numeric: g.oneIn(3)}
	// The first parameter makes sure that the body can find a value of the type.
	s := g.signatureOf([]*typ{e, pick(g.Rand, e, e.pointer(), e.slice()), g.float}, nil)
	if s.params[1] == e || g.oneIn(2) {
		s.results = []*typ{pick(g.Rand, e, s.params[1], e.pointer())}
	}
	name, constraint := g.global("generic"), "any"
	if e.numeric {
		constraint = "int | float64"
	}
	g.declare("func %s[%v %s]%s", name, e, constraint, g.body(s, g.topLevel(nil), func() string {
		var box string
		if g.oneIn(2) {
			box = g.localType(e) + "\n"
		}
		return box + g.statements(1+g.IntN(2)) + g.finalReturn()
	}))
	for range 2 {
		argument := g.typeWhere(func(t *typ) bool { return !e.numeric || t.is(float, integer) })
		instance := &function{name: name, signature: g.instantiate(s, e, argument)}
		// Inference would go by the types of the operands, which here may be narrower.
		if argument.is(dynamic, callable) || g.oneIn(3) {
			instance.name = fmt.Sprintf("%s[%v]", name, argument)
		}
		g.functions = append(g.functions, instance)
	}
}

func (g *generator) instantiate(s *signature, e, argument *typ) *signature {
	substitute := func(types []*typ) (instances []*typ) {
		for _, t := range types {
			if t == e {
				t = argument
			} else if t.elem == e {
				t = argument.derive(t.kind, false)
			}
			instances = append(instances, t)
		}
		return instances
	}
	return &signature{params: substitute(s.params), results: substitute(s.results), cost: s.cost, rank: s.rank}
}

// stackSource is a container that is never empty. Push always moves the items,
// because the spare capacity that append leaves depends on their size.
const stackSource = `type %[1]s[E any] struct{ items []E }

func %[2]s[E any](e E) %[1]s[E] { return %[1]s[E]{items: []E{e}} }

func (s *%[1]s[E]) Push(e E) { s.items = append(slices.Clip(s.items), e) }

func (s %[1]s[E]) Top() *E { return &s.items[len(s.items)-1] }`

func (g *generator) addStack() {
	name, constructor := g.global("stack"), g.global("newStack")
	g.declare(stackSource, name, constructor)
	elem := g.someType()
	g.add(&typ{
		kind: record, name: fmt.Sprintf("%s[%v]", name, elem), closed: true,
		construct: func() string { return fmt.Sprintf("%s[%v](%s)", constructor, elem, g.value(elem)) },
		methods: []*function{
			{name: "Push", byPointer: true, signature: &signature{params: []*typ{elem}}},
			{name: "Top", signature: &signature{results: []*typ{elem.pointer()}}},
		},
	})
}
