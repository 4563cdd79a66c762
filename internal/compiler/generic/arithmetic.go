package generic

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

func (w *writer) unary(e *ast.UnaryExpr) operand {
	o := w.expr(e.X)
	switch {
	case e.Op == token.AND:
		return operand{Text: "&" + o.Text, Place: w.placeOf(e)}
	case e.Op == token.ARROW:
		return operand{Text: "<-" + o.Text, Place: o.Part(0)}
	case !o.Active():
		return plain(e.Op.String()+" "+o.Text, o.Type)
	case e.Op == token.SUB && w.form != nil:
		return spell.Numeric(w.negated(w.Number(o)), o.Type)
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
	} else if p, ok := w.products[e.OpPos]; ok {
		return w.kept(p, a, b)
	} else {
		return w.arithmetic(e.Op, a, b)
	}
	if _, named := types.Unalias(t).(*types.Named); named { // which a method's result is not
		text = w.Plain(t) + "(" + text + ")"
	}
	return plain(text, t)
}

var arithmeticNames = map[token.Token]string{token.ADD: "Add", token.SUB: "Sub", token.MUL: "Mul", token.QUO: "Div"}

func (w *writer) arithmetic(op token.Token, a, b operand) operand {
	if !a.Active() && !b.Active() {
		return plain(a.Text+" "+op.String()+" "+b.Text, a.Type)
	}
	if w.form != nil {
		return w.rounded(w.operation(op, a, b), a.Type)
	}
	if !a.Active() && (op == token.ADD || op == token.MUL) { // What could tell the order has been hoisted.
		a, b = b, a
	}
	method, text := arithmeticNames[op], ""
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
	if spell.IsSingle(t) && w.form != nil {
		text = w.single(text)
	} else if spell.IsSingle(t) {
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
	case w.form != nil:
		return w.compareAt(op, a, b, pos)
	case mode == analysis.Shortcut:
		return not + w.Runtime("Same") + "(" + w.Number(a) + ", " + w.Number(b) + ")"
	}
	method := cmp.Or(map[token.Token]string{token.LSS: "Less", token.LEQ: "LessEq", token.GTR: "Greater", token.GEQ: "GreaterEq"}[op], "Equal")
	if manner := w.in.Manner(pos); manner.Factor != 1 {
		return fmt.Sprintf("%s%s(%s, %s.%s, %s, %s)", not, w.pinned(w.Library("logic", "Sharpen"), pos), spell.Factor(manner), w.T, method, w.Number(a), w.Number(b))
	}
	return not + w.pinned(w.Number(a)+"."+method, pos) + "(" + w.Number(b) + ")"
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
