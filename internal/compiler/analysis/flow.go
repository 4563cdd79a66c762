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
				b.bend(v, instruction.Pos())
			}
		}
	}
}

func (b *Body) bend(v ssa.Value, at token.Pos) {
	if _, constant := v.(*ssa.Const); !constant {
		b.In.bend(b.node(v), at)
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
		if shown, ok := n.(*ssa.MakeInterface); ok && onlyPrinted(shown) && !a.Boundaries { // A mean will do for that.
			return []ssa.Value{shown.X}
		}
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
