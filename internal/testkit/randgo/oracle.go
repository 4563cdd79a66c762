package randgo

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"
)

// oracle respells a draft over naive.Number. It changes each operation on floats
// where it stands and analyses nothing, so Go itself supplies the aliasing and the
// order of evaluation. Operators are written as the numbers of their tokens.
type oracle struct {
	*draft
	out file
}

func (d *draft) oracle() file {
	o := &oracle{draft: d, out: file{companion: true}}
	body := join(d.declarations, "\n\n", func(decl ast.Decl) string { return o.spell(decl) })
	o.out.body = body
	return o.out
}

func (o *oracle) spell(n ast.Node) string { return o.rewrite(n, o.replace) }

// holdsFloats reports whether e is a float, or has a type parameter that may be one.
func (o *oracle) holdsFloats(e ast.Expr) bool {
	switch t := o.info.TypeOf(e).(type) {
	case *types.Basic:
		return t.Info()&types.IsFloat != 0
	case *types.TypeParam:
		return true
	}
	return false
}

func (o *oracle) replace(n ast.Node) string {
	if e, ok := n.(ast.Expr); ok && o.info.Types[e].Value != nil && o.holdsFloats(e) {
		return "naive.Float(" + o.text[offset(e.Pos()):offset(e.End())] + ")"
	}
	switch n := n.(type) {
	case *ast.Ident:
		o.out.use(o.info.Uses[n])
		if n.Name == "float64" {
			return "naive.Number"
		}
	case *ast.SelectorExpr:
		if x, ok := n.X.(*ast.Ident); ok && x.Name == "math" {
			return "naive." + n.Sel.Name
		}
	case *ast.BinaryExpr:
		return o.binary(n)
	case *ast.CallExpr:
		return o.call(n)
	case *ast.AssignStmt:
		return o.update(n)
	}
	return ""
}

func term(format string, args ...any) string {
	return "(naive.Number{Term: &naive.Term{" + fmt.Sprintf(format, args...) + "}})"
}

func (o *oracle) binary(e *ast.BinaryExpr) string {
	switch {
	case !o.info.Types[e].IsValue() || !o.holdsFloats(e.X):
		return ""
	case o.holdsFloats(e):
		return term("Op: %d, A: %s, B: %s", e.Op, o.spell(e.X), o.spell(e.Y))
	}
	return fmt.Sprintf("naive.Compare(%s, %d, %s)", o.spell(e.X), e.Op, o.spell(e.Y))
}

func (o *oracle) call(e *ast.CallExpr) string {
	arguments := func() string { return join(e.Args, ", ", func(a ast.Expr) string { return o.spell(a) }) }
	switch f := e.Fun.(type) {
	case *ast.Ident:
		switch f.Name {
		case "float64":
			return term("Value: float64(%s)", arguments())
		case "min", "max":
			if o.holdsFloats(e) {
				return "naive.M" + f.Name[1:] + "(" + arguments() + ")"
			}
		}
	case *ast.SelectorExpr:
		if strings.HasSuffix(f.Sel.Name, "Float64") { // a draw from a generator
			return "naive.Float(" + o.spell(f) + "(" + arguments() + "))"
		}
	}
	return ""
}

func (o *oracle) update(s *ast.AssignStmt) string {
	op, ok := map[token.Token]token.Token{token.ADD_ASSIGN: token.ADD, token.SUB_ASSIGN: token.SUB, token.MUL_ASSIGN: token.MUL}[s.Tok]
	if !ok || !o.holdsFloats(s.Lhs[0]) {
		return ""
	}
	if entry, ok := s.Lhs[0].(*ast.IndexExpr); ok {
		if _, ok := o.info.TypeOf(entry.X).(*types.Map); ok {
			return fmt.Sprintf("naive.UpdateEntry(%s, %s, %d, %s)", o.spell(entry.X), o.spell(entry.Index), op, o.spell(s.Rhs[0]))
		}
	}
	return fmt.Sprintf("naive.Update(&%s, %d, %s)", o.spell(s.Lhs[0]), op, o.spell(s.Rhs[0]))
}
