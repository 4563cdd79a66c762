package resume

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"
)

func (f *frame) instruction(instruction ssa.Instruction) {
	switch n := instruction.(type) {
	case *ssa.Phi, *ssa.DebugRef:
	case *ssa.Jump:
		f.follow(n.Block(), 0)
	case *ssa.If:
		f.branch(f.get(n.Cond), func(i int) { f.follow(n.Block(), i) })
	case *ssa.Return:
		f.leave(f, f.all(n.Results))
	case *ssa.Store:
		place := f.get(n.Addr)
		if place.cell != nil {
			*place.cell = f.runtime(n.Val)
			break
		}
		f.store(f.emit(nil, "*§ = §", place, f.get(n.Val)), func() string { return f.save(place.text, n.Val.Type(), 0) })
	case *ssa.MapUpdate:
		f.store(f.emit(nil, "§[§] = §", f.get(n.Map), f.get(n.Key), f.get(n.Value)), nil).unsafe = writesToMap
	case *ssa.Defer, *ssa.RunDefers:
		giveUp("it defers a call")
	case ssa.Value:
		f.values[n] = f.expression(n)
	default:
		giveUp("it uses a channel or a goroutine")
	}
}

const writesToMap = "it writes to a map after a comparison"

func (f *frame) expression(v ssa.Value) value {
	t := v.Type()
	switch n := v.(type) {
	case *ssa.Call:
		return f.callValue(n)
	case *ssa.MakeClosure:
		return value{fn: n.Fn.(*ssa.Function), bindings: f.all(n.Bindings)}
	case *ssa.Extract:
		return f.get(n.Tuple).tuple[n.Index]
	case *ssa.Alloc:
		return f.alloc(n)
	case *ssa.MakeSlice:
		return f.assign(t, combine("§.Make(int(§), int(§))", f.arena(elementType(t)), f.get(n.Len), f.get(n.Cap)))
	case *ssa.MakeMap:
		return f.assign(t, literal(f.Type(t)+"{}"))
	case *ssa.BinOp:
		return f.pure(t, "§ "+n.Op.String()+" §", f.operand(n.X, n.Y), f.operand(n.Y, n.X))
	case *ssa.UnOp:
		if cell := f.get(n.X).cell; cell != nil {
			return *cell
		} else if n.Op == token.MUL {
			return f.pure(t, "*§", f.get(n.X))
		} else if n.Op != token.ARROW {
			return f.pure(t, n.Op.String()+"§", f.runtime(n.X))
		}
	case *ssa.FieldAddr:
		return f.pure(t, "&§.§", f.get(n.X), literal(fieldName(elementType(n.X.Type()), n.Field)))
	case *ssa.Field:
		return f.pure(t, "§.§", f.get(n.X), literal(fieldName(n.X.Type(), n.Field)))
	case *ssa.IndexAddr:
		return f.pure(t, "&§[§]", f.get(n.X), f.index(n.Index, n.X))
	case *ssa.Index:
		return f.pure(t, "§[§]", f.get(n.X), f.index(n.Index, n.X))
	case *ssa.Lookup:
		return f.several(t, combine("§[§]", f.get(n.X), f.get(n.Index)))
	case *ssa.TypeAssert:
		return f.several(t, combine("§.(§)", f.get(n.X), literal(f.Type(n.AssertedType))))
	case *ssa.Slice:
		bounds := []value{f.get(n.X)}
		for _, bound := range []ssa.Value{n.Low, n.High, n.Max} {
			if bounds = append(bounds, value{}); bound != nil {
				bounds[len(bounds)-1] = f.runtime(bound)
			}
		}
		if n.Max == nil {
			return f.pure(t, "§[§:§]", bounds[:3]...)
		}
		return f.pure(t, "§[§:§:§]", bounds...)
	case *ssa.ChangeType, *ssa.Convert, *ssa.MakeInterface, *ssa.ChangeInterface, *ssa.SliceToArrayPointer:
		from := *v.(ssa.Instruction).Operands(nil)[0]
		if x := f.get(from); x.fn != nil && !types.IsInterface(t) || f.Type(from.Type()) == f.Type(t) {
			return x
		}
		return f.assign(t, combine("(§)(§)", literal(f.Type(t)), f.runtime(from)))
	case *ssa.Range:
		giveUp("it ranges over a map or a string")
	}
	giveUp("it uses a channel")
	return value{}
}

// operand keeps an operation from being constant, or a division by a constant 0.
func (f *frame) operand(v, other ssa.Value) value {
	x := f.get(v)
	if c, ok := v.(*ssa.Const); ok && c.IsNil() {
		return literal("nil")
	}
	if len(x.uses) == 0 && (len(f.get(other).uses) == 0 || x.text == "0" || x.text == "0.0") {
		return f.pure(types.Default(v.Type()), "§", x)
	}
	return x
}

// index keeps the compiler from refusing a constant that is out of range on a
// path which may never run.
func (f *frame) index(i, of ssa.Value) value {
	x := f.get(i)
	if _, slice := of.Type().Underlying().(*types.Slice); len(x.uses) == 0 && (!slice || !isDigits(x.text)) {
		return f.pure(types.Default(i.Type()), "§", x)
	}
	return x
}

func isDigits(text string) bool { return text[0] >= '0' && text[0] <= '9' }

func fieldName(t types.Type, i int) string { return t.Underlying().(*types.Struct).Field(i).Name() }

func elementType(t types.Type) types.Type {
	if e, ok := t.Underlying().(interface{ Elem() types.Type }); ok {
		return e.Elem()
	}
	return types.Typ[types.Byte] // of a string
}

// several assigns an expression with any number of values to new variables.
func (f *frame) several(t types.Type, v value) value {
	tuple, ok := t.(*types.Tuple)
	if !ok {
		return f.assign(t, v)
	}
	if tuple.Len() == 0 {
		f.emit(nil, "§", v)
		return value{}
	}
	var variables []*variable
	var r value
	for part := range tuple.Variables() {
		variables = append(variables, f.newVariable(part.Type()))
		r.tuple = append(r.tuple, variables[len(variables)-1].value())
	}
	f.emit(variables, list(r.tuple).text+" = §", v)
	return r
}
