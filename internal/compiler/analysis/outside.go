package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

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
	// leaves out code that a constant condition disables, so no first mention may follow one.
	// A lone number is either first or never read.
	info, sure, mentioned := a.Syntax(fn).Info, true, map[token.Pos]bool{}
	for n := range ast.Preorder(literal) {
		switch n := n.(type) {
		case *ast.Ident:
			if v, ok := info.Uses[n].(*types.Var); ok && sure {
				mentioned[v.Pos()] = true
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
	outermost, alike := fn, 0
	for outermost.Parent() != nil {
		outermost = outermost.Parent()
	}
	info, line := a.Syntax(fn).Info, a.Fset.Position(fn.Pos()).Line
	for _, file := range a.Syntax(fn).Files {
		ast.Inspect(file, func(n ast.Node) bool {
			if n == nil || a.Fset.File(n.Pos()) != a.Fset.File(fn.Pos()) || a.Fset.Position(n.Pos()).Line > line || a.Fset.Position(n.End()).Line < line {
				return false
			}
			if literal, is := n.(*ast.FuncLit); is && a.Fset.Position(n.Pos()).Line == line && types.Identical(info.TypeOf(literal), fn.Signature) {
				alike++
			}
			return true
		})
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
