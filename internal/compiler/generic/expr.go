package generic

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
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

// readable reports whether a constant can be spelt as in the source.
func (w *writer) readable(e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok && !w.in.Info.Types[call.Fun].IsType() {
			return false
		}
		if id, ok := n.(*ast.Ident); ok {
			if c, ok := w.in.Info.Uses[id].(*types.Const); ok && spell.IsGlobal(c) && w.Hides(c.Type()) {
				return false
			}
		}
	}
	return w.in.Package == w.A.Home
}

func (w *writer) constant(e ast.Expr) string {
	switch e := e.(type) {
	case *ast.BasicLit:
		if e.Kind == token.STRING { // so that no line of it reads as a directive
			return constant.MakeFromLiteral(e.Value, e.Kind, 0).ExactString()
		}
		return e.Value
	case *ast.ParenExpr:
		return "(" + w.constant(e.X) + ")"
	case *ast.UnaryExpr:
		return e.Op.String() + " " + w.constant(e.X)
	case *ast.BinaryExpr:
		return w.constant(e.X) + " " + e.Op.String() + " " + w.constant(e.Y)
	case *ast.CallExpr:
		if !w.in.Info.Types[e.Fun].IsType() {
			return w.Constant(w.in.Info.Types[e].Value, w.typeOf(e))
		}
		return w.Plain(w.typeOf(e)) + "(" + w.constant(e.Args[0]) + ")"
	}
	switch o := calleeOf(w.in.Info, e); {
	case o.Pkg() == nil:
		return o.Name()
	case spell.IsGlobal(o):
		return w.Qualify(o)
	default:
		return w.Variable(o.Name())
	}
}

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

func isPointer(t types.Type) bool {
	_, ok := t.Underlying().(*types.Pointer)
	return ok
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
	} else if isPointer(o.Type) {
		element.Place = element.Part(0)
	}
	element.Text = o.Primary() + "[" + index.Text + "]"
	return element
}

func (w *writer) unary(e *ast.UnaryExpr) operand {
	o := w.expr(e.X)
	switch {
	case e.Op == token.AND:
		return operand{Text: "&" + o.Text, Place: w.placeOf(e)}
	case e.Op == token.ARROW:
		return operand{Text: "<-" + o.Text, Place: o.Part(0)}
	case !o.Active():
		return plain(e.Op.String()+" "+o.Text, o.Type)
	case e.Op == token.SUB:
		return spell.Numeric(w.Number(o)+".Neg()", o.Type)
	}
	return o
}

func (w *writer) binary(e *ast.BinaryExpr) operand {
	t, text := w.typeOf(e), ""
	if e.Op == token.LAND || e.Op == token.LOR {
		text = w.alone(e.X).Text + " " + e.Op.String() + w.wrapped(e.OpPos, e.Y.Pos()) + w.alone(e.Y).Text
	} else if a, b := w.expr(e.X), w.expr(e.Y); e.Op.Precedence() == token.EQL.Precedence() {
		text = w.compare(e.Op, a, b, e.OpPos)
	} else {
		return w.arithmetic(e.Op, a, b)
	}
	if _, named := types.Unalias(t).(*types.Named); named { // which a method's result is not
		text = w.Plain(t) + "(" + text + ")"
	}
	return plain(text, t)
}

func (w *writer) arithmetic(op token.Token, a, b operand) operand {
	if !a.Active() && !b.Active() {
		return plain(a.Text+" "+op.String()+" "+b.Text, a.Type)
	}
	if !a.Active() && (op == token.ADD || op == token.MUL) { // What could tell the order has been hoisted.
		a, b = b, a
	}
	method, text := map[token.Token]string{token.ADD: "Add", token.SUB: "Sub", token.MUL: "Mul", token.QUO: "Div"}[op], ""
	switch {
	case b.Active() || op == token.QUO || op == token.SUB && b.Constant != nil && constant.Sign(b.Constant) == 0:
		text = fmt.Sprintf("%s.%s(%s)", w.Number(a), method, w.Number(b))
	case op != token.SUB:
		text = fmt.Sprintf("%s.%sConst(%s)", w.Number(a), method, w.Bare(b))
	case !strings.ContainsAny(w.Bare(b), " -+"):
		text = fmt.Sprintf("%s.AddConst(-%s)", w.Number(a), w.Bare(b))
	default:
		text = fmt.Sprintf("%s.AddConst(-(%s))", w.Number(a), w.Bare(b))
	}
	return w.rounded(text, a.Type)
}

// rounded returns an active number of the type t, which for a float32 takes rounding.
func (w *writer) rounded(text string, t types.Type) operand {
	if spell.IsSingle(t) {
		text = w.Runtime("Single") + "(" + text + ")"
	}
	return spell.Numeric(text, t)
}

func (w *writer) compare(op token.Token, a, b operand, pos token.Pos) string {
	if types.IsInterface(a.Type) || types.IsInterface(b.Type) {
		return w.Convert(a, w.against(a, b)) + " " + op.String() + " " + w.Convert(b, w.against(b, a))
	}
	not := map[token.Token]string{token.NEQ: "!"}[op]
	switch mode := w.in.Mode(op, pos); {
	case analysis.IsAggregate(a.Type) && (a.Retyped() || b.Retyped() || a.HoldsActive() || b.HoldsActive()):
		return not + w.equalParts(a, b, pos)
	case !a.Active() && !b.Active():
		return a.Text + " " + op.String() + " " + b.Text
	case mode == analysis.Crisp:
		return w.Bare(a) + " " + op.String() + " " + w.Bare(b)
	case mode == analysis.Shortcut:
		return not + w.Runtime("Same") + "(" + w.Number(a) + ", " + w.Number(b) + ")"
	}
	method := map[token.Token]string{token.LSS: "Less", token.LEQ: "LessEq", token.GTR: "Greater", token.GEQ: "GreaterEq"}[op]
	return not + w.pinned(w.Number(a)+"."+cmp.Or(method, "Equal"), pos) + "(" + w.Number(b) + ")"
}

// equalParts compares two structs or arrays part by part.
func (w *writer) equalParts(a, b operand, pos token.Pos) string {
	names, args := w.parameters([]place{a.Place, b.Place}, false)
	x, y, body := args.list[0], args.list[1], ""
	unequal := func(x, y operand) string {
		return w.line(pos) + "if " + w.compare(token.NEQ, x, y, pos) + " {\nreturn " + w.Universal("false") + "\n}\n"
	}
	if fields, ok := a.Type.Underlying().(*types.Struct); ok {
		for i := range fields.NumFields() {
			if fields.Field(i).Name() != "_" {
				body += unequal(w.Field(x, i), w.Field(y, i))
			}
		}
	} else {
		i := w.temporary()
		x.Text, x.Place, y.Text, y.Place = x.Text+"["+i+"]", x.Part(0), y.Text+"["+i+"]", y.Part(0)
		body = "for " + i + " := range " + names[0] + " {\n" + unequal(x, y) + "}\n"
	}
	return fmt.Sprintf("func%s {\n%sreturn %s\n}(%s, %s)", w.Signature([]place{a.Place, b.Place, {Type: types.Typ[types.Bool]}}, 2, false, names), body, w.Universal("true"), a.Text, b.Text)
}

// against returns the place in which o is compared with the other operand.
func (w *writer) against(o, other operand) place {
	if types.IsInterface(other.Type) {
		return other.Place
	}
	return o.Place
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
	if isPointer(w.typeOf(e)) { // an inner literal may leave out its &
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
	default:
		o.Text, to.Node = w.Bare(o), nil
	}
	name := w.Type(to)
	if strings.HasPrefix(name, "*") || strings.HasPrefix(name, "func") || strings.Contains(name, "chan") {
		name = "(" + name + ")"
	}
	return operand{Text: name + "(" + o.Text + ")", Place: to}
}
