package generic

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"

	"github.com/smoothad/smooth/internal/compiler/spell"
)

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
