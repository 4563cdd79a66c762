package translate

import (
	"cmp"
	"fmt"
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"strings"
)

func (w *writer) expr(e ast.Expr) operand {
	t := w.pkg.Info.Types[e]
	o := operand{typ: w.typeOf(e), pos: e.Pos(), value: t.Value}
	if t.IsType() {
		o.text = w.out.typeText(o.typ, nil)
		return o
	}
	if t.IsNil() {
		o.text, o.typ = "nil", types.Typ[types.UntypedNil]
		return o
	}
	o.text, o.shape = w.bare(e, o.typ)
	w.seen[e] = o.shape
	if e.End() <= w.until && w.hoistable(e) {
		return w.hoist(o)
	}
	return o
}

// passive translates an expression that must not be active.
func (w *writer) passive(e ast.Expr, what string) string {
	if e == nil {
		return ""
	}
	return w.convert(w.expr(e), target{what: what})
}

func (w *writer) bare(e ast.Expr, t types.Type) (string, *shape) {
	if fn, ok := calleeOf(w.pkg.Info, e).(*types.Func); ok {
		return w.functionValue(e, fn)
	}
	switch e := e.(type) {
	case *ast.BasicLit:
		if strings.Contains(e.Value, "\n") {
			return constant.MakeFromLiteral(e.Value, e.Kind, 0).ExactString(), nil // so that no line of it reads as a directive
		}
		return e.Value, nil
	case *ast.Ident:
		return w.identifier(e)
	case *ast.ParenExpr:
		o := w.expr(e.X)
		if o.active() && isFloat(t) {
			return o.text, o.shape
		}
		return "(" + o.text + ")", o.shape
	case *ast.SelectorExpr:
		if w.pkg.Info.Selections[e] == nil {
			return w.identifier(e.Sel)
		}
		o, _ := w.selection(e)
		return o.text, o.shape
	case *ast.StarExpr:
		o := w.expr(e.X)
		return "*" + o.text, o.shape.part(0)
	case *ast.IndexExpr:
		o := w.expr(e.X)
		return o.primary() + "[" + w.passive(e.Index, inKey) + "]", elementOf(o)
	case *ast.SliceExpr:
		o := w.expr(e.X)
		bounds := w.passive(e.Low, "") + ":" + w.passive(e.High, "")
		if e.Slice3 {
			bounds += ":" + w.passive(e.Max, "")
		}
		if _, isSlice := o.typ.Underlying().(*types.Slice); isSlice {
			return o.primary() + "[" + bounds + "]", o.shape
		}
		return o.primary() + "[" + bounds + "]", wrap(reference, elementOf(o))
	case *ast.TypeAssertExpr:
		if e.Type == nil {
			return w.expr(e.X).text + ".(type)", nil
		}
		return w.expr(e.X).text + ".(" + w.expr(e.Type).text + ")", nil
	case *ast.UnaryExpr:
		return w.unary(e)
	case *ast.BinaryExpr:
		return w.binary(e, t)
	case *ast.CompositeLit:
		return w.composite(e, t)
	case *ast.FuncLit:
		return w.literal(e, t.Underlying().(*types.Signature))
	case *ast.CallExpr:
		return w.call(e, t)
	}
	w.refuse(e.Pos(), "this expression cannot be translated; move it to a function that takes no input-dependent values")
	return "nil", nil
}

// elementOf returns the shape of what indexing o gives.
func elementOf(o operand) *shape {
	if _, pointer := deref(o.typ); pointer {
		return o.shape.part(0).part(0)
	}
	return o.shape.part(0)
}

func (w *writer) identifier(id *ast.Ident) (string, *shape) {
	obj := w.pkg.Info.ObjectOf(id)
	switch c, isConstant := obj.(*types.Const); {
	case obj == nil:
		return id.Name, nil
	case obj.Pkg() == nil:
		return w.out.universal(id.Name), nil
	case isConstant && isGlobal(c) && !c.Exported() && c.Pkg() != w.out.pkg.Types && c.Val().Kind() != constant.Complex:
		return w.out.constantText(c), nil
	case isGlobal(obj):
		return w.out.qualify(obj.Pkg(), id.Name), nil
	}
	if v, ok := obj.(*types.Var); ok {
		return id.Name, w.variable(v)
	}
	return id.Name, nil
}

// constantText spells out a constant that cannot be named from here.
func (f *file) constantText(c *types.Const) string {
	text := c.Val().ExactString()
	basic, _ := c.Type().Underlying().(*types.Basic)
	if basic.Info()&types.IsFloat != 0 && !strings.Contains(text, "p") {
		top, bottom, _ := strings.Cut(text, "/")
		text = top + ".0 / " + cmp.Or(bottom, "1") + ".0"
	}
	if basic.Info()&types.IsUntyped != 0 {
		return "(" + text + ")"
	}
	return f.typeText(c.Type(), nil) + "(" + text + ")"
}

// selection returns the field that e selects, or for a method its receiver.
func (w *writer) selection(e *ast.SelectorExpr) (o operand, method *types.Func) {
	o = w.expr(e.X)
	sel := w.pkg.Info.Selections[e].Obj()
	obj, path, _ := types.LookupFieldOrMethod(o.typ, true, sel.Pkg(), sel.Name())
	if method, _ = obj.(*types.Func); method != nil {
		path = path[:len(path)-1]
	}
	// Twins embed nothing, so the way through them is spelt out.
	_, translated := w.universe.Declaration(cmp.Or(method, types.NewFunc(0, nil, "", nil)))
	for k, i := range path {
		t, pointer := deref(o.typ)
		s := o.shape
		if pointer {
			s = s.part(0)
		}
		field := t.Underlying().(*types.Struct).Field(i)
		if s.active() || translated != nil || field.Exported() || field.Pkg() == w.pkg.Types || method == nil && k == len(path)-1 {
			o.text = o.primary() + "." + w.out.member(field)
		}
		o.typ, o.shape = field.Type(), s.part(i)
	}
	return o, method
}

func (w *writer) unary(e *ast.UnaryExpr) (string, *shape) {
	o := w.expr(e.X)
	switch {
	case e.Op == token.AND:
		return "&" + o.text, wrap(reference, o.shape)
	case e.Op == token.ARROW:
		return "<-" + o.text, nil
	case !o.active():
		return e.Op.String() + " " + o.text, o.shape
	case e.Op == token.SUB:
		return o.primary() + ".Neg()", o.shape
	}
	return o.text, o.shape
}

// derived returns the shape of a float computed at n from the operands.
func (w *writer) derived(n ast.Node, from ...operand) *shape {
	var s *shape
	for _, o := range from {
		if o.shape != nil {
			s = w.fresh(n, types.Typ[types.Float64])
			w.flow(o.shape, s, o.pos)
		}
	}
	return s
}

func (w *writer) binary(e *ast.BinaryExpr, t types.Type) (string, *shape) {
	if e.Op == token.LAND || e.Op == token.LOR {
		return w.alone(e.X).text + " " + e.Op.String() + w.wrapped(e.OpPos, e.Y.Pos()) + w.alone(e.Y).text, nil
	}
	a, b := w.expr(e.X), w.expr(e.Y)
	if e.Op.Precedence() != token.EQL.Precedence() {
		return w.arithmetic(e.Op, a, b), w.derived(e, a, b)
	}
	text := w.compare(e.Op, a, b, e.OpPos)
	if _, named := types.Unalias(t).(*types.Named); named && (a.active() || b.active()) {
		text = w.out.typeText(t, nil) + "(" + text + ")"
	}
	return text, nil
}

func (w *writer) arithmetic(op token.Token, a, b operand) string {
	if !a.active() && !b.active() {
		return a.text + " " + op.String() + " " + b.text
	}
	if !a.active() && (op == token.ADD || op == token.MUL) {
		a, b = b, a
	}
	method := map[token.Token]string{token.ADD: "Add", token.SUB: "Sub", token.MUL: "Mul", token.QUO: "Div"}[op]
	switch {
	case b.active() || op == token.QUO || op == token.SUB && b.value != nil && constant.Sign(b.value) == 0:
		return fmt.Sprintf("%s.%s(%s)", w.out.lifted(a), method, w.out.lifted(b))
	case op != token.SUB:
		return fmt.Sprintf("%s.%sConst(%s)", a.primary(), method, b.float())
	case token.IsIdentifier(b.text) || b.value != nil && !strings.ContainsAny(b.text, " -+"):
		return fmt.Sprintf("%s.AddConst(-%s)", a.primary(), b.float())
	}
	return fmt.Sprintf("%s.AddConst(-(%s))", a.primary(), b.float())
}

func (w *writer) compare(op token.Token, a, b operand, pos token.Pos) string {
	if !isFloat(a.typ) || !isFloat(b.typ) {
		_, pointer := deref(a.typ)
		switch {
		case pointer && !b.isNil() && !types.IsInterface(b.typ):
			if !w.solved {
				merge(a.shape, b.shape)
			}
		case !a.isNil() && !b.isNil() && (a.active() || b.active()):
			w.refuse(pos, "%v compares whole values that hold input-dependent floats; compare the floats one by one", op)
		}
	}
	if isFloat(a.typ) {
		w.tested(pos, a, b)
	}
	switch {
	case !isFloat(a.typ) || !a.active() && !b.active():
		return a.text + " " + op.String() + " " + b.text
	case w.crisp || a.text == b.text && op == token.NEQ: // x != x asks for NaN
		return a.float() + " " + op.String() + " " + b.float()
	case op == token.EQL || op == token.NEQ:
		w.note(pos, "%v on an input-dependent float is smoothed, so equality weighs at most 1/4; mark the statement //smooth:crisp for an exact test", op)
	}
	method := map[token.Token]string{token.LSS: "Less", token.LEQ: "LessEq", token.GTR: "Greater", token.GEQ: "GreaterEq"}[op]
	text := w.pinned(w.out.lifted(a)+"."+cmp.Or(method, "Equal"), pos) + "(" + w.out.lifted(b) + ")"
	if op == token.NEQ {
		return "!" + text
	}
	return text
}

func (w *writer) composite(e *ast.CompositeLit, t types.Type) (string, *shape) {
	t, pointer := deref(t) // an inner literal may leave out its &
	s := w.fresh(e, t)
	_, parts := partsOf(t)
	fields, _ := t.Underlying().(*types.Struct)
	var text strings.Builder
	last := e.Lbrace
	for i, element := range e.Elts {
		key, at := "", 0
		pair, keyed := element.(*ast.KeyValueExpr)
		switch {
		case fields != nil:
			for at = i; keyed && fields.Field(at%len(parts)).Name() != pair.Key.(*ast.Ident).Name; {
				at++
			}
			at %= len(parts)
			key = w.out.member(fields.Field(at)) + ": "
		case keyed:
			key = w.passive(pair.Key, inKey) + ": "
		}
		text.WriteString(w.wrapped(last, element.Pos()))
		if last = element.End(); keyed {
			element = pair.Value
		}
		text.WriteString(key + w.convert(w.expr(element), target{parts[at], s.part(at), inForeign(t)}) + ",")
	}
	literal := w.out.typeText(t, s) + "{" + text.String() + "}"
	if pointer {
		return "&" + literal, wrap(reference, s)
	}
	return literal, s
}

func inForeign(t types.Type) string {
	return fmt.Sprintf("a %v, which has fields that its package hides; use a struct of your own", t)
}

func (w *writer) literal(e *ast.FuncLit, sig *types.Signature) (string, *shape) {
	s := w.fresh(e, sig)
	text := "func" + w.function(nil, e.Type, e.Body, sig, s)
	if !w.solved {
		closure := s.find()
		closure.bodies = append(closure.bodies, body{w.instance, e})
		for _, v := range freeVariables(w.pkg.Info, e) {
			closure.captures = append(closure.captures, w.variable(v))
		}
	}
	return text, s
}
