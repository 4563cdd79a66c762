package runner

import (
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/source"
	"github.com/smoothad/smooth/internal/translate"
)

// candidate is a function that the command can run, or with err, why not.
type candidate struct {
	name   string
	decl   *ast.FuncDecl
	model  *translate.Model // nil for a generic model, which needs no translation
	vector bool
	err    error
}

func candidateOf(u *source.Universe, pkg *source.Package, decl *ast.FuncDecl) candidate {
	c := candidate{name: decl.Name.Name, decl: decl}
	if decl.Recv != nil && len(decl.Recv.List) == 1 {
		c.name = strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*") + "." + c.name
	}
	if fn, ok := pkg.Info.Defs[decl.Name].(*types.Func); ok {
		if sig := fn.Signature(); sig.TypeParams().Len() == 1 && sig.Params().Len() == 1 && sig.Results().Len() == 1 {
			t, result := sig.TypeParams().At(0), sig.Results().At(0).Type()
			c.vector = types.Identical(result, types.NewSlice(t))
			if strings.HasPrefix(t.Constraint().String(), source.Library+"/num.Real[") && types.Identical(sig.Params().At(0).Type(), types.NewSlice(t)) && (c.vector || result == t) {
				return c
			}
		}
	}
	if c.model, c.err = translate.NewModel(u, pkg, decl); c.err != nil {
		return c
	}
	c.vector = c.model.Vector
	for _, data := range c.model.Data {
		if s, ok := data.Type().Underlying().(*types.Struct); !ok || s.NumFields() > 0 || data.Kind() != types.RecvVar {
			c.err = u.Problem(data.Pos(), "%s takes data (%s), which the command cannot supply; wrap it in a function of its inputs alone", c.name, data.Name())
			break
		}
	}
	return c
}

// choose finds the named function in the file, or the only one that fits.
func choose(u *source.Universe, pkg *source.Package, file *ast.File, name string) (candidate, error) {
	var all []candidate
	for _, d := range file.Decls {
		if decl, ok := d.(*ast.FuncDecl); ok {
			all = append(all, candidateOf(u, pkg, decl))
		}
	}
	keep := func(list []candidate, test func(candidate) bool) []candidate {
		return slices.DeleteFunc(slices.Clone(list), func(c candidate) bool { return !test(c) })
	}
	names := func(list []candidate) string {
		var names []string
		for _, c := range list {
			names = append(names, c.name)
		}
		return strings.Join(names, ", ")
	}
	fits := keep(all, func(c candidate) bool { return c.err == nil })
	marked := keep(all, func(c candidate) bool { return pkg.Has(c.decl, source.Model) })
	switch named := keep(all, func(c candidate) bool { return c.name == name }); {
	case len(named) > 0:
		return named[0], named[0].err
	case name != "" && len(fits) > 0:
		return candidate{}, fmt.Errorf("there is no function %q in the file; these fit: %s", name, names(fits))
	case name == "" && len(marked) == 1 && (marked[0].err == nil || len(fits) == 0):
		return marked[0], marked[0].err
	case len(fits) == 0:
		return candidate{}, fmt.Errorf("no function in the file fits; a model is like func(x []float64) float64 or func(a, b float64) float64")
	}
	// A helper may have the form of a model too. It is not what the user means.
	tops := keep(fits, func(c candidate) bool {
		return !slices.ContainsFunc(all, func(caller candidate) bool {
			return (caller.model != nil || caller.err == nil) && caller.decl != c.decl && mentions(pkg, caller.decl, pkg.Info.Defs[c.decl.Name])
		})
	})
	if len(tops) != 1 && len(fits) > 1 || len(tops) == 0 {
		return candidate{}, fmt.Errorf("choose a function with --func; these fit: %s", names(fits))
	}
	return tops[0], nil
}

func mentions(pkg *source.Package, n ast.Node, o types.Object) bool {
	for n := range ast.Preorder(n) {
		if id, ok := n.(*ast.Ident); ok && pkg.Info.Uses[id] == o {
			return true
		}
	}
	return false
}
