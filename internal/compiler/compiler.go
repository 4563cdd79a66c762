// Package compiler translates plain Go models. It has three stages, and knows nothing of the command.
//
//   - Load. Package source reads the user's code and what that reaches in other modules. Each
//     model gets an entry (entry.go), and package ir makes SSA of it all.
//   - Analyse. Package analysis runs its list of passes on each entry.
//   - Print. Package generic writes the model over num.Real, and package resume as faster
//     float64 code where it can. Package spell has what they share.
package compiler

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"io"
	"maps"
	"path/filepath"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/generic"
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
		j := &job{Model: m, a: c.analyse(program, m)}
		jobs, refusals, out.Notes = append(jobs, j), append(refusals, j.a.Refusals...), append(out.Notes, j.a.Notes...)
	}
	if refusals == nil {
		refusals = c.print(program, jobs)
	}
	if refusals != nil {
		return Output{}, refused(refusals)
	}
	if out.Files, err = c.render(jobs); err != nil {
		return Output{}, fmt.Errorf("%w\nThe translation would not build, so nothing was written. Rewrite that line more simply.\n%s", err, estimateInstead)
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
	for _, m := range models {
		for _, name := range []string{m.Generic(), m.Constructor()} {
			if o := c.Package.Types.Scope().Lookup(name); o != nil {
				return nil, c.Universe.Problem(o.Pos(), "the translation of %s needs the name %s; rename one of them", m.Func.Name(), name)
			}
		}
		functions, file.Front = append(functions, m.Func), append(file.Front, newEntryWriter(file, m).entry())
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

func (c Compiler) analyse(program *ir.Program, m *Model) *analysis.Analysis {
	a := analysis.New(program, program.Package(program.Home.Types).Func(m.entryName()))
	for _, pass := range analysis.Passes {
		if pass.Run(a); c.Trace != nil {
			fmt.Fprintf(c.Trace, "# %s after the pass %s\n", m.Func.Name(), pass.Name)
			a.Dump(c.Trace)
		}
	}
	m.MayChangeData, m.Draws = a.Root.Unknown != "" || a.Root.Writes(a.Outside), len(a.Draws) > 0
	return a
}

// print writes each model's code, and returns what cannot be spelt.
func (c Compiler) print(program *ir.Program, jobs []*job) (problems []source.Problem) {
	names, reserved := spell.NewNames(program.Home.Types), map[*ir.Syntax]bool{}
	for _, j := range jobs {
		for _, in := range j.a.Instances {
			if in.Package != nil && !reserved[in.Syntax] {
				reserved[in.Syntax] = true
				names.Reserve(in.Info, in.Func.Syntax())
			}
		}
	}
	names.T, names.Run = names.Claim("T"), names.Claim("run")
	files := map[string]*spell.File{}
	for _, j := range jobs {
		name := c.Universe.Fset.File(j.Func.Pos()).Name()
		if files[name] == nil {
			files[name] = spell.NewFile(names, strings.TrimSuffix(name, ".go")+source.Suffix)
			files[name].Constraint = j.constraint(name)
		}
		j.file = files[name]
		s := spell.NewSpeller(j.file, j.a, j.name)
		s.Original = j.original()
		problems = append(problems, generic.Print(s, generic.Options{Name: j.Generic(), Of: j.Func.Name(), Direct: j.direct(), Marked: j.Marked})...)
		j.resumer = s.Named("resume")
		j.resumed, j.replays = resume.Print(s, j.Generic(), j.resumer)
	}
	return problems
}

// render returns the files, once they are seen to build. Their line directives lead an error back
// to the user's source. Code that resumes is only for speed, so if that is at fault it is left out.
func (c Compiler) render(jobs []*job) ([]source.File, error) {
	unfinished := map[string]*spell.File{}
	for _, j := range jobs {
		unfinished[j.file.Path], j.file.Front, j.file.Back = j.file, nil, nil
	}
	for _, j := range jobs {
		resumer := ""
		if j.replays == nil {
			resumer, j.file.Back = j.resumer, append(j.file.Back, j.resumed)
		}
		j.file.Front = append(j.file.Front, newEntryWriter(j.file, j.Model).constructor(resumer))
	}
	var files []source.File
	for _, path := range slices.Sorted(maps.Keys(unfinished)) {
		file, err := unfinished[path].Render()
		if files = append(files, file); c.Trace != nil {
			fmt.Fprintf(c.Trace, "# %s\n%s", path, file.Text)
		}
		if err != nil {
			return nil, err
		}
	}
	u, pkg, err := c.Universe.With(c.Package, files)
	if err != nil {
		return nil, err
	}
	again := false
	for _, e := range pkg.Errors {
		for _, j := range jobs {
			if fn, ok := pkg.Types.Scope().Lookup(j.resumer).(*types.Func); ok && j.replays == nil && fn.Scope().Contains(e.Pos) {
				j.replays, again = errors.New("its code would not build: "+e.Msg), true
			}
		}
	}
	if again {
		return c.render(jobs)
	}
	return files, firstError(u, pkg, files)
}

func firstError(u *source.Universe, pkg *source.Package, files []source.File) error {
	for _, e := range pkg.Errors {
		if slices.ContainsFunc(files, func(f source.File) bool { return f.Path == u.Fset.File(e.Pos).Name() }) {
			return u.Problem(e.Pos, "%s", e.Msg)
		}
	}
	return nil
}

func (c Compiler) report(j *job) []source.Problem {
	how := "resumes at its splits"
	if j.replays != nil {
		how = "replays each path, because " + j.replays.Error()
	}
	reports := []source.Problem{c.Universe.Problem(j.Func.Pos(), "%s %s", j.Func.Name(), how)}
	for _, in := range j.a.Instances {
		for _, region := range in.Regions {
			reports = append(reports, c.Universe.Problem(region.Pos(), "%s smooths each iteration from here by itself, which is exact", j.Func.Name()))
		}
	}
	return reports
}

func ordered(problems []source.Problem) []source.Problem {
	slices.SortFunc(problems, func(a, b source.Problem) int {
		return cmp.Or(cmp.Compare(a.Position.Filename, b.Position.Filename), a.Position.Offset-b.Position.Offset, cmp.Compare(a.Message, b.Message))
	})
	return slices.Compact(problems)
}
