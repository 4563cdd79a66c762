package runner

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// setByMain returns a note for each global that the model uses, and that only main
// and its helpers set. The command does not run those.
func setByMain(u *source.Universe, pkg *source.Package, model *ast.FuncDecl) (notes []source.Problem) {
	main, ok := pkg.Types.Scope().Lookup("main").(*types.Func)
	if !ok {
		return nil
	}
	_, start := u.Declaration(main)
	runs := reach(u, pkg, model)
	var noted []types.Object
	note := func(e ast.Expr) {
		for n := range ast.Preorder(e) { // whose first name is the variable's
			id, ok := n.(*ast.Ident)
			if !ok {
				continue
			}
			global, _ := pkg.Info.Uses[id].(*types.Var)
			if global != nil && global.Parent() == pkg.Types.Scope() && !slices.Contains(noted, types.Object(global)) &&
				slices.ContainsFunc(runs, func(d *ast.FuncDecl) bool { return mentions(pkg, d, global) }) {
				noted = append(noted, global)
				notes = append(notes, u.Problem(id.Pos(), "note: main is not run, so %s does not get its value here; set it where it is declared, or in init", id.Name))
			}
			return
		}
	}
	for _, decl := range slices.DeleteFunc(reach(u, pkg, start), func(d *ast.FuncDecl) bool { return slices.Contains(runs, d) }) {
		for n := range ast.Preorder(decl) {
			if assign, ok := n.(*ast.AssignStmt); ok {
				for _, target := range assign.Lhs {
					note(target)
				}
			} else if address, ok := n.(*ast.UnaryExpr); ok && address.Op == token.AND { // as for flag.Float64Var
				note(address.X)
			}
		}
	}
	return notes
}

// readsInput returns a note if the model or its package's start may read standard input,
// where a user might well expect it to find data.
func readsInput(u *source.Universe, pkg *source.Package, model *ast.FuncDecl) []source.Problem {
	var run []ast.Decl
	for _, f := range pkg.Files {
		for _, d := range f.Decls {
			if fn, ok := d.(*ast.FuncDecl); !ok {
				run = append(run, d)
			} else if fn == model || fn.Name.Name == "init" {
				for _, reached := range reach(u, pkg, fn) {
					run = append(run, reached)
				}
			}
		}
	}
	for _, d := range run {
		for n := range ast.Preorder(d) {
			id, _ := n.(*ast.Ident)
			if o := pkg.Info.Uses[id]; o != nil && o.Pkg() != nil && slices.Contains([]string{"os.Stdin", "fmt.Scan", "fmt.Scanf", "fmt.Scanln"}, o.Pkg().Path()+"."+o.Name()) {
				return []source.Problem{u.Problem(id.Pos(), "note: a model's standard input is empty; take a parameter, and give it --data NAME=@-")}
			}
		}
	}
	return nil
}

// reach returns a function with those of its package that it names, and so on.
func reach(u *source.Universe, pkg *source.Package, start *ast.FuncDecl) (all []*ast.FuncDecl) {
	if start != nil {
		all = append(all, start)
	}
	for k := 0; k < len(all); k++ {
		for n := range ast.Preorder(all[k]) {
			id, _ := n.(*ast.Ident)
			if fn, ok := pkg.Info.Uses[id].(*types.Func); ok {
				if home, decl := u.Declaration(fn); home == pkg && !slices.Contains(all, decl) {
					all = append(all, decl)
				}
			}
		}
	}
	return all
}
