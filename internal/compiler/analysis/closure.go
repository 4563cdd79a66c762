package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// A Region is printed as a closure. This file checks that its statements mean the same there.

// staysInside reports whether the region is left only at its end, or by a continue of its
// own loop, which has the given label.
func (r *Region) staysInside(label string) bool {
	var labels []string
	for n := range ast.Preorder(r.BlockStmt) {
		if l, ok := n.(*ast.LabeledStmt); ok {
			labels = append(labels, l.Label.Name)
		}
	}
	ok := true
	ast.PreorderStack(r.BlockStmt, nil, func(n ast.Node, around []ast.Node) bool {
		switch n := n.(type) {
		case *ast.FuncLit:
			return false
		case *ast.ReturnStmt, *ast.DeferStmt:
			ok = false
		case *ast.BranchStmt:
			_, unmarked := around[len(around)-1].(*ast.LabeledStmt)
			switch {
			case n.Label != nil && slices.Contains(labels, n.Label.Name), n.Label == nil && caught(n.Tok, around):
			case n.Tok == token.CONTINUE && (n.Label == nil || n.Label.Name == label) && !unmarked:
				r.Continues = append(r.Continues, n)
			default:
				ok = false
			}
		}
		return true
	})
	return ok
}

// caught reports whether one of the statements around a branch is its target.
func caught(branch token.Token, around []ast.Node) bool {
	return slices.ContainsFunc(around, func(n ast.Node) bool {
		switch n.(type) {
		case *ast.ForStmt, *ast.RangeStmt:
			return true
		case *ast.SwitchStmt, *ast.TypeSwitchStmt, *ast.SelectStmt:
			return branch != token.CONTINUE
		}
		return false
	})
}

// namesInUse returns what the region declares and the rest of the loop's body uses.
func (r *Region) namesInUse(info *types.Info, body ast.Node) (names []types.Object) {
	for n := range ast.Preorder(body) {
		if id, ok := n.(*ast.Ident); ok && !ir.Within(id.Pos(), r) && info.Uses[id] != nil && ir.Within(info.Uses[id].Pos(), r) && !slices.Contains(names, info.Uses[id]) {
			names = append(names, info.Uses[id])
		}
	}
	return names
}

// redeclares reports whether the region has a := that sets an earlier variable, which in a closure would be a new one.
func (r *Region) redeclares(info *types.Info) bool {
	return slices.ContainsFunc(r.List, func(s ast.Stmt) bool {
		for l, ok := s.(*ast.LabeledStmt); ok; l, ok = s.(*ast.LabeledStmt) {
			s = l.Stmt
		}
		define, ok := s.(*ast.AssignStmt)
		return ok && define.Tok == token.DEFINE && slices.ContainsFunc(define.Lhs, func(e ast.Expr) bool {
			earlier := info.Uses[e.(*ast.Ident)]
			return earlier != nil && !ir.Within(earlier.Pos(), r)
		})
	})
}

// hides reports whether the region declares the name of a variable that it takes from around it.
func (r *Region) hides(info *types.Info) bool {
	for n := range ast.Preorder(r.BlockStmt) {
		if id, ok := n.(*ast.Ident); ok && info.Uses[id] == nil &&
			slices.ContainsFunc(slices.Concat(r.Sums, r.Copies, r.Sets, r.Lists), func(v ssa.Value) bool { return NameOf(v) == id.Name }) {
			return true
		}
	}
	return false
}

// NameOf returns the name of the variable with the given address.
func NameOf(address ssa.Value) string {
	switch v := address.(type) {
	case *ssa.Alloc:
		return v.Comment
	case *ssa.Phi:
		return v.Comment
	}
	return address.Name()
}
