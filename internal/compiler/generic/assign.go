package generic

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// operands translates a list of expressions, or one that has several values.
func (w *writer) operands(list []ast.Expr) (operands []operand) {
	for _, e := range list {
		operands = append(operands, w.expr(e))
	}
	if len(list) != 1 {
		return operands
	}
	if _, several := w.in.Info.TypeOf(list[0]).(*types.Tuple); !several {
		return operands
	}
	return w.spread(operands[0].Text, w.several(operands[0]))
}

// several returns the places of a call's results, or of a value and whether it is there.
func (w *writer) several(o operand) []place {
	if _, call := o.Type.(*types.Tuple); call {
		return w.tuples[o.Type]
	}
	return []place{o.Place, {Type: types.Typ[types.Bool]}}
}

// tuple returns the value of a call that has the given results.
func (w *writer) tuple(text string, results []place) operand {
	if len(results) == 1 {
		return operand{Text: text, Place: results[0]}
	}
	t := types.NewTuple(types.NewVar(token.NoPos, nil, "", nil)) // which only stands for this call
	w.tuples[t] = results
	return plain(text, t)
}

// spread hoists several values into variables.
func (w *writer) spread(text string, places []place) (parts []operand) {
	var names []string
	for _, p := range places {
		names = append(names, w.temporary())
		parts = append(parts, operand{Text: names[len(names)-1], Place: p})
	}
	*w.before = append(*w.before, strings.Join(names, ", ")+" := "+text)
	return parts
}

// fit returns o, which may be several values, for the places. If it fits as it is, it stays
// one expression.
func (w *writer) fit(o operand, to []place) (texts []string) {
	if len(to) == 1 {
		return []string{w.Convert(o, to[0])}
	}
	parts, fits := w.several(o), true
	for i, p := range parts {
		fits = fits && w.Convert(operand{Text: "_", Place: p}, to[i]) == "_"
	}
	if fits {
		return []string{o.Text}
	}
	for i, part := range w.spread(o.Text, parts) {
		texts = append(texts, w.Convert(part, to[i]))
	}
	return texts
}

// values translates expressions for the places.
func (w *writer) values(list []ast.Expr, to []place) (texts []string) {
	if len(list) == 1 {
		return w.fit(w.expr(list[0]), to)
	}
	for i, e := range list {
		texts = append(texts, w.Convert(w.expr(e), to[i]))
	}
	return texts
}

// destination translates the left side of an assignment. The blank identifier has no type.
func (w *writer) destination(e ast.Expr) operand {
	id, ok := ast.Unparen(e).(*ast.Ident)
	switch {
	case !ok:
		return w.expr(e)
	case id.Name == "_":
		return operand{Text: "_"}
	}
	return w.variable(w.in.Info.ObjectOf(id).(*types.Var))
}

// simple is a translated statement that fits in the header of another.
type simple struct {
	before []string
	text   string
	// after uses the variables that it declares, if nothing else does.
	after   string
	defines bool
}

func (w *writer) keep(names ...ast.Expr) (text string) {
	for _, e := range names {
		if id, ok := e.(*ast.Ident); ok && id.Name != "_" && w.in.Info.Defs[id] != nil {
			text += unless(true, id.Pos(), "_ = "+w.Variable(id.Name)+"\n")
		}
	}
	return text
}

func (w *writer) assignment(lhs []ast.Expr, op token.Token, rhs []ast.Expr) (s simple) {
	s.before = w.ordered(slices.Concat(lhs, rhs), func() {
		var names []string
		var places []place
		for _, e := range lhs {
			o := w.destination(e)
			names, places = append(names, w.stored(e, o)), append(places, o.Place)
		}
		s.text = strings.Join(names, ", ") + " " + op.String() + " " + strings.Join(w.values(rhs, places), ", ")
	})
	s.after, s.defines = w.keep(lhs...), op == token.DEFINE
	return s
}

// update translates e op= by, where a nil by stands for 1.
func (w *writer) update(e ast.Expr, op token.Token, by ast.Expr) (s simple) {
	list := []ast.Expr{e}
	if by != nil {
		list = append(list, by)
	}
	s.before = w.ordered(list, func() {
		// The left side of an active number is written out twice, and read after the right one.
		if probe := w.probe(e); probe.Active() {
			w.until, w.twice = max(w.until, e.End()), e.End()
			if !probe.Retyped() || hasCalls(w.in.Info, e) {
				w.until = list[len(list)-1].End()
			}
		}
		a, b := w.destination(e), plain("1", types.Typ[types.Float64])
		if b.Constant = constant.MakeInt64(1); by != nil {
			b = w.expr(by)
		}
		switch {
		case a.Active():
			s.text = w.stored(e, a) + " = " + w.Convert(w.arithmetic(op, a, b), a.Place)
		case by == nil:
			s.text = a.Text + op.String() + op.String()
		default:
			s.text = a.Text + " " + op.String() + "= " + b.Text
		}
	})
	return s
}

// probe translates the left side of an assignment only to learn where it is.
func (w *writer) probe(e ast.Expr) (o operand) {
	defer func(n int) { w.temporaries = n }(w.temporaries)
	w.ordered(nil, func() { o = w.destination(e) })
	return o
}

func hasCalls(info *types.Info, e ast.Expr) bool {
	for n := range ast.Preorder(e) {
		if call, ok := n.(*ast.CallExpr); ok {
			if _, builtin := calleeOf(info, call.Fun).(*types.Builtin); !builtin && !info.Types[call.Fun].IsType() {
				return true
			}
		}
	}
	return false
}
