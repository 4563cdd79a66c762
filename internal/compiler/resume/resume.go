// Package resume compiles a translated model once more, into float64 code that
// goes on from a split instead of running again from the top.
//
// It takes the model's SSA form, inlines every helper, and writes one function
// of labels and gotos. A split pushes the live variables on a stack. Stores are
// noted on trails, and memory comes from arenas, so that backing up undoes both.
package resume

import (
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// Host is the file that the code goes in, and what is known of the user's code.
type Host interface {
	// Type spells a type, with genrt.Num for the type parameter.
	Type(types.Type) string
	// Size returns a type's size in bytes.
	Size(types.Type) int64
	// Qualify spells a package-level name, Runtime one of package genrt, and
	// Universal a predeclared one.
	Qualify(types.Object) string
	Runtime(name string) string
	Universal(name string) string
	// Unused returns hint, or a name like it, that hides nothing.
	Unused(hint string) string
	// Sees reports whether the package's unexported names can be used.
	Sees(*types.Package) bool
	// Writes reports which parameters fn may write through, the receiver first.
	Writes(fn *types.Func) []bool
	// Flat reports whether what a slice or pointer refers to can refer no further.
	Flat(types.Type) bool
}

// refusal is the panic by which the compiler gives up on a model.
type refusal string

func giveUp(why string) { panic(refusal(why)) }

// Compiler holds the SSA form of generated files.
type Compiler struct{ pkg *ssa.Package }

// NewCompiler prepares for the models of pkg, whose generated files must be
// well typed. Other code need not be, since only its declarations are read.
func NewCompiler(u *source.Universe, pkg *source.Package) *Compiler {
	prog, created := ssa.NewProgram(u.Fset, 0), map[*types.Package]bool{}
	for _, p := range u.Checked() {
		var files []*ast.File
		for _, file := range p.Files {
			if !strings.HasSuffix(u.Fset.File(file.Package).Name(), source.Suffix) {
				file = declarations(file)
			}
			files = append(files, file)
			p.Info.FileVersions[file] = p.Types.GoVersion()
		}
		prog.CreatePackage(p.Types, files, p.Info, true)
		created[p.Types] = true
	}
	var create func(*types.Package)
	create = func(p *types.Package) {
		for _, imported := range p.Imports() {
			if !created[imported] {
				created[imported] = true
				prog.CreatePackage(imported, nil, nil, true)
				create(imported)
			}
		}
	}
	for _, p := range u.Checked() {
		create(p.Types)
	}
	for _, p := range u.Checked() {
		prog.Package(p.Types).Build()
	}
	return &Compiler{prog.Package(pkg.Types)}
}

func declarations(file *ast.File) *ast.File {
	stripped := *file
	stripped.Decls = nil
	for _, decl := range file.Decls {
		if d, ok := decl.(*ast.FuncDecl); ok {
			decl = &ast.FuncDecl{Recv: d.Recv, Name: d.Name, Type: d.Type}
		}
		stripped.Decls = append(stripped.Decls, decl)
	}
	return &stripped
}

// Compile returns the function called name, for the generic model with the given
// name. It takes the model's data. The error says why the model cannot resume.
func (c *Compiler) Compile(host Host, generic, name string) (text string, err error) {
	defer func() {
		switch why := recover().(type) {
		case nil:
		case refusal:
			err = errors.New(string(why))
		default: // the model still runs, only more slowly
			err = fmt.Errorf("the compiler failed on it: %v", why)
		}
	}()
	fn := c.pkg.Func(generic)
	top := &frame{program: &program{Host: host, names: map[string]string{}}}
	whole := &scope{last: new(block)}
	top.scope = whole
	top.start(new(block))
	args := []value{top.assign(fn.Params[0].Type(), literal(top.local("m")+".Inputs()"))}
	var params []string
	for i, p := range fn.Params[1:] {
		data := top.numbered("data", i)
		args, params = append(args, top.assign(p.Type(), literal(data))), append(params, data+" "+host.Type(p.Type()))
	}
	result, end := top.newVariable(fn.Signature.Results().At(0).Type()), whole.last
	whole.result = result
	top.inline(fn, args, nil, func(f *frame, results []value) {
		f.copyTo([]*variable{result}, results)
		f.jump(end)
	})
	top.start(end)
	top.emit(nil, "§", result.value()).text = ""

	top.simplify()
	top.analyse()
	top.protect()
	return fmt.Sprintf("// %s returns %s as code that resumes at its splits.\nfunc %[1]s(%[3]s) func(*%s) {\n%s}",
		name, generic, strings.Join(params, ", "), host.Runtime("Machine"), top.print()), nil
}
