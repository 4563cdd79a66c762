package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

func (w *writer) switchStatement(s *ast.SwitchStmt) string {
	untouched := func(e ast.Expr) string { return w.alone(e).Text }
	if s.Tag == nil {
		return "switch {\n" + w.clauses(s.Body, untouched, nil) + "}"
	}
	tag := w.condition(s.Tag)
	if basic, ok := tag.Type.Underlying().(*types.Basic); ok && !analysis.IsFloat(basic) {
		return "switch " + tag.Text + " {\n" + w.clauses(s.Body, untouched, nil) + "}"
	}
	value := tag.Text
	if tag.Text = w.temporary(); tag.Constant != nil {
		value, tag.Constant = w.Plain(tag.Type)+"("+value+")", nil
	}
	clauses := w.clauses(s.Body, func(e ast.Expr) string { return w.compare(token.EQL, tag, w.alone(e), e.Pos()) }, nil)
	if !strings.Contains(clauses, "case ") {
		return fmt.Sprintf("switch _ = %s; {\n%s}", value, clauses)
	}
	return fmt.Sprintf("switch %s := %s; {\n%s}", tag.Text, value, clauses)
}

// clauses translates the body of a switch or a select. start returns what a clause starts with.
func (w *writer) clauses(body *ast.BlockStmt, test func(ast.Expr) string, start func(*ast.CaseClause) string) string {
	var text strings.Builder
	for _, clause := range body.List {
		var tests []string
		var list []ast.Stmt
		first := ""
		switch c := clause.(type) {
		case *ast.CaseClause:
			for _, e := range c.List {
				tests = append(tests, test(e))
			}
			if list = c.Body; start != nil {
				first = start(c)
			}
		case *ast.CommClause:
			if list = c.Body; c.Comm != nil {
				comm := w.simple(c.Comm)
				tests, first = []string{comm.text}, comm.after
			}
		}
		head := "default"
		if tests != nil {
			head = "case " + strings.Join(tests, ", ")
		}
		text.WriteString(w.line(clause.Pos()) + head + ":\n" + first + w.statements(list))
	}
	return text.String()
}

// typeSwitch tests the types one by one, since what a clause gets may need converting.
func (w *writer) typeSwitch(s *ast.TypeSwitchStmt) string {
	var guard ast.Expr
	switch a := s.Assign.(type) {
	case *ast.AssignStmt:
		guard = a.Rhs[0]
	case *ast.ExprStmt:
		guard = a.X
	}
	x := w.condition(ast.Unparen(guard).(*ast.TypeAssertExpr).X)
	value := x.Text
	x.Text = w.temporary()
	assertions := map[ast.Expr]*ssa.TypeAssert{}
	for _, clause := range s.Body.List {
		found := ir.At[*ssa.TypeAssert](w.in.Syntax, clause.Pos())
		for _, e := range clause.(*ast.CaseClause).List {
			if !w.in.Info.Types[e].IsNil() {
				assertions[e], found = found[0], found[1:]
			}
		}
	}
	test := func(e ast.Expr) string {
		switch n := assertions[e]; {
		case n == nil:
			return x.Text + " == " + w.Universal("nil")
		case !w.in.Reached(n.Block().Succs[0]):
			return x.Text + " == " + w.Universal("nil") + " && " + w.Universal("false")
		default:
			return w.Holds(x, n.AssertedType)
		}
	}
	start := func(c *ast.CaseClause) string {
		v, got := w.in.Info.Implicits[c], x
		if len(c.List) == 1 && assertions[c.List[0]] != nil {
			n := assertions[c.List[0]]
			if !w.in.Reached(n.Block().Succs[0]) {
				return ""
			}
			got = operand{Text: w.Assert(x, n.AssertedType, true), Place: w.asserted(n)}
		}
		if v == nil || v.Name() == "_" {
			return ""
		}
		// Each clause has its own variable, and all have one position.
		for _, variable := range ir.At[*ssa.Alloc](w.in.Syntax, v.Pos()) {
			if p := w.in.Place(variable).Part(0); types.Identical(p.Type, got.Type) && w.in.Reached(variable.Block()) {
				w.cases[v] = p
				return fmt.Sprintf("%s := %s\n_ = %[1]s\n", w.Variable(v.Name()), w.Convert(got, p))
			}
		}
		return ""
	}
	clauses := w.clauses(s.Body, test, start)
	if !strings.Contains(clauses, x.Text) {
		return fmt.Sprintf("switch _ = %s; {\n%s}", value, clauses)
	}
	return fmt.Sprintf("switch %s := %s; {\n%s}", x.Text, value, clauses)
}
