package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// flow notes that a t is copied from one place to another.
func (a *Analysis) flow(t types.Type, from, to *Node) {
	switch {
	case IsFloat(t):
		from.find().feeds = append(from.find().feeds, to)
	case isBasic(t, types.IsInteger):
		from.find().counts = append(from.find().counts, to)
	case IsAggregate(t):
		for i, part := range (Place{Type: t}).Parts() {
			if holdsNumbers(part.Type) || refers(part.Type) {
				a.flow(part.Type, from.field(i), to.field(i))
			}
		}
	case refers(t):
		merge(from.pointee(), to.pointee())
	}
}

// share puts all that a t at n refers to outside.
func (a *Analysis) share(t types.Type, n *Node) {
	if !IsAggregate(t) && refers(t) {
		merge(n.pointee(), a.Outside)
	} else if refers(t) {
		for i, part := range (Place{Type: t}).Parts() {
			a.share(part.Type, n.field(i))
		}
	}
}

// assign is flow from a value.
func (b *Body) assign(v ssa.Value, to *Node) {
	if _, constant := v.(*ssa.Const); !constant || refers(v.Type()) {
		b.In.a.flow(v.Type(), b.node(v), to)
	}
}

// add puts an instruction in the graph. A number that it uses is bent, unless carry
// has followed that number to where it goes.
func (b *Body) add(instruction ssa.Instruction) {
	if _, ok := instruction.(*ssa.DebugRef); ok {
		return
	}
	carried := b.carry(instruction)
	for _, operand := range instruction.Operands(nil) {
		if v := *operand; v != nil && isBasic(v.Type(), types.IsNumeric) {
			if i := slices.Index(carried, v); i >= 0 {
				carried[i] = nil
			} else {
				b.bend(v)
			}
		}
	}
}

func (b *Body) bend(v ssa.Value) {
	if _, constant := v.(*ssa.Const); !constant {
		b.node(v).find().bent = true
	}
}

// carry returns the operands that the instruction copies, or uses linearly.
func (b *Body) carry(instruction ssa.Instruction) []ssa.Value {
	a := b.In.a
	switch n := instruction.(type) {
	case *ssa.Store:
		return b.store(n)
	case *ssa.MapUpdate:
		table := b.node(n.Map).pointee()
		b.key(n, n.Key, table)
		b.assign(n.Value, table.field(0))
		b.In.touches[n] = touch{written: table}
		return []ssa.Value{n.Value}
	case *ssa.Send:
		b.assign(n.X, b.node(n.Chan).pointee())
		b.In.touches[n] = touch{unknown: usesChannel}
	case *ssa.Select:
		b.choose(n)
	case *ssa.Return:
		for i, v := range n.Results {
			if _, load := v.(*ssa.UnOp); load && !ir.IsWrapper(b.Func) { // of the result's variable
				merge(b.node(v), b.Results[i])
			} else {
				b.assign(v, b.Results[i])
			}
		}
		return slices.Clone(n.Results)
	case *ssa.Panic:
		b.assign(n.X, a.panicked)
	case *ssa.If:
		b.branch(n)
	case *ssa.Jump:
		b.reach(n.Block().Succs[0])
	case ssa.CallInstruction:
		return b.call(n)
	case *ssa.BinOp:
		return b.binary(n)
	case *ssa.UnOp:
		return b.unary(n)
	case *ssa.Convert:
		return b.convert(n)
	case *ssa.ChangeType:
		b.alias(n, b.node(n.X))
		return []ssa.Value{n.X}
	case ssa.Value:
		b.refer(n)
	}
	return nil
}

const usesChannel = "uses a channel"

func (b *Body) store(n *ssa.Store) []ssa.Value {
	place := b.node(n.Addr).pointee()
	b.In.touches[n] = touch{written: place}
	// A parameter has the type of its variable. That of a loop's body is only copied to one.
	_, loop := b.Func.Syntax().(*ast.RangeStmt)
	if _, parameter := n.Val.(*ssa.Parameter); parameter && !loop {
		merge(b.node(n.Val), place)
	} else {
		b.assign(n.Val, place)
	}
	return []ssa.Value{n.Val}
}

// refer adds the instructions that make values or take them apart.
func (b *Body) refer(v ssa.Value) {
	a := b.In.a
	switch n := v.(type) {
	case *ssa.FieldAddr:
		merge(b.node(n).pointee(), b.node(n.X).pointee().field(n.Field))
	case *ssa.IndexAddr:
		merge(b.node(n).pointee(), b.elements(n.X))
	case *ssa.Slice:
		merge(b.node(n).pointee(), b.elements(n.X))
	case *ssa.SliceToArrayPointer:
		merge(b.elements(n), b.elements(n.X))
	case *ssa.Field:
		b.alias(n, b.node(n.X).field(n.Field))
	case *ssa.Index:
		b.alias(n, b.node(n.X).field(0))
	case *ssa.Extract:
		b.alias(n, b.node(n.Tuple).field(n.Index))
	case *ssa.ChangeInterface:
		b.alias(n, b.node(n.X))
	case *ssa.Phi:
		for _, edge := range n.Edges {
			b.assign(edge, b.node(n))
		}
	case *ssa.Lookup:
		if _, ok := n.X.Type().Underlying().(*types.Map); ok {
			table := b.node(n.X).pointee()
			b.key(n, n.Index, table)
			b.aliasOK(n, n.CommaOk, table.field(0))
			b.In.touches[n] = touch{read: table}
		}
	case *ssa.Next:
		if !n.IsString {
			table := b.node(n.Iter.(*ssa.Range).X).pointee()
			merge(b.node(n).field(1), table.field(1))
			merge(b.node(n).field(2), table.field(0))
			if a.pin(table.field(1)); HasOrder(n.Iter.(*ssa.Range).X.Type()) {
				a.forced = append(a.forced, b)
			}
			b.In.touches[n] = touch{read: table, unrepeatable: "ranges over a map"}
		}
	case *ssa.MakeInterface:
		b.makeInterface(n)
	case *ssa.TypeAssert:
		if b.local(n.AssertedType); types.IsInterface(n.AssertedType) {
			b.aliasOK(n, n.CommaOk, b.node(n.X))
		} else {
			b.aliasOK(n, n.CommaOk, b.node(n.X).payload(n.AssertedType).node)
		}
	case *ssa.MakeClosure:
		b.makeFunction(n, n.Fn.(*ssa.Function), n.Bindings)
	default:
		b.node(n)
	}
}

// elements returns the elements of a slice, or of the array that a pointer refers to.
func (b *Body) elements(v ssa.Value) *Node {
	if _, ok := v.Type().Underlying().(*types.Pointer); ok {
		return b.node(v).pointee().field(0)
	}
	return b.node(v).pointee()
}

// aliasOK is alias for an instruction that may also report success.
func (b *Body) aliasOK(v ssa.Value, commaOK bool, place *Node) {
	if commaOK {
		merge(b.node(v).field(0), place)
	} else {
		b.alias(v, place)
	}
}

// key notes the use of a map's key. Maps compare keys, so these keep their types.
func (b *Body) key(at ssa.Instruction, key ssa.Value, table *Node) {
	b.assign(key, table.field(1))
	b.In.a.pin(table.field(1))
	b.refuseIf(at.Pos(), func() bool { return b.In.Place(key).comparesActive() }, "an input-dependent value is used as a map key; use an int, or search a slice")
}

func (b *Body) choose(n *ssa.Select) {
	received := 2 // the index and whether it succeeded come first
	for _, state := range n.States {
		if elements := b.node(state.Chan).pointee(); state.Send != nil {
			b.assign(state.Send, elements)
		} else {
			merge(b.node(n).field(received), elements)
			received++
		}
	}
	b.In.touches[n] = touch{unknown: usesChannel}
}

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
		code = in.a.instantiate(fn, in, false).Body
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

func (b *Body) unary(n *ssa.UnOp) []ssa.Value {
	switch n.Op {
	case token.MUL:
		b.alias(n, b.node(n.X).pointee())
		b.In.touches[n] = touch{read: b.node(n)}
	case token.ARROW:
		b.aliasOK(n, n.CommaOk, b.node(n.X).pointee())
		b.In.touches[n] = touch{unknown: usesChannel}
	case token.SUB:
		return b.linear(n, n.X)
	}
	return nil
}

// linear notes that v is computed from the operands, and returns them if that can be linear.
func (b *Body) linear(v ssa.Value, operands ...ssa.Value) []ssa.Value {
	for _, operand := range operands {
		b.assign(operand, b.node(v))
	}
	if !adds(v.Type()) {
		return nil
	}
	return operands
}

// adds reports whether sums of the type are as good as exact, so that a mean may stand for them.
func adds(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && slices.Contains([]types.BasicKind{types.Float64, types.Int, types.Int64}, basic.Kind())
}

func (b *Body) binary(n *ssa.BinOp) []ssa.Value {
	t := n.X.Type()
	switch {
	case n.Op == token.ADD || n.Op == token.SUB:
		return b.linear(n, n.X, n.Y)
	case n.Op == token.MUL:
		x, y := b.node(n.X).find(), b.node(n.Y).find()
		x.factors = append(x.factors, y)
		y.factors = append(y.factors, x)
		return b.linear(n, n.X, n.Y)
	case n.Op == token.QUO && IsFloat(t):
		b.assign(n.Y, b.node(n))
		return b.linear(n, n.X)
	case n.Op != token.EQL && n.Op != token.NEQ:
	default:
		b.equate(n, t, b.node(n.X), b.node(n.Y))
		b.noteIf(n.Pos(), func() bool { return b.Splits(n) }, n.Op.String()+" on an input-dependent float is smoothed, so equality weighs at most 1/4; mark the statement //smooth:crisp for an exact test")
	}
	return nil
}

// equate notes that two places are tested for equality, which for a struct or an array goes part by part.
func (b *Body) equate(n *ssa.BinOp, t types.Type, x, y *Node) {
	switch {
	case IsAggregate(t):
		for i, part := range (Place{Type: t}).Parts() {
			b.equate(n, part.Type, x.field(i), y.field(i))
		}
	case types.IsInterface(t):
		b.refuseIf(n.Pos(), func() bool { return Place{t, x}.comparesActive() && Place{t, y}.comparesActive() },
			n.Op.String()+" compares interfaces that hold input-dependent floats; take the floats out, and compare those")
	case refers(t):
		merge(x.pointee(), y.pointee())
	default:
		x.find().bent, y.find().bent = true, true
	}
}

// comparesActive reports whether comparing the value would compare an active float.
func (p Place) comparesActive() bool {
	if face, ok := p.Type.Underlying().(*types.Interface); ok {
		target := p.peek(-1)
		return target != nil && target.object != nil && slices.ContainsFunc(target.object.held, func(h *held) bool {
			return h.made && types.Implements(h.typ, face) && Place{h.typ, h.node}.HoldsActive()
		})
	}
	return p.HoldsActive() || IsAggregate(p.Type) && slices.ContainsFunc(p.Parts(), Place.comparesActive)
}

func (b *Body) convert(n *ssa.Convert) []ssa.Value {
	from, to := n.X.Type(), n.Type()
	switch {
	case IsFloat(to) && isBasic(from, types.IsNumeric):
		if carried := b.linear(n, n.X); adds(from) {
			return carried
		}
	case IsFloat(from):
		b.noteIf(n.Pos(), func() bool { return b.In.Place(n.X).Varies(from) }, "the conversion to "+to.String()+" "+isJump)
	case isUnsafe(to) && refers(from) && !isUnsafe(from) && onlyCompared(n):
		b.In.a.pin(b.node(n.X))
	case isUnsafe(to) && refers(from):
		b.opaqueUse(n.Pos(), n.X, "package unsafe")
		b.In.a.share(to, b.node(n))
	case isUnsafe(to) || isUnsafe(from) && refers(to):
		b.In.a.share(to, b.node(n))
	case refers(from): // bytes or runes become a string
		b.node(n.X).pointee().bent = true
		b.In.touches[n] = touch{read: b.node(n.X).pointee()}
	}
	return nil
}

const isJump = "is a jump but not a comparison, so it stays crisp and the gradient does not see it"

func isUnsafe(t types.Type) bool { return t.Underlying() == types.Typ[types.UnsafePointer] }

// onlyCompared reports whether a pointer only becomes an integer that no pointer is made of
// again, as in a test for overlap.
func onlyCompared(n *ssa.Convert) bool {
	for _, block := range n.Parent().Blocks {
		for _, instruction := range block.Instrs {
			if c, ok := instruction.(*ssa.Convert); ok && isUnsafe(c.Type()) && !refers(c.X.Type()) {
				return false
			}
		}
	}
	return !slices.ContainsFunc(ir.Users(n), func(user ssa.Instruction) bool {
		c, ok := user.(*ssa.Convert)
		return !ok || refers(c.Type())
	})
}
