package translate

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/signature"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// Model is a function that has the form of a model, and one that can be translated.
type Model struct {
	Func *types.Func
	*signature.Model
	// Marked has comparisons report their files as source.Mark spells them.
	Marked bool
	// MayChangeData is set by translating, unless that shows that it does not.
	MayChangeData bool
	// Draws is set by translating if the model draws from the global generators.
	Draws bool

	pkg    *source.Package
	decl   *ast.FuncDecl
	name   string
	inputs []bool // for each parameter, the receiver first
}

// Form returns the form of a declared function, or why it is no model.
func Form(u *source.Universe, pkg *source.Package, decl *ast.FuncDecl) (*signature.Model, error) {
	fn, _ := pkg.Info.Defs[decl.Name].(*types.Func)
	if fn == nil || decl.Body == nil || fn.Name() == "_" {
		return nil, u.Problem(decl.Name.Pos(), "%s needs a name and a body to be a model", decl.Name.Name)
	}
	form, err := signature.Read(fn.Signature(), pkg.Types)
	if err != nil {
		return nil, u.Problem(decl.Name.Pos(), "%s %v", decl.Name.Name, err)
	}
	return form, nil
}

// NewModel returns why the function cannot be translated as a model, if it cannot.
func NewModel(u *source.Universe, pkg *source.Package, decl *ast.FuncDecl) (*Model, error) {
	form, err := Form(u, pkg, decl)
	if err != nil {
		return nil, err
	}
	fn := pkg.Info.Defs[decl.Name].(*types.Func)
	refuse := func(why string) (*Model, error) {
		return nil, u.Problem(decl.Name.Pos(), "%s %s, which cannot be translated; smooth estimate takes it as it is", fn.Name(), why)
	}
	if form.Fails {
		return refuse("returns an error")
	}
	m := &Model{Func: fn, Model: form, pkg: pkg, decl: decl, name: fn.Name()}
	recv := fn.Signature().Recv()
	if recv != nil {
		m.name = typeName(recv.Type()) + upper(m.name)
	}
	for _, p := range form.Params {
		switch {
		case p.Role == signature.Struct && p.Has(signature.Input):
			return refuse("has its inputs in a struct")
		case p.Role == signature.Inputs && (fn.Signature().Params().Len() == 0 || p.Var != fn.Signature().Params().At(0)):
			return refuse("has its inputs in a slice that is not its first parameter")
		}
		m.inputs = append(m.inputs, p.Has(signature.Inputs, signature.Input))
	}
	return m, nil
}

// Models returns the functions of pkg that are marked //smooth:model.
func Models(u *source.Universe, pkg *source.Package) (models []*Model, errs []error) {
	for _, file := range pkg.Files {
		for _, d := range file.Decls {
			if decl, ok := d.(*ast.FuncDecl); ok && pkg.Has(decl, source.Model) {
				if m, err := NewModel(u, pkg, decl); err != nil {
					errs = append(errs, err)
				} else {
					models = append(models, m)
				}
			}
		}
	}
	return models, errs
}

// Rename sets what the generated names are built from.
func (m *Model) Rename(name string) { m.name = name }

// Generic is the name of the translation.
func (m *Model) Generic() string { return m.name + "Smooth" }

// Constructor is the name of the function that makes an Evaluator.
func (m *Model) Constructor() string {
	if token.IsExported(m.name) {
		return "New" + m.name
	}
	return "new" + upper(m.name)
}

// entry writes the generic function, unless the root's translation will do, and
// the constructor.
func (m *modelRun) entry() {
	f, model, root := m.file, m.model, m.root
	var data []string
	for i, p := range slices.Collect(root.sig.Params().Variables()) {
		if !model.inputs[i] {
			name := p.Name()
			if name == "" || name == "_" {
				name = m.unused("data", data...)
			}
			data = append(data, name)
		}
	}
	x := m.beside("x", data)
	direct := model.Names == nil && model.inputs[0] && (!root.sig.Variadic() || len(data) > 0)
	var args, passed []string
	if m.separates {
		args, direct = []string{f.library("genrt", "Anchor") + "(" + x + ")"}, false
	}
	m.dataParams = nil
	for i, p := range slices.Collect(root.sig.Params().Variables()) {
		spread := dots(root.sig.Variadic() && i == len(model.inputs)-1)
		switch k := len(passed); {
		case !model.inputs[i]:
			t := f.typeText(p.Type(), nil)
			if spread != "" {
				t = spread + strings.TrimPrefix(t, "[]")
			}
			m.dataParams, passed = append(m.dataParams, data[k]+" "+t), append(passed, data[k]+spread)
			args = append(args, f.lift(operand{text: data[k], typ: p.Type(), pos: p.Pos()}, root.shape.part(i))+spread)
			direct = direct && !root.shape.part(i).active()
		case model.Names == nil:
			args = append(args, x+spread)
		default:
			args = append(args, fmt.Sprintf("%s[%d]", x, i-k))
		}
	}
	m.dataArgs = passed

	if direct {
		m.defined[f.path+" "+m.key(root)] = model.Generic()
		m.queue = append(m.queue, func() { f.functions = append(f.functions, m.write(root, f, model.Generic())) })
		return
	}
	check, result := "", f.param
	if model.Names != nil {
		check = fmt.Sprintf("%s(len(%s), %d)\n", f.library("genrt", "Inputs"), x, len(model.Names))
	}
	if model.Vector {
		result = "[]" + result
	}
	f.declare("// %s is %s over any num.Real, with its inputs in %s.\nfunc %[1]s%[4]s(%[3]s []%[5]s, %s) %s {\n%sreturn %s(%s)\n}",
		model.Generic(), model.Func.Name(), x, f.constraint(), f.param, strings.Join(m.dataParams, ", "), result, check, m.name(root, f), strings.Join(args, ", "))
}

// constructor returns the function that makes the model's Evaluator.
func (m *modelRun) constructor() string {
	f, model := m.file, m.model
	var names, params []string
	for _, p := range m.dataParams {
		name, _, _ := strings.Cut(p, " ")
		names, params = append(names, name), append(params, strings.Replace(p, " ...", " []", 1))
	}
	x, o := m.beside("x", names), m.beside("o", names)
	number := f.library("", "Number") + "[float64]"
	maker, result := f.library("", "New"), number
	if model.Vector {
		maker, result = f.library("", "NewVector"), "[]"+number
	}
	generic := fmt.Sprintf("%s[%s]", model.Generic(), number)
	if len(names) > 0 {
		generic = fmt.Sprintf("func(%s []%s) %s { return %s(%[1]s, %[5]s) }", x, number, result, model.Generic(), strings.Join(m.dataArgs, ", "))
	}
	if m.resumes() {
		maker = f.library("genrt", "New")
		if len(names) == 0 {
			generic += ", " + m.resumer
		} else {
			generic += fmt.Sprintf(",\nfunc() func(*%s) { return %s(%s) }", f.library("genrt", "Machine"), m.resumer, strings.Join(names, ", "))
		}
	}
	return fmt.Sprintf("// %s returns an Evaluator of %s.\nfunc %[1]s(%[3]s) (*%s[float64], error) {\nreturn %s(%s, %s)\n}",
		model.Constructor(), model.Func.Name(), strings.Join(append(params, o+" "+f.library("", "Options")), ", "), f.library("", "Evaluator"), maker, generic, o)
}
