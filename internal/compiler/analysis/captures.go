package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// A literal from outside is known by its line, and what it has captured is read from its memory.
// This file says for which literals both are sure.

// recognisable reports whether translated code can tell that a function value is fn, and
// read what it has captured.
func (a *Analysis) recognisable(fn *ssa.Function) bool {
	literal, ok := fn.Syntax().(*ast.FuncLit)
	if !ok {
		return fn.Parent() == nil && len(fn.TypeArgs()) == 0
	}
	if _, ok := a.Numbered(fn); !ok {
		return false
	}
	// Go captures by value what is small and never changes, in the order of first mention. It
	// leaves out code that a constant condition disables, and an array that is used for its length,
	// so no first mention may follow either. A lone number is either first or never read.
	info, sure, mentioned := a.Syntax(fn).Info, true, map[token.Pos]bool{}
	for n := range ast.Preorder(literal) {
		switch n := n.(type) {
		case *ast.Ident:
			if v, ok := info.Uses[n].(*types.Var); ok && sure {
				mentioned[v.Pos()] = true
			}
		case *ast.CallExpr: // as in len of an array
			sure = sure && (info.Types[n].Value == nil || info.Types[n.Fun].IsType())
		case *ast.RangeStmt:
			if _, ok := info.TypeOf(n.X).Underlying().(*types.Pointer); ok || IsAggregate(info.TypeOf(n.X)) {
				sure = sure && n.Value != nil && types.ExprString(n.Value) != "_"
			}
		case *ast.IfStmt:
			sure = sure && !hasConstantTerm(info, n.Cond)
		case *ast.ForStmt:
			sure = sure && !hasConstantTerm(info, n.Cond)
		case *ast.SwitchStmt:
			sure = sure && !hasConstantTerm(info, n.Tag) && (n.Tag != nil || !slices.ContainsFunc(n.Body.List, func(s ast.Stmt) bool {
				return slices.ContainsFunc(s.(*ast.CaseClause).List, func(e ast.Expr) bool { return hasConstantTerm(info, e) })
			}))
		}
	}
	return !slices.ContainsFunc(fn.FreeVars, func(v *ssa.FreeVar) bool {
		t := Place{Type: v.Type()}.Part(0).Type
		lone := len(fn.FreeVars) == 1 && isBasic(t, types.IsNumeric)
		return !mentioned[v.Pos()] && !lone || types.SizesFor("gc", "amd64").Sizeof(t) > 128 || !neverChanges(variableOf(v))
	})
}

// Numbered returns the end of the name by which a literal is told from others of its signature on
// its line, or "" if there are none. ok is false if that name is not sure: Go numbers the
// literals of a function in order, but counts those of all a package's variables together, with
// any in its tests.
func (a *Analysis) Numbered(fn *ssa.Function) (suffix string, ok bool) {
	outermost, at := fn, a.Fset.Position(fn.Pos())
	for outermost.Parent() != nil {
		outermost = outermost.Parent()
	}
	// When the program runs, a file is known by its base name, and by whether it lies beside the model.
	own, alike := a.Syntax(fn).Package, 0
	for _, pkg := range a.Sources() {
		for _, file := range pkg.Files {
			if (pkg == a.Home) != (own == a.Home) || filepath.Base(a.Fset.Position(file.Package).Filename) != filepath.Base(at.Filename) {
				continue
			}
			for n := range ast.Preorder(file) {
				if literal, is := n.(*ast.FuncLit); is && a.Fset.Position(n.Pos()).Line == at.Line && types.Identical(pkg.Info.TypeOf(literal), fn.Signature) {
					if alike++; pkg != own {
						return "", false
					}
				}
			}
		}
	}
	if alike < 2 {
		return "", true
	}
	counted := !slices.ContainsFunc(outermost.AnonFuncs, func(f *ssa.Function) bool { return f.Synthetic != "" })
	return "." + outermost.Name() + ".func" + fn.Name()[strings.LastIndex(fn.Name(), "$")+1:],
		counted && fn.Parent() == outermost && (outermost.Syntax() != nil || a.Whole || !a.Owns(ir.PackageOf(fn)))
}

func hasConstantTerm(info *types.Info, e ast.Expr) bool {
	switch e := ast.Unparen(e).(type) {
	case *ast.BinaryExpr:
		if e.Op == token.LAND || e.Op == token.LOR {
			return hasConstantTerm(info, e.X) || hasConstantTerm(info, e.Y)
		}
	case *ast.UnaryExpr:
		return hasConstantTerm(info, e.X)
	}
	return info.Types[e].Value != nil
}

// variableOf returns the address that a literal captures as v.
func variableOf(v ssa.Value) ssa.Value {
	if free, ok := v.(*ssa.FreeVar); ok {
		closure := ir.Users(free.Parent())[0].(*ssa.MakeClosure)
		return variableOf(closure.Bindings[slices.Index(free.Parent().FreeVars, free)])
	}
	return v
}

// neverChanges reports whether a variable is set once, before anything captures it, and
// otherwise only read.
func neverChanges(address ssa.Value) bool {
	variable, ok := address.(*ssa.Alloc)
	if !ok {
		return false
	}
	first, ok := ir.Users(variable)[0].(*ssa.Store)
	return ok && first.Addr == address && first.Block() == variable.Block() && onlyRead(variable, first)
}

func onlyRead(address ssa.Value, except ssa.Instruction) bool {
	return !slices.ContainsFunc(ir.Users(address), func(user ssa.Instruction) bool {
		switch n := user.(type) {
		case *ssa.MakeClosure:
			return n.Fn.(*ssa.Function).Parent() == nil || !onlyRead(n.Fn.(*ssa.Function).FreeVars[slices.Index(n.Bindings, address)], nil)
		case *ssa.FieldAddr, *ssa.IndexAddr:
			return !onlyRead(n.(ssa.Value), nil) || taken(n.(ssa.Value))
		case *ssa.UnOp:
			return false
		}
		return user != except
	})
}

// taken reports whether the source spells out the address, as in &v.field.
func taken(address ssa.Value) bool {
	return slices.ContainsFunc(*address.Referrers(), func(user ssa.Instruction) bool {
		ref, ok := user.(*ssa.DebugRef)
		return ok && !ref.IsAddr
	})
}
