package translate

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// operands translates a list of expressions, or one that has several values.
func (w *writer) operands(list []ast.Expr) []operand {
	operands := make([]operand, len(list))
	for i, e := range list {
		operands[i] = w.expr(e)
	}
	if len(list) == 1 {
		if parts := w.unpack(operands[0]); parts != nil {
			for i, name := range w.spread(operands[0].text, operands[0].typ) {
				parts[i].text = name
			}
			return parts
		}
	}
	return operands
}

// unpack returns the values of a tuple, without text, or nil for one value.
func (w *writer) unpack(o operand) (parts []operand) {
	tuple, _ := o.typ.(*types.Tuple)
	for i := range tuple.Len() {
		parts = append(parts, operand{text: "_", typ: tuple.At(i).Type(), shape: o.shape.part(i), pos: o.pos})
	}
	return parts
}

// spread hoists a tuple into variables.
func (w *writer) spread(text string, t types.Type) (names []string) {
	for range t.(*types.Tuple).Len() {
		names = append(names, w.temporary())
	}
	*w.before = append(*w.before, strings.Join(names, ", ")+" := "+text)
	return names
}

// values translates expressions for the targets that to gives for that many
// values. A tuple that fits as it is stays one expression.
func (w *writer) values(list []ast.Expr, to func(count int) []target) (texts []string) {
	operands := make([]operand, len(list))
	for i, e := range list {
		operands[i] = w.expr(e)
	}
	if len(list) == 1 {
		whole := operands[0]
		if _, isCall := ast.Unparen(list[0]).(*ast.CallExpr); !isCall && w.unpack(whole) != nil {
			whole.shape = wrap(aggregate, whole.shape, nil) // value, ok
		}
		if parts := w.unpack(whole); parts != nil {
			places, fits := to(len(parts)), true
			for i, o := range parts {
				fits = w.convert(o, places[i]) == o.text && fits
			}
			if fits {
				return []string{whole.text}
			}
			for i, name := range w.spread(whole.text, whole.typ) {
				parts[i].text = name
			}
			operands = parts
		}
	}
	for i, place := range to(len(operands))[:len(operands)] {
		texts = append(texts, w.convert(operands[i], place))
	}
	return texts
}

// destination translates the left side of an assignment. What is assigned to
// the blank identifier may have any shape.
func (w *writer) destination(e ast.Expr) (string, target) {
	if id, ok := e.(*ast.Ident); ok && id.Name == "_" {
		return "_", target{shape: anything}
	}
	o := w.expr(e)
	if _, isName := e.(*ast.Ident); !isName {
		w.stored(o.shape, e.Pos())
	}
	if tuple, ok := o.typ.(*types.Tuple); ok {
		o.typ = tuple.At(0).Type()
	}
	return o.text, target{o.typ, o.shape, inGlobal}
}

// anything is the shape of the blank identifier. With no parts, nothing flows
// into it and it never turns active.
var anything = &shape{kind: aggregate}

// simpleStmt is a translated statement that fits in the header of another.
type simpleStmt struct {
	before []string
	text   string
	// A definition also has these, to be built again around its hoisted calls.
	names, values []string
	places        []target
}

func (w *writer) assignment(lhs []ast.Expr, op token.Token, rhs []ast.Expr) (s simpleStmt) {
	s.before = w.ordered(slices.Concat(lhs, rhs), func() {
		for _, e := range lhs {
			name, place := w.destination(e)
			s.names, s.places = append(s.names, name), append(s.places, place)
		}
		s.values = w.values(rhs, func(int) []target { return s.places })
	})
	s.text = strings.Join(s.names, ", ") + " " + op.String() + " " + strings.Join(s.values, ", ")
	if op != token.DEFINE {
		s.names = nil
	}
	return s
}

// update translates e op= by, where a nil by stands for 1.
func (w *writer) update(e ast.Expr, op token.Token, by ast.Expr) (s simpleStmt) {
	list := []ast.Expr{e}
	if by != nil {
		list = append(list, by)
	}
	s.before = w.ordered(list, func() {
		if w.seen[e].active() {
			// The left side is written out twice, and read after the right one.
			w.until = max(w.until, e.End())
			if call, ok := ast.Unparen(by).(*ast.CallExpr); ok && w.reach(call) == changesAnything {
				w.until = by.End()
			}
		}
		name, place := w.destination(e)
		a, b := operand{text: name, typ: place.typ, shape: place.shape}, operand{text: "1", typ: types.Typ[types.Float64], value: constant.MakeInt64(1)}
		if by != nil {
			b = w.expr(by)
		}
		switch w.flow(b.shape, a.shape, b.pos); {
		case a.active():
			s.text = name + " = " + w.arithmetic(op, a, b)
		case by == nil:
			s.text = name + op.String() + op.String()
		default:
			s.text = name + " " + op.String() + "= " + w.convert(b, place)
		}
	})
	return s
}

func (w *writer) declaration(d *ast.GenDecl) string {
	var lines []string
	for _, spec := range d.Specs {
		v, ok := spec.(*ast.ValueSpec)
		switch {
		case !ok: // local types move to the package level
		case d.Tok == token.CONST:
			lines = append(lines, w.constants(v))
		case len(v.Values) == 0:
			for _, id := range v.Names {
				name, place := w.destination(id)
				lines = append(lines, "var "+name+" "+w.out.typeText(w.typeOf(v.Type), place.shape))
			}
		default:
			lines = append(lines, w.initialised(v)...)
		}
	}
	if d.Tok == token.CONST && d.Lparen.IsValid() {
		return "const (\n" + strings.Join(lines, "\n") + "\n)"
	} else if d.Tok == token.CONST {
		return "const " + lines[0]
	}
	return strings.Join(lines, "\n")
}

func (w *writer) constants(v *ast.ValueSpec) string {
	var names, values []string
	for _, id := range v.Names {
		names = append(names, id.Name)
	}
	for _, e := range v.Values {
		values = append(values, w.expr(e).text)
	}
	text := strings.Join(names, ", ") + " " + w.passive(v.Type, "")
	if values != nil {
		text += " = " + strings.Join(values, ", ")
	}
	return text
}

func (w *writer) initialised(v *ast.ValueSpec) []string {
	var lhs []ast.Expr
	for _, id := range v.Names {
		lhs = append(lhs, id)
	}
	s := w.assignment(lhs, token.DEFINE, v.Values)
	declared := ""
	switch {
	case v.Type == nil:
	case len(s.values) == len(s.names) && len(s.names) > 1: // the names may differ in shape
		for i, place := range s.places {
			if place.shape != anything {
				s.values[i] = "(" + w.out.typeText(place.typ, place.shape) + ")(" + s.values[i] + ")"
			}
		}
	case len(s.names) == 1 && s.names[0] != "_" || !w.touches(v):
		declared = w.out.typeText(w.typeOf(v.Type), s.places[0].shape)
	}
	return append(s.before, "var "+strings.Join(s.names, ", ")+" "+declared+" = "+strings.Join(s.values, ", "))
}
