package ir

import (
	"go/ast"
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// SSA does not say where a statement starts, and separating part of a loop needs that.
// So before it is built, each loop's body gets marks: calls that do nothing, before each
// statement, before each jump and at the end. A mark has the position of what follows. One
// more follows the loop, and has the position of its body's left brace.
type marker struct {
	name *ast.Ident // the built-in print, which prints nothing when it is given nothing
	info *types.Info
	call *ast.CallExpr
}

func newMarker(fset *token.FileSet) (marker, error) {
	m := marker{name: ast.NewIdent("print"), info: &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}}
	m.call = &ast.CallExpr{Fun: m.name}
	return m, types.CheckExpr(fset, nil, token.NoPos, m.call, m.info)
}

func (m marker) mark(pkg *source.Package) {
	pkg.Info.Uses[m.name], pkg.Info.Types[m.name] = m.info.Uses[m.name], m.info.Types[m.name]
	at := func(pos token.Pos) ast.Stmt {
		call := &ast.CallExpr{Fun: m.name, Lparen: pos}
		pkg.Info.Types[call] = m.info.Types[m.call]
		return &ast.ExprStmt{X: call}
	}
	bodies := map[ast.Node]bool{}
	marked := func(list []ast.Stmt, all bool) (with []ast.Stmt) {
		for _, s := range list {
			if branch, ok := s.(*ast.BranchStmt); all || ok && branch.Tok != token.FALLTHROUGH {
				with = append(with, at(s.Pos()))
			}
			if with = append(with, s); LoopBody(Unlabelled(s)) != nil {
				with = append(with, at(LoopBody(Unlabelled(s)).Lbrace))
			}
		}
		return with
	}
	for _, file := range pkg.Files {
		for n := range ast.Preorder(file) {
			switch n := n.(type) {
			case *ast.ForStmt, *ast.RangeStmt:
				bodies[LoopBody(n)] = true
			case *ast.CaseClause:
				n.Body = marked(n.Body, false)
			case *ast.BlockStmt:
				if n.List = marked(n.List, bodies[n]); bodies[n] {
					n.List = append(n.List, at(n.Rbrace))
				}
			}
		}
	}
}

// LoopBody returns the body of a loop, or nil for any other node.
func LoopBody(n ast.Node) *ast.BlockStmt {
	switch n := n.(type) {
	case *ast.ForStmt:
		return n.Body
	case *ast.RangeStmt:
		return n.Body
	}
	return nil
}

// Unlabelled returns a statement without its labels.
func Unlabelled(n ast.Node) ast.Node {
	if labelled, ok := n.(*ast.LabeledStmt); ok {
		return Unlabelled(labelled.Stmt)
	}
	return n
}

// Unmarked returns a list of statements as it was written.
func Unmarked(list []ast.Stmt) (written []ast.Stmt) {
	for _, s := range list {
		if s.Pos().IsValid() {
			written = append(written, s)
		}
	}
	return written
}

// Mark returns the position of a mark, or token.NoPos for any other instruction.
func Mark(instruction ssa.Instruction) token.Pos {
	if call, ok := instruction.(*ssa.Call); ok && len(call.Call.Args) == 0 {
		if b, ok := call.Call.Value.(*ssa.Builtin); ok && b.Name() == "print" {
			return call.Pos()
		}
	}
	return token.NoPos
}

// Within reports whether pos lies in n.
func Within(pos token.Pos, n ast.Node) bool { return n.Pos() <= pos && pos < n.End() }
