package compiler

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/token"
	"go/types"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/signature"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// Model is a function that has the form of a model.
type Model struct {
	Func *types.Func
	*signature.Model
	// Smoothed has the Generic and the Constructor written, and Estimated the Program and the Translation.
	Smoothed, Estimated bool
	// Marked has comparisons report their files as source.Mark spells them, and boundaries by their whole paths.
	Marked bool
	// MayChangeData is set by translating, unless that shows that it does not.
	MayChangeData bool
	// Draws is set by translating if the model draws from the global generators.
	Draws bool

	name string
	file *ast.File
}

// NewModel returns a declared function as a model, or why it is none.
func NewModel(u *source.Universe, pkg *source.Package, decl *ast.FuncDecl) (*Model, error) {
	fn, _ := pkg.Info.Defs[decl.Name].(*types.Func)
	if fn == nil || decl.Body == nil || fn.Name() == "_" {
		return nil, u.Problem(decl.Name.Pos(), "%s needs a name and a body to be a model", decl.Name.Name)
	}
	form, err := signature.Read(fn.Signature(), pkg.Types)
	if err != nil {
		return nil, u.Problem(decl.Name.Pos(), "%s %v", decl.Name.Name, err)
	}
	m := &Model{Func: fn, Model: form, Smoothed: true, name: fn.Name()}
	if recv := fn.Signature().Recv(); recv != nil {
		m.name = spell.Word(recv.Type()) + spell.Upper(m.name)
	}
	for _, file := range pkg.Files {
		if file.FileStart <= decl.Pos() && decl.Pos() < file.FileEnd {
			m.file = file
		}
	}
	return m, nil
}

// Models returns the functions of pkg that are marked //smooth:model or //smooth:estimate.
func Models(u *source.Universe, pkg *source.Package) (models []*Model, errs []error) {
	for _, file := range pkg.Files {
		for _, d := range file.Decls {
			decl, ok := d.(*ast.FuncDecl)
			if !ok || !pkg.Has(decl, source.Model) && !pkg.Has(decl, source.Estimate) {
				continue
			}
			switch m, err := NewModel(u, pkg, decl); {
			case err != nil:
				errs = append(errs, err)
			case m.Vector && pkg.Has(decl, source.Estimate):
				errs = append(errs, u.Problem(decl.Name.Pos(), "%s must return one float64 for //smooth:estimate; mark a function that picks or combines its results", decl.Name.Name))
			default:
				m.Smoothed, m.Estimated = pkg.Has(decl, source.Model), pkg.Has(decl, source.Estimate)
				models = append(models, m)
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
	return "new" + spell.Upper(m.name)
}

// Program is the name of the function that makes an estimate.Program.
func (m *Model) Program() string { return m.name + "Program" }

// Translation is the name of the function that makes an estimate.Translation. That takes what the
// Constructor takes before its Options, and ignores the generators.
func (m *Model) Translation() string { return "smoothTranslationOf" + m.word() }

// word is the model's name as a part of others, in which F and f still differ.
func (m *Model) word() string {
	if token.IsExported(m.name) {
		return m.name
	}
	return "_" + m.name
}

// Declared returns the names by which other code may call what is written for the model.
func (m *Model) Declared() (names []string) {
	if m.Smoothed {
		names = append(names, m.Generic(), m.Constructor())
	}
	if m.Estimated {
		names = append(names, m.Program(), m.Translation())
	}
	return names
}

// original spells the model's own function.
func (m *Model) original() string {
	recv := m.Func.Signature().Recv()
	if recv == nil {
		return m.Func.Name()
	}
	return "(" + types.TypeString(recv.Type(), func(*types.Package) string { return "" }) + ")." + m.Func.Name()
}

// constraint returns the build constraint of the model's file, whose name may imply one that a
// generated file's does not. A line about the release of Go would set the generated file's too,
// so that is raised to its own.
func (m *Model) constraint(name string) string {
	var terms []string
	for _, group := range m.file.Comments {
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil && c.Pos() < m.file.Package && constraint.IsGoBuild(c.Text) {
				if terms = append(terms, "("+expr.String()+")"); constraint.GoVersion(expr) != "" {
					terms = append(terms, "go1.26")
				}
			}
		}
	}
	for _, suffix := range []string{build.Default.GOARCH, build.Default.GOOS} {
		if stem, ok := strings.CutSuffix(strings.TrimSuffix(name, ".go"), "_"+suffix); ok {
			terms, name = append(terms, suffix), stem
		}
	}
	if terms == nil {
		return ""
	}
	return "//go:build " + strings.Join(terms, " && ") + "\n\n"
}
