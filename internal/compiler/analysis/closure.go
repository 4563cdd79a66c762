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

// declaresNamesInUse reports whether the rest of the loop's body uses what the region declares.
func (r *Region) declaresNamesInUse(info *types.Info, body ast.Node) bool {
	for n := range ast.Preorder(body) {
		if id, ok := n.(*ast.Ident); ok && !ir.Within(id.Pos(), r) && info.Uses[id] != nil && ir.Within(info.Uses[id].Pos(), r) {
			return true
		}
	}
	return false
}

// hides reports whether the region declares the name of a variable that it takes from around it.
func (r *Region) hides(info *types.Info) bool {
	for n := range ast.Preorder(r.BlockStmt) {
		if id, ok := n.(*ast.Ident); ok && info.Uses[id] == nil &&
			slices.ContainsFunc(slices.Concat(r.Sums, r.Copies), func(v ssa.Value) bool { return NameOf(v) == id.Name }) {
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
