package resume

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"github.com/smoothad/smooth/internal/engine/draw"
)

func (f *frame) instruction(instruction ssa.Instruction) {
	switch n := instruction.(type) {
	case *ssa.Phi, *ssa.DebugRef, *ssa.RunDefers:
	case *ssa.Jump:
		f.follow(n.Block(), 0)
	case *ssa.If:
		f.branch(f.get(n.Cond), func(i int) { f.follow(n.Block(), i) })
	case *ssa.Return:
		f.leave(f, f.all(n.Results))
	case *ssa.Store:
		f.noteCells(n.Addr)
		f.store(f.get(n.Addr), f.get(n.Val))
		f.noteAddition(n)
	case *ssa.MapUpdate:
		table := f.get(n.Map)
		f.changes(f.emit(nil, "§[§] = §", table, f.key(n.Key), f.as(f.get(n.Value), table.Part(0))), nil, table.Entries()).unsafe = writesToMap
	case *ssa.Defer:
		giveUp("it defers a call")
	case ssa.Value:
		f.values[n] = f.expression(n)
	default:
		giveUp("it uses a channel or a goroutine")
	}
}

const writesToMap = "it writes to a map after a comparison"

func (f *frame) key(v ssa.Value) value { return f.as(f.get(v), place{Type: v.Type()}) }

func (f *frame) expression(v ssa.Value) value {
	p := f.In.Place(v)
	switch n := v.(type) {
	case *ssa.Call:
		if f.In.IsTerm(n) {
			return f.averageCall(n)
		}
		return f.callValue(n)
	case *ssa.MakeClosure:
		return value{code: f.In.Made(n), bindings: f.all(n.Bindings), place: p}
	case *ssa.Extract:
		return f.as(f.get(n.Tuple).tuple[n.Index], p)
	case *ssa.Alloc:
		return f.alloc(n)
	case *ssa.MakeSlice:
		f.dialect.handle(f, f.count(n.Cap))
		return f.assign(p, combine("§.Make(§, §)", f.arena(p.Part(0)), f.count(n.Len), f.count(n.Cap)))
	case *ssa.MakeMap:
		return f.assign(p, literal(f.Type(p)+"{}"))
	case *ssa.BinOp:
		return f.binary(n)
	case *ssa.UnOp:
		switch x := f.get(n.X); {
		case n.Op == token.MUL:
			return f.load(x)
		case p.Retyped() && n.Op == token.SUB:
			return f.arithmetic(n, "Neg", x)
		case n.Op != token.ARROW:
			return f.pure(p, n.Op.String()+"§", f.runtime(x))
		}
	case *ssa.FieldAddr:
		x := f.get(n.X)
		if x.fields != nil {
			return x.fields[n.Field]
		}
		return f.pure(p, "&§", x.with(f.Field(x.operand(), n.Field).Text, p))
	case *ssa.Field:
		return f.as(f.field(f.get(n.X), n.Field), p)
	case *ssa.IndexAddr:
		if cells := f.get(n.X).tuple; cells != nil {
			return cells[n.Index.(*ssa.Const).Int64()]
		}
		return f.pure(p, "&§[§]", f.get(n.X), f.index(n.Index, n.X))
	case *ssa.Index:
		return f.as(f.pure(f.get(n.X).Part(0), "§[§]", f.get(n.X), f.index(n.Index, n.X)), p)
	case *ssa.Lookup:
		return f.several(results(p), combine("§[§]", f.get(n.X), f.key(n.Index)))
	case *ssa.TypeAssert:
		x := f.get(n.X)
		return f.several(results(p), x.with(f.Assert(x.operand(), n.AssertedType, !n.CommaOk), p))
	case *ssa.Slice:
		bounds := []value{f.get(n.X)}
		if bounds[0].tuple != nil {
			return bounds[0]
		}
		for _, bound := range []ssa.Value{n.Low, n.High, n.Max} {
			if bounds = append(bounds, value{}); bound != nil {
				bounds[len(bounds)-1] = f.runtime(f.get(bound))
			}
		}
		if n.Max == nil {
			return f.pure(p, "§[§:§]", bounds[:3]...)
		}
		return f.pure(p, "§[§:§:§]", bounds...)
	case *ssa.MakeInterface:
		x := f.runtime(f.get(n.X))
		if analysis.OnlyShown(n) {
			x = f.pure(place{Type: x.Type}, "§(§)", literal(f.Plain(x.Type)), f.bare(x))
		}
		return f.assign(p, x.with(f.Convert(x.operand(), p), p))
	case *ssa.ChangeType, *ssa.Convert, *ssa.ChangeInterface, *ssa.SliceToArrayPointer:
		return f.conversion(v, f.get(*v.(ssa.Instruction).Operands(nil)[0]))
	case *ssa.Range:
		giveUp("it ranges over a map or a string")
	}
	giveUp("it uses a channel")
	return value{}
}

func (f *frame) count(v ssa.Value) value {
	return combine("§(§)", literal(f.Universal("int")), f.runtime(f.get(v)))
}

func (f *frame) conversion(v ssa.Value, x value) value {
	p := f.In.Place(v)
	switch _, renames := v.(*ssa.ChangeType); {
	case x.code != nil:
		return x
	case renames:
		if x = f.as(x, place{Type: x.Type, Node: p.Node}); f.Type(x.place) == f.Type(p) {
			return x.with(x.text, p)
		}
	case x.operand().Active() && p.Retyped() && spell.IsSingle(p.Type):
		return f.write(p, &node{op: "Single", in: []*node{leaf(f.number(x))}})
	case x.operand().Active() && p.Retyped():
		return f.as(f.number(x), p)
	case x.operand().Active() && f.Splits(v.(ssa.Instruction)):
		x = f.dialect.round(f, draw.Trunc, origin{v.(ssa.Instruction), f.In}, x)
	case x.operand().Active():
		x = f.bare(x)
	}
	return f.assign(p, combine("(§)(§)", literal(f.Type(p)), f.runtime(x)))
}

func (f *frame) binary(n *ssa.BinOp) value {
	p, x, y := f.In.Place(n), f.get(n.X), f.get(n.Y)
	p.Type = types.Default(p.Type)
	switch {
	case p.Retyped():
		return f.arithmetic(n, map[token.Token]string{token.ADD: "Add", token.SUB: "Sub", token.MUL: "Mul", token.QUO: "Div"}[n.Op], x, y)
	case x.operand().Active() || y.operand().Active():
		answer, p := f.dialect.comparison(f, n, x, y), place{Type: p.Type}
		return f.assign(p, combine("§(§)", literal(f.Type(p)), answer))
	case analysis.IsAggregate(x.Type) && (x.Retyped() || y.Retyped() || x.HoldsActive() || y.HoldsActive()):
		giveUp("it compares whole structs or arrays")
	case f.A.Boundaries && n.Op == token.MUL && analysis.IsFloat(p.Type): // which a machine could fuse in one form alone
		return f.pure(p, f.Type(p)+"(§ * §)", f.operand(n.X, x, y), f.operand(n.Y, y, x))
	}
	return f.pure(p, "§ "+n.Op.String()+" §", f.operand(n.X, x, y), f.operand(n.Y, y, x))
}

// operand keeps an operation from being constant, or a division by a constant 0.
func (f *frame) operand(v ssa.Value, x, other value) value {
	if c, ok := v.(*ssa.Const); ok && c.IsNil() && len(other.uses) > 0 {
		return literal("nil")
	} else if len(other.uses) == 0 || !isDigits(x.text) || x.text == "0" || x.text == "0.0" {
		return f.runtime(x)
	}
	return x
}

// index keeps the compiler from refusing a constant that is out of range on a
// path which may never run.
func (f *frame) index(i, of ssa.Value) value {
	x := f.get(i)
	if _, slice := of.Type().Underlying().(*types.Slice); !slice || !isDigits(x.text) {
		return f.runtime(x)
	}
	return x
}

func isDigits(text string) bool { return text[0] >= '0' && text[0] <= '9' }

// results returns the places of what may be several values.
func results(p place) []place {
	if _, ok := p.Type.(*types.Tuple); ok {
		return p.Parts()
	}
	return []place{p}
}

// several assigns an expression with any number of values to new variables.
func (f *frame) several(places []place, v value) value {
	var variables []*variable
	var values []value
	for _, p := range places {
		variables = append(variables, f.newVariable(p))
		values = append(values, variables[len(variables)-1].value())
	}
	if variables == nil {
		f.emit(nil, "§", v)
	} else {
		f.emit(variables, list(values).text+" = §", v)
	}
	return packed(values)
}

func packed(values []value) value {
	if len(values) == 1 {
		return values[0]
	}
	return value{tuple: values}
}

func (v value) unpacked() []value {
	if v.text == "" && v.code == nil {
		return v.tuple
	}
	return []value{v}
}
