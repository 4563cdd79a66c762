package analysis

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// A function value or an interface from outside may be anything. While no active number is
// involved it is just called, and may do anything. Otherwise the call gets a list of the
// candidates, and translated code looks for the value among them. It fails if that is not there.

// candidates are the types of all the code that has source, and the functions that it takes as values.
type candidates struct {
	functions []*ssa.Function
	types     []types.Type
	read      map[*types.Package]bool
}

// listOutside lists the candidates for calls that need them, and reports whether any did.
func (a *Analysis) listOutside() (more bool) {
	for _, s := range slices.Clone(a.sites) {
		if s.value == nil || s.listed || s.implied || !s.value.IsOutside() || !a.Outside.active && !s.takesActive() && !s.hidden() {
			continue
		}
		s.listed, more = true, true
		a.Outside.changed() // for the types that the model has put there
		if s.method != nil {
			for _, t := range a.candidates(false).types {
				s.addMethod(Place{t, a.Outside})
			}
			continue
		}
		for _, fn := range a.candidates(true).functions {
			if types.Identical(fn.Signature, s.sig) {
				callee := s.addTarget(fn, Place{})
				for i, v := range callee.Func.FreeVars {
					a.flow(v.Type(), a.Outside, callee.Free[i])
				}
			}
		}
	}
	return more
}

// settleCalls deals with the calls whose callee nothing has told, and reports whether there were any.
func (a *Analysis) settleCalls() (more bool) {
	for _, s := range a.sites {
		switch {
		case s.value == nil || s.escaped:
		case s.value.IsOutside() && !s.takesActive():
			s.escaped, more = true, true
			for _, p := range slices.Concat(s.Params, s.Results) {
				a.share(p.Type, p.Node)
			}
		case s.value.IsOutside():
		case s.method == nil && !s.connected:
			s.connect()
			more = true
		}
	}
	return more
}

// candidates returns what is known so far. Other modules' code is only searched for functions,
// and only once those are wanted, since that takes building all of it.
func (a *Analysis) candidates(functions bool) *candidates {
	c := &a.known
	if c.read == nil {
		c.read = map[*types.Package]bool{}
		for _, pkg := range a.Sources() {
			for _, name := range pkg.Types.Scope().Names() {
				if named, ok := pkg.Types.Scope().Lookup(name).Type().(*types.Named); ok && named.Obj().Name() == name && named.TypeParams().Len() == 0 && !types.IsInterface(named) {
					c.types = append(c.types, named, types.NewPointer(named))
				}
			}
		}
	}
	for _, pkg := range a.Sources() {
		if !c.read[pkg.Types] && (a.Owns(pkg.Types) || functions && !a.Universe.IsStandard(pkg.Types.Path())) {
			c.read[pkg.Types] = true
			for _, fn := range a.Code(pkg) {
				c.collect(a, fn)
			}
		}
	}
	return c
}

func (c *candidates) collect(a *Analysis, fn *ssa.Function) {
	for _, block := range fn.Blocks {
		for _, instruction := range block.Instrs {
			operands := instruction.Operands(nil)
			switch n := instruction.(type) {
			case *ssa.DebugRef:
				continue
			case *ssa.MakeInterface:
				if a.Owns(ir.PackageOf(fn)) {
					c.types = append(c.types, n.X.Type())
				}
			case ssa.CallInstruction:
				operands = operands[1:]
			}
			for _, operand := range operands {
				if value, ok := (*operand).(*ssa.Function); ok && !slices.ContainsFunc(c.functions, func(known *ssa.Function) bool { return sameCode(known, value) }) && a.recognisable(value) {
					c.functions = append(c.functions, value)
				}
			}
		}
	}
}

func sameCode(f, g *ssa.Function) bool {
	return f == g || ir.IsWrapper(f) && ir.IsWrapper(g) && f.Name() == g.Name() && f.Object() == g.Object() && types.Identical(f.Signature, g.Signature)
}
