package source

import (
	"fmt"
	"go/ast"
	"go/types"
	"strings"
)

// Supplied is what the directive Derivative says of a function.
type Supplied struct {
	// Derivatives are the first, the second and so on. Each has the function's parameters.
	Derivatives []*types.Func
	// Inputs are the parameters in which the first gives partials, one for each of its results.
	// A receiver counts as the parameter 0.
	Inputs []int
}

var (
	float64s = types.NewSlice(types.Typ[types.Float64])
	matrix   = types.NewSlice(float64s)
)

func isFloat(t types.Type) bool {
	basic, ok := t.Underlying().(*types.Basic)
	return ok && basic.Info()&types.IsFloat != 0
}

func isFloats(t types.Type) bool { return types.Identical(t.Underlying(), float64s) }

// supplied checks the derivatives that a declaration names, and returns what is wrong with them.
func (p *Package) supplied(decl *ast.FuncDecl, names []string) (s *Supplied, fault string) {
	fn, _ := p.Info.Defs[decl.Name].(*types.Func)
	if fn == nil || len(names) == 0 {
		return nil, "name the function that gives the first derivative, and for Hessians then the second, as in //smooth:derivative slope curvature"
	}
	sig := fn.Signature()
	switch {
	case sig.TypeParams().Len()+sig.RecvTypeParams().Len() > 0:
		return nil, fn.Name() + " is generic; put the directive on a function that calls it"
	case sig.Results().Len() != 1 || !isFloat(sig.Results().At(0).Type()):
		return nil, fn.Name() + " must return one float; put the directive on a function that calls it"
	case strings.Contains(sig.Params().String(), "math/rand"):
		return nil, fn.Name() + " must repeat itself, so it takes no generator; pass it the numbers that were drawn"
	}
	s = new(Supplied)
	for _, name := range names {
		d, fault := p.sibling(fn, strings.TrimSuffix(name, ","))
		if fault != "" {
			return nil, fault
		}
		s.Derivatives = append(s.Derivatives, d)
	}
	if s.Inputs = inputsOf(s.Derivatives[0].Signature()); s.Inputs == nil {
		return nil, fmt.Sprintf("%s must return the partials in the first parameters of %s, in order: a float for a float, and a []float64 for a []float64", s.Derivatives[0].Name(), fn.Name())
	}
	first := s.Derivatives[0].Signature().Results()
	for i, d := range s.Derivatives[1:] {
		switch results, single := d.Signature().Results(), first.Len() == 1 && isFloat(first.At(0).Type()); {
		case single && (results.Len() != 1 || !isFloat(results.At(0).Type())):
			return nil, d.Name() + " must return one float"
		case single:
		case i > 0:
			return nil, "only a function of one float takes more than two derivatives"
		case results.Len() != 1 || !types.Identical(results.At(0).Type(), matrix):
			return nil, fmt.Sprintf("%s must return the Hessian as a [][]float64, with a row for each number that %s returns", d.Name(), s.Derivatives[0].Name())
		}
	}
	return s, ""
}

// sibling returns the function or method with the given name that is called as fn is.
func (p *Package) sibling(fn *types.Func, name string) (d *types.Func, fault string) {
	sig, found, where := fn.Signature(), p.Types.Scope().Lookup(name), "function "+name+" in this package"
	if sig.Recv() != nil {
		found, _, _ = types.LookupFieldOrMethod(sig.Recv().Type(), true, p.Types, name)
		where = "method " + name + " with the receiver of " + fn.Name()
	}
	d, _ = found.(*types.Func)
	switch {
	case d == nil || sig.Recv() != nil && !types.Identical(d.Signature().Recv().Type(), sig.Recv().Type()):
		return nil, "there is no " + where
	case !types.Identical(d.Signature().Params(), sig.Params()) || d.Signature().Variadic() != sig.Variadic() || d.Signature().TypeParams().Len() > 0:
		return nil, name + " must have the parameters of " + fn.Name()
	}
	return d, ""
}

// inputsOf gives each result of a first derivative the next parameter of its kind, or else returns nil.
func inputsOf(sig *types.Signature) (inputs []int) {
	for i := range sig.Params().Len() {
		if len(inputs) == sig.Results().Len() {
			break
		}
		if param, result := sig.Params().At(i).Type(), sig.Results().At(len(inputs)).Type(); isFloat(param) && isFloat(result) || isFloats(param) && isFloats(result) {
			if inputs = append(inputs, i); sig.Recv() != nil {
				inputs[len(inputs)-1]++
			}
		}
	}
	if len(inputs) < sig.Results().Len() {
		return nil
	}
	return inputs
}
