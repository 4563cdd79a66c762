package randgo

import (
	"fmt"
	"slices"
)

// feature is a part of Go that a program may use. Each program has only a few,
// so that many stay simple enough to resume and to have their loops separated.
type feature int

const (
	pointers feature = iota
	structs
	embedding
	links
	views
	maps
	closures
	methods
	tables
	interfaces
	anys
	sorting
	constantGlobals
	scratchGlobals
	generics
	generators
	helpers
	recursion
	deferring
	jumps
	sideEffects // in functions with results, so that the order of evaluation shows
	secondPackage
	shadowing
	featureCount
)

func (g *generator) has(f feature) bool { return slices.Contains(g.features, f) }

// stateful reports whether the program has loops with state. Those bring their own
// types, so it has fewer features.
func (g *generator) stateful() bool { return g.seed%2 == 1 }

// chooseFeatures picks the program's features, and declares what they need.
func (g *generator) chooseFeatures() {
	for _, f := range g.Perm(int(featureCount))[:2+g.IntN(3)-when(g.stateful(), 2)] {
		g.features = append(g.features, feature(f))
	}
	// These three only change how the others are used, so they come more often.
	for _, f := range []feature{sideEffects, secondPackage, shadowing} {
		if !g.has(f) && g.oneIn(10) {
			g.features = append(g.features, f)
		}
	}
	if g.stateful() && !g.has(deferring) && g.oneIn(20) {
		g.features = append(g.features, deferring)
	}
	for _, f := range g.features {
		g.prepare(f)
	}
}

func (g *generator) prepare(f feature) {
	switch f {
	case pointers:
		g.add(g.someType().pointer())
	case structs:
		g.addRecord(g.newRecord())
	case embedding:
		inner := g.addRecord(g.newRecord())
		g.addMethod(inner)
		g.addRecord(g.wrap(pick(g.Rand, inner, inner, inner.pointer())))
	case links:
		g.addLinked()
	case views:
		elem := g.someType()
		g.add(elem.derive(array, false), elem.slice())
	case maps:
		elem := g.someType()
		if elem.is(float, integer) && g.oneIn(3) {
			g.add(&typ{kind: mapping, name: "map[bool]" + elem.name, elem: elem, boolKeys: true})
		} else {
			g.add(elem.derive(mapping, false))
		}
	case closures:
		g.addCallable()
	case methods:
		g.addMethod(g.addRecord(g.newRecord()))
		if g.oneIn(2) {
			g.addCallable()
		}
	case tables:
		g.addTable()
	case interfaces:
		g.addInterface()
	case anys:
		g.addAny()
	case sorting:
		elem := g.float
		if g.oneIn(2) {
			elem = g.addRecord(g.newRecord())
		}
		g.add(elem.slice())
	case constantGlobals:
		g.addConstantGlobal()
	case scratchGlobals:
		g.addScratchGlobal()
	case generics:
		pick(g.Rand, g.addGenericFunction, g.addGenericFunction, g.addStack)()
	case generators:
		g.addGenerators()
	case helpers, sideEffects:
		g.functions = append(g.functions, g.declareFunction(g.newSignature(), nil))
	case recursion:
		g.addRecursion()
	case secondPackage:
		g.addOpaque()
	}
}

func (g *generator) add(types ...*typ) {
	for _, t := range types {
		if !slices.Contains(g.types, t) {
			g.types = append(g.types, t)
		}
	}
}

// typeWhere returns one of the program's types that passes the test, or nil.
func (g *generator) typeWhere(test func(*typ) bool) *typ {
	i := weighted(g.Rand, g.types, func(t *typ) int { return when(test(t), 2+when(t == g.float, 2)) })
	if i < 0 {
		return nil
	}
	return g.types[i]
}

func (g *generator) someType() *typ { return g.typeWhere(func(*typ) bool { return true }) }

func (g *generator) someNumber() *typ { return pick(g.Rand, g.float, g.float, g.integer) }

// newRecord returns a struct type that is not yet declared. Its first field is a
// number, by which it can be sorted.
func (g *generator) newRecord() *typ {
	t := &typ{kind: record, name: g.global("item"), fields: []field{{name: g.local("f"), typ: g.someNumber()}}}
	if !g.oneIn(4) {
		second := g.someType()
		if second.is(float, integer) && g.oneIn(3) {
			second = second.derive(pick(g.Rand, array, slice), false)
		}
		t.fields = append(t.fields, field{name: g.local("f"), typ: second})
	}
	return t
}

// wrap returns a struct type that embeds a record or a pointer to one.
func (g *generator) wrap(inner *typ) *typ {
	name := inner.name
	if inner.is(pointer) {
		name = inner.elem.name
	}
	return &typ{kind: record, name: g.global("outer"), fields: []field{{name: g.local("f"), typ: g.someNumber()}, {name, inner, true}}}
}

func (g *generator) addRecord(t *typ) *typ {
	g.declare("type %v %s", t, t.definition())
	g.add(t)
	return t
}

// addLinked adds the node of a list or a tree. Links are assigned freely, so
// rings and shared nodes arise too.
func (g *generator) addLinked() {
	t := g.newRecord()
	for range 1 + g.IntN(2) {
		t.fields = append(t.fields, field{name: g.local("next"), typ: t.derive(link, false)})
	}
	g.add(g.addRecord(t).pointer())
	if g.oneIn(3) {
		g.addMethod(t)
	}
}

// addOpaque adds a record that is used through its constructor and methods
// alone, so that a second package need not export its fields.
func (g *generator) addOpaque() {
	t := g.addRecord(g.newRecord())
	constructor := &function{name: g.global("newItem"), signature: &signature{params: []*typ{g.float}, results: []*typ{t}}}
	g.declare("func %s%s", constructor.name, g.body(constructor.signature, g.topLevel(nil), func() string { return "return " + g.recordLiteral(t) }))
	t.construct = func() string { return constructor.name + g.arguments(constructor) }
	g.declareMethod(t, g.local("Set"), g.signatureOf([]*typ{g.float}, nil), true)
	g.declareMethod(t, g.local("Get"), g.signatureOf(nil, []*typ{g.float}), g.oneIn(2))
}

func (g *generator) addCallable() {
	s := g.newSignature()
	// Sharing a signature with a method lets that method's values have this type.
	if owner := g.typeWhere(func(t *typ) bool { return len(t.methods) > 0 && !t.closed }); owner != nil && g.oneIn(2) {
		s = pick(g.Rand, owner.methods...).signature
	}
	t := &typ{kind: callable, name: "func" + s.String(), call: s}
	if g.oneIn(4) {
		name := g.global("action")
		g.declare("type %s %v", name, t)
		t.name = name
	}
	g.add(t)
}

func (g *generator) addTable() {
	s := g.signatureOf([]*typ{g.float}, []*typ{g.float})
	if g.oneIn(3) {
		s = g.newSignature()
	}
	entry, k := &typ{kind: callable, name: "func" + s.String(), call: s}, pick(g.Rand, slice, mapping)
	if g.oneIn(2) {
		g.add(entry.derive(k, false))
	} else {
		g.addReadOnly(entry.derive(k, true))
	}
}

func (g *generator) addInterface() {
	method := &function{name: g.local("Do"), signature: g.newSignature()}
	t := &typ{kind: dynamic, name: g.global("doer"), methods: []*function{method}}
	g.declare("type %v interface{ %s%v }", t, method.name, method.signature)
	for i := range 2 {
		member := g.typeWhere(func(t *typ) bool { return i == 0 && t.is(record) && !t.closed })
		if member == nil {
			member = g.newRecord()
			g.declare("type %v %s", member, member.definition())
		}
		byPointer := g.oneIn(2)
		g.declareMethod(member, method.name, method.signature, byPointer)
		if i == 1 && g.oneIn(4) {
			member = g.addRecord(g.wrap(member))
		}
		if byPointer || g.oneIn(4) {
			g.add(member)
			member = member.pointer()
		}
		t.members = append(t.members, member)
	}
	g.add(t)
	if g.oneIn(3) {
		g.add(t.slice())
	}
}

func (g *generator) addAny() {
	t := &typ{kind: dynamic, name: "any"}
	for _, member := range []*typ{g.someType(), g.someType().pointer(), g.float} {
		if !member.is(dynamic) && !slices.ContainsFunc(t.members, func(m *typ) bool { return m.name == member.name }) {
			t.members = append(t.members, member)
		}
	}
	g.add(t)
}

// addConstantGlobal adds a global that is only read. Its type is often a frozen
// pointer or slice, which locals of that type may mix with their own memory.
func (g *generator) addConstantGlobal() {
	t := g.typeWhere((*typ).isImmutable)
	if t.is(float, integer) && g.oneIn(3) {
		t = g.addRecord(&typ{kind: record, name: g.global("item"), fields: []field{{name: g.local("f"), typ: g.float}}})
	}
	reference := t.derive(pick(g.Rand, pointer, slice), true)
	g.add(reference)
	if reference.is(slice) {
		t = t.derive(array, false)
	}
	g.addReadOnly(pick(g.Rand, t, reference))
	if g.oneIn(3) {
		g.add(reference.slice())
	}
}

func (g *generator) addReadOnly(t *typ) {
	name := g.global("fixed")
	g.declare("var %s %v = %s", name, t, g.sealedValue(t))
	g.globals = append(g.globals, &variable{name, t, addressable})
}

// addScratchGlobal adds a global that the model sets at its start, and may then
// write like any local.
func (g *generator) addScratchGlobal() {
	name, t := g.global("scratch"), pick(g.Rand, g.integer, g.typeWhere((*typ).isFlat))
	if t.is(float, integer) && g.oneIn(2) {
		g.add(t.slice())
		t = t.derive(array, false)
	} else if g.oneIn(2) {
		g.add(t.pointer())
	}
	if g.oneIn(4) {
		g.declare("var %s = new(%v)", name, t)
		g.globals = append(g.globals, &variable{name, t.pointer(), readable})
		name = "*" + name
	} else {
		g.declare("var %s %v", name, t)
		g.globals = append(g.globals, &variable{name, t, writable})
	}
	reset := fmt.Sprintf("%s = %s", name, g.sealedValue(t))
	if g.oneIn(3) {
		helper := g.global("reset")
		g.declare("func %s() { %s }", helper, reset)
		reset = helper + "()"
	}
	g.resets = append(g.resets, reset)
}

func (g *generator) addGenerators() {
	seeds := func() string { return fmt.Sprintf("%d, %d", g.IntN(3), g.IntN(3)) }
	method := func(name string, lead func() string, results ...*typ) *function {
		return &function{name: name, signature: &signature{results: results}, lead: lead}
	}
	source := &typ{kind: record, name: "rand.PCG", closed: true, construct: func() string { return "*rand.NewPCG(" + seeds() + ")" }}
	source.methods = []*function{method("Seed", func() string { return fmt.Sprintf("uint64(%s), 7", g.index(4)) })}
	source.methods[0].byPointer = true
	rng := &typ{kind: record, name: "*rand.Rand", closed: true, construct: func() string { return "rand.New(" + g.value(source.pointer()) + ")" }}
	rng.methods = []*function{
		method("Float64", nil, g.float), method("NormFloat64", nil, g.float), method("IntN", func() string { return "3" }, g.integer),
	}
	g.add(source.pointer(), rng)
}
