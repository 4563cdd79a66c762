package generic

import (
	"go/ast"
	"go/token"
	"go/types"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/spell"
)

// ordering keeps the order of evaluation of the program that go build makes, which has a
// statement's calls first and reads its variables afterwards. Once arithmetic has become
// calls too, that holds only if the source's calls are hoisted ahead of it.
type ordering struct {
	before *[]string // statements to run first
	until  token.Pos // calls that end by here are hoisted
	twice  token.Pos // and comparisons that end by here, since their text is repeated
	// inHeader is set within the header of a statement.
	inHeader bool
}

// ordered translates the expressions of one statement by calling do, and
// returns the statements that must come before it.
func (w *writer) ordered(list []ast.Expr, do func()) (before []string) {
	defer func(outer ordering) { w.ordering = outer }(w.ordering)
	w.ordering = ordering{before: &before, inHeader: w.inHeader}
	for _, e := range list {
		ast.Inspect(e, func(n ast.Node) bool {
			if call, ok := n.(*ast.CallExpr); ok && w.in.Hoisted(call) {
				w.until = list[len(list)-1].End()
			}
			_, literal := n.(*ast.FuncLit)
			return !literal
		})
	}
	do()
	return before
}

// hoist has o computed ahead of its statement, and returns the variable.
func (w *writer) hoist(o operand) operand {
	name := w.temporary()
	*w.before = append(*w.before, name+" := "+o.Text)
	return operand{Text: name, Place: o.Place}
}

// hoistable reports whether go build evaluates e in the order of the calls.
func (w *writer) hoistable(e ast.Expr) bool {
	t := w.in.Info.TypeOf(e)
	if _, tuple := t.(*types.Tuple); tuple {
		return false
	}
	switch e := e.(type) {
	case *ast.CallExpr:
		return !w.in.Info.Types[e.Fun].IsType() || e.End() <= w.twice && w.roundsAt(e)
	case *ast.SliceExpr:
		return true
	case *ast.TypeAssertExpr:
		return !spell.IsPointer(t)
	case *ast.UnaryExpr:
		return e.Op == token.ARROW
	case *ast.BinaryExpr:
		return e.Op == token.LAND || e.Op == token.LOR || e.End() <= w.twice && e.Op.Precedence() == token.EQL.Precedence()
	}
	return false
}

// alone translates an expression that has no statement to be hoisted ahead of.
func (w *writer) alone(e ast.Expr) (o operand) {
	if w.dead(e) { // a condition after an assertion that cannot succeed
		return plain(w.Universal("false"), w.typeOf(e))
	}
	if before := w.ordered([]ast.Expr{e}, func() { o = w.expr(e) }); len(before) > 0 {
		o.Text, o.Addressable = w.enclose(e.Pos(), w.Type(o.Place), before, "return "+o.Text), false
	}
	return o
}

// enclose makes one expression of several statements, all on the line of pos.
func (w *writer) enclose(pos token.Pos, results string, before []string, last string) string {
	next := "\n" + w.line(pos)
	return "func() (" + results + ") {" + next + strings.Join(append(before, last), next) + "\n}()"
}
