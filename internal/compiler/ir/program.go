// Package ir holds the compiler's one representation: the SSA form of a model and all
// that it reaches, in any module, with generics instantiated.
//
// The form is the naive one, in which each variable is an Alloc and only the parts of
// one statement are held in registers. So what is learnt of an Alloc holds for the
// variable in the source, and each expression there leads to its value.
package ir

import (
	"cmp"
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/twins"
)

// Program is the code that a package's models may reach. Packages are built when it is
// first reached.
type Program struct {
	*ssa.Program
	Universe *source.Universe
	// Home is the models' package, and Twins package twins.
	Home  *source.Package
	Twins *ssa.Package
	// Whole is set if no other files, such as tests, will be built with those that were read.
	Whole bool

	sources map[*types.Package]*source.Package
	built   map[*types.Package]bool
	syntax  map[*ssa.Function]*Syntax
	broken  map[types.Object]error
	marker  marker
}

// New returns the program of all the packages that u has checked from source.
func New(u *source.Universe, home *source.Package) (*Program, error) {
	stand, err := u.CheckText(twins.Path, twins.Sources...)
	if err != nil {
		return nil, err
	}
	p := &Program{
		Program: ssa.NewProgram(u.Fset, ssa.NaiveForm|ssa.GlobalDebug|ssa.InstantiateGenerics|ssa.BareInits), Universe: u, Home: home,
		sources: map[*types.Package]*source.Package{}, built: map[*types.Package]bool{}, syntax: map[*ssa.Function]*Syntax{}, broken: map[types.Object]error{},
	}
	if p.marker, err = newMarker(u.Fset); err != nil {
		return nil, err
	}
	for _, pkg := range u.Checked() {
		p.sources[pkg.Types] = pkg
		p.dropBroken(pkg)
		p.marker.mark(pkg)
		p.CreatePackage(pkg.Types, pkg.Files, pkg.Info, true)
	}
	for _, pkg := range u.Checked() {
		p.createImports(pkg.Types)
	}
	p.Twins = p.Package(stand.Types)
	return p, nil
}

func (p *Program) createImports(pkg *types.Package) {
	for _, imported := range pkg.Imports() {
		if p.Package(imported) == nil {
			p.CreatePackage(imported, nil, nil, true)
			p.createImports(imported)
		}
	}
}

// dropBroken takes away the code that is not well typed, from which no SSA can be built.
// It may only be waiting for generated files, or use cgo, and matters only if a model reaches it.
func (p *Program) dropBroken(pkg *source.Package) {
	if len(pkg.Errors) == 0 && !slices.ContainsFunc(pkg.Types.Imports(), isC) {
		return
	}
	fault := func(n ast.Node) error {
		if i := slices.IndexFunc(pkg.Errors, func(e types.Error) bool { return Within(e.Pos, n) }); i >= 0 {
			return p.Universe.Problem(pkg.Errors[i].Pos, "%s", pkg.Errors[i].Msg)
		}
		for n := range ast.Preorder(n) {
			id, _ := n.(*ast.Ident)
			switch o := pkg.Info.Uses[id].(type) {
			case *types.PkgName:
				if isC(o.Imported()) {
					return p.Universe.Problem(id.Pos(), "it uses cgo")
				}
			case *types.Var, *types.Func, *types.TypeName, *types.Const:
				if strings.Contains(o.Type().Underlying().String(), types.Typ[types.Invalid].String()) {
					return p.Universe.Problem(id.Pos(), "the type of %s is not known", id.Name)
				}
			}
		}
		return nil
	}
	pkg.Info.InitOrder = slices.DeleteFunc(pkg.Info.InitOrder, func(i *types.Initializer) bool { return fault(i.Rhs) != nil })
	for _, file := range pkg.Files {
		for _, d := range file.Decls {
			if decl, ok := d.(*ast.FuncDecl); ok {
				if err := fault(decl); err != nil {
					p.broken[pkg.Info.Defs[decl.Name]], decl.Body = err, nil
				}
			}
		}
	}
}

func isC(pkg *types.Package) bool { return pkg.Path() == "C" }

// Broken returns why a function has lost its body, or nil.
func (p *Program) Broken(fn *ssa.Function) error { return p.broken[Origin(fn).Object()] }

// Supplied returns the derivatives that fn is given by its directive, or nil.
func (p *Program) Supplied(fn *ssa.Function) *source.Supplied {
	if pkg := p.sources[PackageOf(fn)]; pkg != nil && fn.Syntax() != nil {
		return pkg.Supplied(fn.Syntax())
	}
	return nil
}

// Twin returns the function of package twins that has the name, for the type arguments if it is
// generic. It is nil if those do not fit.
func (p *Program) Twin(name string, typeArgs []types.Type) *ssa.Function {
	fn := p.Twins.Func(name)
	if fn.TypeParams().Len() == 0 {
		return fn
	}
	// Package ssa instantiates only methods on request, so a method calls each generic twin.
	receiver, err := types.Instantiate(nil, p.Twins.Type("Instances").Type(), typeArgs, true)
	if err != nil {
		return nil
	}
	p.build(p.Twins.Pkg)
	for _, instruction := range p.MethodValue(p.MethodSets.MethodSet(receiver).At(0)).Blocks[0].Instrs {
		if call, ok := instruction.(*ssa.Call); ok && call.Call.StaticCallee() != nil && call.Call.StaticCallee().Origin() == fn {
			return call.Call.StaticCallee()
		}
	}
	return nil
}

// Owns reports whether the package is the user's.
func (p *Program) Owns(pkg *types.Package) bool { return pkg != nil && p.Universe.Owns(pkg.Path()) }

// Sources returns the packages that have source, in order, without the twins.
func (p *Program) Sources() []*source.Package {
	return slices.DeleteFunc(p.Universe.Checked(), func(s *source.Package) bool { return s.Types == p.Twins.Pkg })
}

// Code returns the functions that are declared in a package, with its initialisers and
// all their literals. Generic functions are left out.
func (p *Program) Code(pkg *source.Package) (all []*ssa.Function) {
	p.build(pkg.Types)
	all = append(all, p.Package(pkg.Types).Func("init"))
	for _, file := range pkg.Files {
		for _, d := range file.Decls {
			if decl, ok := d.(*ast.FuncDecl); ok {
				if fn := p.FuncValue(pkg.Info.Defs[decl.Name].(*types.Func)); fn != nil && fn.TypeParams().Len() == 0 {
					all = append(all, fn)
				}
			}
		}
	}
	for i := 0; i < len(all); i++ {
		all = append(all, all[i].AnonFuncs...)
	}
	return all
}

func (p *Program) build(pkg *types.Package) {
	if p.sources[pkg] != nil && !p.built[pkg] {
		p.built[pkg] = true
		p.Package(pkg).Build()
	}
}

// Origin returns the generic function that fn is an instance of, or else fn.
func Origin(fn *ssa.Function) *ssa.Function {
	if fn.Parent() == nil && len(fn.TypeArgs()) > 0 && fn.Origin() != nil {
		return fn.Origin()
	}
	return fn
}

// PackageOf returns the package that fn was written in. A wrapper has that of its method.
func PackageOf(fn *ssa.Function) *types.Package {
	for fn.Parent() != nil {
		fn = fn.Parent()
	}
	if fn.Object() != nil {
		return fn.Object().Pkg()
	}
	return fn.Pkg.Pkg
}

// IsWrapper reports whether fn only adjusts a receiver and calls a method with it.
func IsWrapper(fn *ssa.Function) bool { return fn.Syntax() == nil && fn.Blocks != nil }

// Parameters returns the types of the parameters of fn, its receiver first.
func Parameters(fn *ssa.Function) (list []types.Type) {
	if recv := fn.Signature.Recv(); recv != nil {
		list = append(list, recv.Type())
	}
	return append(list, Types(fn.Signature.Params())...)
}

// ParameterName names a parameter by its index among the Parameters.
func ParameterName(fn *ssa.Function, i int) string {
	if fn.Signature.Recv() != nil {
		if i--; i < 0 {
			return "its receiver"
		}
	}
	return "its parameter " + cmp.Or(fn.Signature.Params().At(i).Name(), strconv.Itoa(i+1))
}

// Types returns the types of a tuple.
func Types(t *types.Tuple) (list []types.Type) {
	for v := range t.Variables() {
		list = append(list, v.Type())
	}
	return list
}

// Users returns the instructions that use v, without those that only tie it to the source.
func Users(v ssa.Value) (users []ssa.Instruction) {
	for _, user := range *v.Referrers() {
		if _, ok := user.(*ssa.DebugRef); !ok {
			users = append(users, user)
		}
	}
	return users
}

// HasSource reports whether the package's code can be read.
func (p *Program) HasSource(pkg *types.Package) bool { return p.sources[pkg] != nil }
