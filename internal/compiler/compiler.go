// Package compiler translates plain Go models. It has three stages, and knows nothing of the command.
//
//   - Load. Package source reads the user's code and what that reaches in other modules. Each
//     model gets an entry (entry.go), and package ir makes SSA of it all.
//   - Analyse. Package analysis runs its list of passes on each entry.
//   - Print. Package generic writes the model over num.Real, and package resume as faster
//     float64 code where it can. Package spell has what they share.
//
// A model for package estimate is analysed and printed by itself, for its boundaries (boundaries.go).
package compiler

import (
	"cmp"
	"errors"
	"fmt"
	"go/ast"
	"go/types"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/resume"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// Output is the translation of a package's models.
type Output struct {
	Files []source.File
	// Notes are about constructs that may surprise. Reports say how each model runs.
	Notes, Reports []source.Problem
}

// Compiler translates the models of one package.
type Compiler struct {
	Universe *source.Universe
	Package  *source.Package
	// Whole says that no other files, such as tests, will be built with the package's.
	Whole bool
	// Trace gets the representation after each pass, unless it is nil.
	Trace io.Writer
}

// job is one model on its way.
type job struct {
	*Model
	a                *analysis.Analysis
	file             *spell.File
	resumer, resumed string
	replays          error
	// unbuilt is what was wrong with the code that resumes, once that is seen not to build.
	unbuilt error
	merger
}

// Translate translates the models. The error lists each construct that it refuses.
func (c Compiler) Translate(models []*Model) (out Output, err error) {
	if len(models) == 0 {
		return out, nil
	}
	defer func() {
		if why := recover(); why != nil {
			if c.Trace != nil {
				panic(why)
			}
			out, err = Output{}, fmt.Errorf("the compiler failed on package %s, which is a fault of its own: %v\n%s", c.Package.Types.Name(), why, estimateInstead)
		}
	}()
	program, err := c.load(models)
	if err != nil {
		return out, err
	}
	program.Whole = c.Whole
	var jobs []*job
	var refusals []source.Problem
	for _, m := range models {
		if m.MayChangeData, m.Draws = false, false; m.Smoothed {
			j := &job{Model: m, a: c.analyse(program, m, analysis.New, false)}
			j.findMerges(func() *analysis.Analysis { return c.analyse(program, m, analysis.ForMerging, false) })
			jobs, refusals, out.Notes = append(jobs, j), append(refusals, j.a.Refusals...), append(out.Notes, j.a.Notes...)
		}
	}
	if refusals != nil {
		return Output{}, refused(refusals)
	}
	var estimates []*estimateJob
	for _, m := range models {
		if m.Estimated {
			estimates = append(estimates, c.newEstimateJob(program, m))
		}
	}
	for again := true; again; {
		files, refusals := c.print(program, jobs, estimates)
		if refusals != nil {
			return Output{}, refused(refusals)
		}
		if out.Files, again, err = c.render(files, jobs, estimates); err != nil {
			return Output{}, fmt.Errorf("%w\nThe translation would not build, so nothing was written. Rewrite that line more simply.\n%s", err, estimateInstead)
		}
	}
	for _, j := range estimates {
		out.Notes, out.Reports = append(out.Notes, j.notes(c.Universe)...), append(out.Reports, j.reports(c.Universe)...)
	}
	for _, j := range jobs {
		out.Reports = append(out.Reports, c.report(j)...)
	}
	out.Notes, out.Reports = ordered(out.Notes), ordered(out.Reports)
	return out, nil
}

const estimateInstead = "smooth estimate needs no translation, and takes a model as it is"

func refused(problems []source.Problem) error {
	var errs []error
	for _, p := range ordered(problems) {
		errs = append(errs, p)
	}
	return errors.Join(append(errs, errors.New(estimateInstead))...)
}

// load returns the SSA of the package with an entry for each model, and of all that those may reach.
func (c Compiler) load(models []*Model) (*ir.Program, error) {
	names := spell.NewNames(c.Package.Types)
	names.T = names.Claim("T")
	file := spell.NewFile(names, filepath.Join(c.Package.Dir, "entries"+source.Suffix))
	file.Front = []string{"func " + analysis.Given + "[To, From interface{}](From) To { panic(0) }"}
	var functions []*types.Func
	needed := map[string]types.Object{}
	for _, m := range models {
		for _, name := range m.Declared() {
			if o := cmp.Or(c.Package.Types.Scope().Lookup(name), needed[name]); o != nil {
				return nil, c.Universe.Problem(o.Pos(), "the translation of %s needs the name %s; rename one of them", m.Func.Name(), name)
			}
			needed[name] = m.Func
		}
		if functions = append(functions, m.Func); m.Smoothed {
			file.Front = append(file.Front, newEntryWriter(file, m).entry(m.entryName(false), false), newEntryWriter(file, m).standIns())
		}
		if m.Estimated {
			file.Front = append(file.Front, newEntryWriter(file, m).entry(m.entryName(true), true), newEntryWriter(file, m).programStandIn())
		}
	}
	entries, err := file.Render()
	if err != nil {
		return nil, err
	}
	u, pkg, err := c.Universe.Open(c.Package, functions, []source.File{entries})
	if err == nil {
		err = firstError(u, pkg, []source.File{entries})
	}
	if err != nil {
		return nil, fmt.Errorf("a model's parameters cannot be spelt: %w\n%s", err, estimateInstead)
	}
	return ir.New(u, pkg)
}

func (c Compiler) analyse(program *ir.Program, m *Model, start func(*ir.Program, *ssa.Function) *analysis.Analysis, boundaries bool) *analysis.Analysis {
	a := start(program, program.Package(program.Home.Types).Func(m.entryName(boundaries)))
	for _, pass := range analysis.Passes {
		if pass.Run(a); c.Trace != nil {
			fmt.Fprintf(c.Trace, "# %s after the pass %s\n", m.Func.Name(), pass.Name)
			a.Dump(c.Trace)
		}
	}
	m.MayChangeData, m.Draws = m.MayChangeData || a.MayChangeData(), m.Draws || len(a.Draws) > 0
	return a
}

// newNames returns the names that are left by the code which the analyses have reached.
func newNames(program *ir.Program, jobs []*job, estimates []*estimateJob) *spell.Names {
	names, reserved := spell.NewNames(program.Home.Types), map[*ir.Syntax]bool{}
	reserve := func(a *analysis.Analysis) {
		for _, in := range a.Instances {
			if in.Package != nil && !reserved[in.Syntax] {
				reserved[in.Syntax] = true
				names.Reserve(in.Info, in.Func.Syntax())
			}
		}
	}
	for _, j := range jobs {
		reserve(j.a)
	}
	for _, j := range estimates {
		if names.Claim(j.Translation()); j.a != nil {
			reserve(j.a)
		}
	}
	names.T, names.Run = names.Claim("T"), names.Claim("run")
	return names
}

// print writes each model's code, and returns the files by their paths, and what cannot be spelt.
func (c Compiler) print(program *ir.Program, jobs []*job, estimates []*estimateJob) (files map[string]*spell.File, problems []source.Problem) {
	names, files := newNames(program, jobs, estimates), map[string]*spell.File{}
	fileOf := func(m *Model) *spell.File {
		name := c.Universe.Fset.File(m.Func.Pos()).Name()
		path := strings.TrimSuffix(name, ".go") + source.Suffix
		if files[path] == nil {
			files[path] = spell.NewFile(names, path)
			files[path].Constraint = m.constraint(name)
		}
		return files[path]
	}
	for _, j := range jobs {
		j.file = fileOf(j.Model)
		s := j.speller(j.file, j.a)
		problems = append(problems, j.printGeneric(s, c.Trace != nil)...)
		j.resumer = s.Named("resume")
		j.resumed, j.replays = resume.Print(s, j.Generic(), j.resumer, j.merges())
	}
	for _, j := range jobs {
		resumer := ""
		if j.replays = cmp.Or(j.replays, j.unbuilt); j.replays == nil {
			resumer, j.file.Back = j.resumer, append(j.file.Back, j.resumed)
		}
		j.file.Front = append(j.file.Front, newEntryWriter(j.file, j.Model).constructor(resumer))
	}
	for _, j := range estimates {
		j.print(fileOf(j.Model))
	}
	return files, problems
}

func (m *Model) speller(f *spell.File, a *analysis.Analysis) *spell.Speller {
	s := spell.NewSpeller(f, a, m.name)
	s.Original = m.original()
	return s
}

// render returns the files, once they are seen to build. Their line directives lead an error back to the
// user's source. A model can do without code that resumes, and without boundaries. If such code is at
// fault its job is told, and all must be printed again.
func (c Compiler) render(unfinished map[string]*spell.File, jobs []*job, estimates []*estimateJob) (files []source.File, again bool, err error) {
	for _, path := range slices.Sorted(maps.Keys(unfinished)) {
		file, err := unfinished[path].Render()
		if files = append(files, file); c.Trace != nil {
			fmt.Fprintf(c.Trace, "# %s\n%s", path, file.Text)
		}
		if err != nil {
			return nil, false, err
		}
	}
	u, pkg, err := c.Universe.With(c.Package, files)
	if err != nil {
		return nil, false, err
	}
	faults := faultsByName(pkg)
	for _, j := range jobs {
		if e, ok := faults[j.resumer]; ok && j.replays == nil {
			j.unbuilt, again = errors.New("its code would not build: "+e.Msg), true
		}
		again = j.blameMerged(faults) || again
	}
	for _, j := range estimates {
		again = j.blame(u, faults) || again
	}
	if again {
		return nil, true, nil
	}
	return files, false, firstError(u, pkg, files)
}

// faultsByName returns the first error in each function and type of a package that has any.
func faultsByName(pkg *source.Package) map[string]types.Error {
	faults := map[string]types.Error{}
	for _, e := range slices.Backward(pkg.Errors) {
		for _, file := range pkg.Files {
			for _, d := range file.Decls {
				if !ir.Within(e.Pos, d) {
					continue
				}
				switch d := d.(type) {
				case *ast.FuncDecl:
					faults[d.Name.Name] = e
				case *ast.GenDecl:
					if spec, ok := d.Specs[0].(*ast.TypeSpec); ok {
						faults[spec.Name.Name] = e
					}
				}
			}
		}
	}
	return faults
}

func firstError(u *source.Universe, pkg *source.Package, files []source.File) error {
	for _, e := range pkg.Errors {
		if slices.ContainsFunc(files, func(f source.File) bool { return f.Path == u.Fset.File(e.Pos).Name() }) {
			return u.Problem(e.Pos, "%s", e.Msg)
		}
	}
	return nil
}

func ordered(problems []source.Problem) []source.Problem {
	slices.SortFunc(problems, func(a, b source.Problem) int {
		return cmp.Or(cmp.Compare(a.Position.Filename, b.Position.Filename), a.Position.Offset-b.Position.Offset, cmp.Compare(a.Message, b.Message))
	})
	return slices.Compact(problems)
}
