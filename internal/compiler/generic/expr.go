package generic

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

func (w *writer) expr(e ast.Expr) operand {
	switch t := w.in.Info.Types[e]; {
	case t.IsNil():
		return plain(w.Universal("nil"), types.Typ[types.UntypedNil])
	case t.Value != nil:
		o := plain("", w.typeOf(e))
		if o.Constant = t.Value; w.readable(e) {
			o.Text = w.constant(e)
		} else {
			o.Text = w.Constant(t.Value, o.Type)
		}
		return o
	}
	o := w.bare(e)
	if e.End() <= w.until && w.hoistable(e) {
		return w.hoist(o)
	}
	return o
}

func plain(text string, t types.Type) operand { return operand{Text: text, Place: place{Type: t}} }

// typeOf returns the type of an expression that has no value in SSA, or no parts that could
// be type parameters.
func (w *writer) typeOf(e ast.Expr) types.Type {
	t := w.in.Info.TypeOf(e)
	if param, ok := types.Unalias(t).(*types.TypeParam); ok {
		return w.in.Func.TypeArgs()[param.Index()]
	}
	return t
}

// placeOf returns the place of an expression's value.
func (w *writer) placeOf(e ast.Expr) place { return w.in.Place(w.in.Value(e)) }

// text translates an expression that may be missing, and is never active.
func (w *writer) text(e ast.Expr) string {
	if e == nil {
		return ""
	}
	return w.expr(e).Text
}

func (w *writer) bare(e ast.Expr) operand {
	if _, ok := calleeOf(w.in.Info, e).(*types.Func); ok {
		return w.functionValue(ast.Unparen(e))
	} else if o, ok := w.term(e); ok {
		return o
	}
	switch e := e.(type) {
	case *ast.Ident:
		v := w.in.Info.ObjectOf(e).(*types.Var)
		w.used[v.Pos()] = true
		return w.variable(v)
	case *ast.ParenExpr:
		o := w.expr(e.X)
		if !o.Active() || !o.Retyped() {
			o.Text = "(" + o.Text + ")"
		}
		return o
	case *ast.SelectorExpr:
		if w.in.Info.Selections[e] == nil {
			return w.bare(e.Sel)
		}
		return w.selection(w.expr(e.X), w.in.Info.Selections[e].Obj())
	case *ast.StarExpr:
		return deref(w.expr(e.X))
	case *ast.IndexExpr:
		return w.index(e)
	case *ast.SliceExpr:
		text := w.expr(e.X).Primary() + "[" + w.text(e.Low) + ":" + w.text(e.High)
		if e.Slice3 {
			text += ":" + w.text(e.Max)
		}
		return operand{Text: text + "]", Place: w.placeOf(e)}
	case *ast.TypeAssertExpr:
		n := ir.At[*ssa.TypeAssert](w.in.Syntax, e.Lparen)[0]
		return operand{Text: w.Assert(w.expr(e.X), n.AssertedType, !n.CommaOk), Place: w.asserted(n)}
	case *ast.UnaryExpr:
		return w.unary(e)
	case *ast.BinaryExpr:
		return w.binary(e)
	case *ast.CompositeLit:
		return w.composite(e)
	case *ast.FuncLit:
		return w.literal(e)
	}
	return w.call(e.(*ast.CallExpr))
}

func deref(o operand) operand {
	return operand{Text: "*" + o.Text, Place: o.Part(0), Addressable: true}
}

func (w *writer) asserted(n *ssa.TypeAssert) place {
	if n.CommaOk {
		return w.in.Place(n).Part(0)
	}
	return w.in.Place(n)
}

func (w *writer) variable(v *types.Var) operand {
	o := operand{Place: place{Type: v.Type(), Node: w.A.Outside}, Addressable: true}
	if spell.IsGlobal(v) {
		o.Text = w.Global(v)
		return o
	}
	o.Text = w.Variable(v.Name())
	if p, ok := w.cases[v]; ok {
		o.Place = p
	} else if found := ir.At[*ssa.Alloc](w.in.Syntax, v.Pos()); found != nil { // or else it is captured from outside
		o.Place = w.in.Place(found[0]).Part(0)
	}
	return o
}

// selection returns the field of o, or for a method the value that it is declared on or a pointer
// to that. Twins embed nothing, so the way there is spelt out.
func (w *writer) selection(o operand, member types.Object) operand {
	found, path, _ := types.LookupFieldOrMethod(o.Type, true, member.Pkg(), member.Name())
	if _, method := found.(*types.Func); method {
		path = path[:len(path)-1]
	}
	for _, i := range path {
		o = w.Field(o, i)
	}
	return o
}

func (w *writer) index(e *ast.IndexExpr) operand {
	o := w.expr(e.X)
	element := operand{Place: o.Part(0), Addressable: w.in.Info.Types[e].Addressable()}
	index := w.expr(e.Index)
	if table, ok := o.Type.Underlying().(*types.Map); ok {
		index.Text = w.Convert(index, place{Type: table.Key()})
	} else if spell.IsPointer(o.Type) {
		element.Place = element.Part(0)
	}
	element.Text = o.Primary() + "[" + index.Text + "]"
	return element
}

func (w *writer) composite(e *ast.CompositeLit) operand {
	made := ir.At[*ssa.Alloc](w.in.Syntax, e.Lbrace)
	address := w.in.Place(made[slices.IndexFunc(made, func(n *ssa.Alloc) bool { return n.Comment == "complit" })])
	whole := address.Part(0)
	fields, _ := whole.Type.Underlying().(*types.Struct)
	var text strings.Builder
	var given []int
	last := e.Lbrace
	for i, element := range e.Elts {
		key, at := "", 0
		pair, keyed := element.(*ast.KeyValueExpr)
		switch table, isMap := whole.Type.Underlying().(*types.Map); {
		case fields != nil:
			if at = i; keyed {
				at = slices.IndexFunc(slices.Collect(fields.Fields()), func(f *types.Var) bool { return f.Name() == pair.Key.(*ast.Ident).Name })
			}
			key, given = fields.Field(at).Name()+": ", append(given, at)
		case isMap:
			key = w.Convert(w.expr(pair.Key), place{Type: table.Key()}) + ": "
		case keyed:
			key = w.text(pair.Key) + ": "
		}
		text.WriteString(w.wrapped(last, element.Pos()))
		if last = element.End(); keyed {
			element = pair.Value
		}
		if key != "_: " {
			text.WriteString(key + w.Convert(w.expr(element), whole.Part(at)) + ",")
		}
	}
	// The parentheses let it stand in the header of a statement.
	literal := w.Type(whole) + "{" + text.String() + "}"
	if view := w.View(whole, given...); view != "" {
		literal = "(*" + w.Cast("*"+w.Type(whole), "&"+view+"{"+text.String()+"}") + ")"
	} else if w.inHeader {
		literal = "(" + literal + ")"
	}
	if spell.IsPointer(w.typeOf(e)) { // an inner literal may leave out its &
		return operand{Text: "&" + literal, Place: address}
	}
	return operand{Text: literal, Place: whole}
}

func (w *writer) conversion(e *ast.CallExpr) operand {
	o, to := w.expr(e.Args[0]), w.placeOf(e)
	basic, _ := to.Type.Underlying().(*types.Basic)
	switch {
	case basic == nil:
		if inner := (place{Type: o.Type, Node: to.Node}); types.IsInterface(to.Type) {
			o.Text = w.Convert(o, to)
		} else if analysis.IsAggregate(o.Type) {
			o.Text = w.Convert(o, inner)
		}
	case !o.Active():
		to.Node = nil
	case analysis.IsFloat(basic) && !spell.IsSingle(o.Type):
		return w.rounded(w.Number(o), to.Type)
	case analysis.IsFloat(basic) || !analysis.IsFloat(o.Type):
		return spell.Numeric(w.Number(o), to.Type)
	case w.form != nil:
		_, site := siteAt[*ssa.Convert](w, e.Lparen)
		o.Text, to.Node = w.roundAt("Trunc", site, o), nil
	case w.in.Manner(e.Lparen).Rounds():
		o.Text, to.Node = w.round("Trunc", w.in.Manner(e.Lparen), w.Number(o), e.Lparen), nil
	default:
		o.Text, to.Node = w.Bare(o), nil
	}
	name := w.Type(to)
	if strings.HasPrefix(name, "*") || strings.HasPrefix(name, "func") || strings.Contains(name, "chan") {
		name = "(" + name + ")"
	}
	return operand{Text: name + "(" + o.Text + ")", Place: to}
}
