package analysis

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// branch reaches both sides. That of a type assertion waits until it can succeed, which
// spares a library's code for all the types that the model does not use.
func (b *Body) branch(n *ssa.If) {
	sides := n.Block().Succs
	b.reach(sides[1])
	var assertion *ssa.TypeAssert
	if ok, is := n.Cond.(*ssa.Extract); is && ok.Index == 1 {
		assertion, _ = ok.Tuple.(*ssa.TypeAssert)
	}
	if assertion == nil {
		b.reach(sides[0])
		return
	}
	x := b.node(assertion.X)
	x.watch(func() {
		if x.IsOutside() || x.contents().source || slices.ContainsFunc(x.contents().held, func(h *held) bool {
			return h.made && (types.Identical(h.typ, assertion.AssertedType) || types.IsInterface(assertion.AssertedType) && types.AssignableTo(h.typ, assertion.AssertedType))
		}) {
			b.reach(sides[0])
		}
	})
}

func (b *Body) makeInterface(n *ssa.MakeInterface) {
	b.local(n.X.Type())
	h := b.node(n).payload(n.X.Type())
	if !OnlyShown(n) {
		b.assign(n.X, h.node)
	}
	h.made = true
	b.node(n).pointee().changed()
}

// local notes a type that is put in an interface or asked of one. If the user declared it
// in a function, translated code has a copy of it, so all that code must be translated.
func (b *Body) local(t types.Type) {
	if p, ok := t.(*types.Pointer); ok {
		t = p.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok && b.In.a.Owns(named.Obj().Pkg()) && named.Obj().Parent() != named.Obj().Pkg().Scope() {
		b.In.a.forced = append(b.In.a.forced, b)
	}
}

// makeFunction notes that the value v is the function fn, with the given bindings.
func (b *Body) makeFunction(v ssa.Value, fn *ssa.Function, bindings []ssa.Value) {
	in := b.In
	var code *Body
	if fn.Parent() != nil {
		code = in.body(fn)
	} else {
		code = in.a.instantiate(fn, in, b.mannerOfValue(v), token.NoPos).Body
	}
	for i, binding := range bindings {
		b.assign(binding, code.Free[i])
	}
	in.made[v], code.users = code, append(code.users, b)
	value := b.node(v)
	for i, t := range ir.Parameters(fn) {
		in.a.flow(t, value.slot(i), code.Params[i])
	}
	for i, t := range ir.Types(fn.Signature.Results()) {
		in.a.flow(t, code.result(i), value.slot(len(code.Params)+i))
	}
	value.contents().closures = append(value.contents().closures, code)
	value.pointee().changed()
}
