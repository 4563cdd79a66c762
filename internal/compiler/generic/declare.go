package generic

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

func (w *writer) declaration(d *ast.GenDecl) string {
	var lines []string
	for _, spec := range d.Specs {
		switch v, ok := spec.(*ast.ValueSpec); {
		case !ok: // Local types move to the package level.
		case d.Tok == token.VAR:
			lines = append(lines, w.variables(v)...)
		case w.in.Package == w.A.Home: // Other packages' constants are spelt out.
			lines = append(lines, w.constants(v))
		}
	}
	if d.Tok == token.CONST && len(lines) > 1 {
		return "const (\n" + strings.Join(lines, "\n") + "\n)"
	} else if d.Tok == token.CONST && lines != nil {
		return "const " + lines[0]
	}
	return strings.Join(lines, "\n")
}

func (w *writer) constants(v *ast.ValueSpec) string {
	var names, values []string
	for _, id := range v.Names {
		names = append(names, w.Variable(id.Name))
	}
	for _, e := range v.Values {
		values = append(values, w.constant(e))
	}
	text := strings.Join(names, ", ")
	if v.Type != nil {
		text += " " + w.Plain(w.typeOf(v.Type))
	}
	if values != nil {
		text += " = " + strings.Join(values, ", ")
	}
	return text
}

func (w *writer) variables(v *ast.ValueSpec) (lines []string) {
	var lhs []ast.Expr
	var targets []operand
	for _, id := range v.Names {
		lhs, targets = append(lhs, id), append(targets, w.destination(id))
	}
	switch {
	case v.Type == nil:
		s := w.assignment(lhs, token.ASSIGN, v.Values)
		return append(s.before, "var "+s.text+"\n"+s.after)
	case len(v.Names) > 1 && v.Values != nil: // whose values must not see the new names
		var parts []operand
		lines = w.ordered(v.Values, func() {
			if parts = w.operands(v.Values); len(v.Values) > 1 {
				for i, o := range parts {
					if o.Constant == nil && o.Type != types.Typ[types.UntypedNil] {
						parts[i] = w.hoist(o)
					}
				}
			}
		})
		for i, to := range targets {
			lines = append(lines, w.declare(to, " = "+w.Convert(parts[i], to.Place)))
		}
	default:
		value := ""
		lines = w.ordered(v.Values, func() {
			if v.Values != nil {
				value = " = " + w.Convert(w.expr(v.Values[0]), targets[0].Place)
			}
		})
		for _, to := range targets {
			lines = append(lines, w.declare(to, value))
		}
	}
	lines[len(lines)-1] += "\n" + w.keep(lhs...)
	return lines
}

// declare returns the declaration of a variable, with what follows its type.
func (w *writer) declare(v operand, value string) string {
	switch {
	case v.Type != nil:
		return "var " + v.Text + " " + w.Type(v.Place) + value
	case value == "":
		return ""
	}
	return "var _ " + w.Plain(types.NewInterfaceType(nil, nil)) + value
}
