package runner

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/compiler"
	"github.com/smoothad/smooth/internal/compiler/signature"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// candidate is a function that the command can run, or with err, why not.
type candidate struct {
	name string
	decl *ast.FuncDecl
	// form is nil unless it has a form that the verb takes, and other is set if it
	// has one that another verb does.
	form    *signature.Model
	other   bool
	generic bool            // it is written over num.Real
	model   *compiler.Model // nil if it is not to be smoothed
	// estimated is set for a build that has the translation for boundaries.
	estimated *compiler.Model
	data      []driver.Datum
	err       error
}

func (c candidate) takesGenerator() bool {
	return slices.ContainsFunc(c.form.Params, func(p signature.Part) bool { return p.Has(signature.Generator, signature.OldGenerator) })
}

// genericForm returns the form of a model over num.Real, or nil.
func genericForm(fn *types.Func) *signature.Model {
	sig := fn.Signature()
	if sig.TypeParams().Len() != 1 || sig.Params().Len() != 1 || sig.Results().Len() != 1 {
		return nil
	}
	t, x, result := sig.TypeParams().At(0), sig.Params().At(0), sig.Results().At(0).Type()
	vector := types.Identical(result, types.NewSlice(t))
	if !strings.HasPrefix(t.Constraint().String(), source.Library+"/num.Real[") || !types.Identical(x.Type(), types.NewSlice(t)) || !vector && result != t {
		return nil
	}
	return &signature.Model{Params: []signature.Part{{Var: x, Role: signature.Inputs}}, Vector: vector, Variadic: sig.Variadic()}
}

func candidateOf(u *source.Universe, pkg *source.Package, decl *ast.FuncDecl, spec Spec) candidate {
	c := candidate{name: decl.Name.Name, decl: decl}
	if decl.Recv != nil && len(decl.Recv.List) == 1 {
		c.name = strings.TrimPrefix(types.ExprString(decl.Recv.List[0].Type), "*") + "." + c.name
	}
	var form *signature.Model
	if fn, ok := pkg.Info.Defs[decl.Name].(*types.Func); ok {
		form = genericForm(fn)
	}
	if c.generic = form != nil; !c.generic {
		model, err := compiler.NewModel(u, pkg, decl)
		if c.err = err; err != nil {
			return c
		}
		if form = model.Model; !spec.Original {
			c.model = model
		}
	}
	if c.other = spec.Original && form.Vector; c.other {
		c.err = VectorError(c.name)
		return c
	}
	c.form = form
	c.data, c.err = bind(c.name, form, spec.Data, pkg.Types)
	return c
}

// VectorError is for a model with several results, in a verb that needs one.
func VectorError(name string) error {
	return fmt.Errorf("%s returns a slice, and this verb needs one number; wrap it in a function that picks or sums", name)
}

type candidates []candidate

func (all candidates) keep(test func(candidate) bool) candidates {
	return slices.DeleteFunc(slices.Clone(all), func(c candidate) bool { return !test(c) })
}

func (all candidates) String() string {
	var names []string
	for _, c := range all {
		names = append(names, c.name)
	}
	return strings.Join(names, ", ")
}

// tops leaves out the helpers of callers. A helper may have the form of a model too,
// but it is not what the user means.
func (all candidates) tops(pkg *source.Package, callers candidates) candidates {
	return all.keep(func(c candidate) bool {
		return !slices.ContainsFunc(callers, func(caller candidate) bool {
			return caller.decl != c.decl && mentions(pkg, caller.decl, pkg.Info.Defs[c.decl.Name])
		})
	})
}

// choose finds the named function in the file, or the only one that fits the verb
// and the data. Failing that, it says why the likeliest does not.
func choose(u *source.Universe, pkg *source.Package, file *ast.File, spec Spec) (candidate, error) {
	if spec.Original && spec.Paths { // the choice of the verbs that smooth comes first
		if c, err := choose(u, pkg, file, Spec{Function: spec.Function, Data: spec.Data}); err == nil && !c.form.Vector {
			c.model = nil
			return c, nil
		}
	}
	var all candidates
	for _, d := range file.Decls {
		if decl, ok := d.(*ast.FuncDecl); ok {
			all = append(all, candidateOf(u, pkg, decl, spec))
		}
	}
	name := spec.Function
	fits := all.keep(func(c candidate) bool { return c.err == nil })
	forms := all.keep(func(c candidate) bool { return c.form != nil })
	models := all.keep(func(c candidate) bool { return c.form != nil || c.other })
	marked := all.keep(func(c candidate) bool { return spec.Original && pkg.Has(c.decl, source.Estimate) })
	if len(marked) == 0 {
		marked = all.keep(func(c candidate) bool { return pkg.Has(c.decl, source.Model) })
	}
	switch named := all.keep(func(c candidate) bool { return c.name == name }); {
	case len(named) > 0:
		return named[0], named[0].err
	case len(models) == 0 && len(marked) != 1:
		return candidate{}, errors.New("no function in the file fits; a model is like func(x []float64) float64 or func(a, b float64) float64")
	case name != "":
		return candidate{}, fmt.Errorf("there is no function %q in the file; these are models: %v", name, models)
	case len(marked) == 1 && (marked[0].err == nil || len(fits) == 0):
		return marked[0], marked[0].err
	}
	if spec.Original && spec.Data == nil { // so that forgetting --data does not pick another function
		fits = forms
	}
	tops := fits.tops(pkg, forms)
	if len(tops) == 0 {
		fits, tops = models, models.tops(pkg, models)
	}
	// A method may be a helper that is called through an interface.
	if functions := tops.keep(func(c candidate) bool { return c.decl.Recv == nil }); len(functions) == 1 {
		tops = functions
	}
	if len(tops) != 1 {
		return candidate{}, fmt.Errorf("choose a function with --func; these fit: %v", fits)
	}
	return tops[0], tops[0].err
}

func mentions(pkg *source.Package, n ast.Node, o types.Object) bool {
	for n := range ast.Preorder(n) {
		if id, ok := n.(*ast.Ident); ok && pkg.Info.Uses[id] == o {
			return true
		}
	}
	return false
}
