// Package translate rewrites plain Go models as generic ones over num.Real.
//
// It first finds which floats may depend on an input (shape.go), for each call
// site of each helper (instance.go). Those become a T, and everything else is
// written out as it was. A function with nothing active is not copied at all.
package translate

import (
	"cmp"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// Output is the translation of a package's models.
type Output struct {
	Files []source.File
	// Notes are about constructs that may surprise. Reports say how each model runs.
	Notes, Reports []source.Problem
}

// packageRun is what the models of one package share.
type packageRun struct {
	universe   *source.Universe
	pkg        *source.Package
	summaries  map[*types.Func]summary
	wholeLoops bool // none is separated unasked

	taken map[string]bool
	// The names of the type parameter and of the anchor.
	param, anchor string
	files         map[string]*file
	// needsHome is set when code has been written where it cannot reach what it
	// uses. The run then starts again with atHome.
	needsHome, atHome bool

	refusals, notes []source.Problem
	illTyped        bool
}

// modelRun is the translation of one model.
type modelRun struct {
	*packageRun
	model             *Model
	root              *instance
	instances, stack  []*instance
	stores            []loan
	solved, separates bool

	file, scratch        *file
	defined              map[string]string
	queue                []func()
	lifting              []string
	temporaries          int
	dataParams, dataArgs []string

	// The name and text of the code that resumes, unless the model replays.
	resumer, resumeText string
	replays             error
}

// Package translates the given models of pkg. The error lists each construct
// that it refuses.
func Package(u *source.Universe, pkg *source.Package, models []*Model) (Output, error) {
	summaries := map[*types.Func]summary{}
	first := &packageRun{universe: u, pkg: pkg, summaries: summaries}
	out, err := first.translate(models)
	if err != nil && len(first.refusals) == 0 {
		// Nobody asked for loops to be separated, so that must not be what fails.
		return (&packageRun{universe: u, pkg: pkg, summaries: summaries, wholeLoops: true}).translate(models)
	}
	return out, err
}

func (r *packageRun) translate(models []*Model) (Output, error) {
	var runs []*modelRun
	for _, model := range models {
		runs = append(runs, r.analyse(model))
	}
	if r.illTyped {
		return Output{}, joined(r.refusals)
	}
	files, err := r.emit(runs)
	if r.needsHome {
		r.atHome = true
		files, err = r.emit(runs)
	}
	if len(r.refusals) > 0 {
		return Output{}, joined(r.refusals)
	}
	if err == nil {
		files, err = r.addResuming(runs, files)
	}
	if err != nil {
		return Output{}, fmt.Errorf("%w\nThe translation would not build, so nothing was written. Rewrite that line more simply, or rename what it shadows", err)
	}
	out := Output{Files: files, Notes: ordered(r.notes)}
	for _, m := range runs {
		how := "resumes at its splits"
		if m.replays != nil {
			how = "replays each path, because " + m.replays.Error()
		}
		out.Reports = append(out.Reports, r.universe.Problem(m.model.decl.Name.Pos(), "%s %s", m.model.Func.Name(), how))
		for _, in := range m.instances {
			for _, region := range in.regions {
				out.Reports = append(out.Reports, r.universe.Problem(region.Pos(), "%s smooths each iteration from here by itself, which is exact", m.model.Func.Name()))
			}
		}
	}
	out.Reports = ordered(out.Reports)
	return out, nil
}

func (r *packageRun) analyse(model *Model) *modelRun {
	m := &modelRun{packageRun: r, model: model}
	m.scratch = &file{run: m, pkg: r.pkg, imports: map[string]string{}}
	m.root = m.instantiate(model.Func, nil)
	for i, input := range append(slices.Clone(model.inputs), true) { // and the result
		if input {
			m.root.shape.part(i).activate()
		}
	}
	m.solved = true
	if !r.illTyped {
		m.planSeparation()
		m.separates = m.root.plan() != ""
	}
	for _, store := range m.stores {
		if loan := store.root.find().borrowed; loan != nil && loan.root.active() {
			m.refuse(store.pos, "this writes input-dependent values to memory from outside the model (line %d); make it inside the model, or copy it with slices.Clone",
				r.universe.Fset.Position(loan.pos).Line)
		}
	}
	for _, name := range []string{model.Generic(), model.Constructor()} {
		if o := r.pkg.Types.Scope().Lookup(name); o != nil {
			m.refuse(o.Pos(), "the translation of %s needs the name %s; rename one of them", model.Func.Name(), name)
		}
	}
	return m
}

func (r *packageRun) emit(runs []*modelRun) ([]source.File, error) {
	r.taken, r.files = map[string]bool{}, map[string]*file{}
	for _, m := range runs {
		r.taken[m.model.Generic()], r.taken[m.model.Constructor()] = true, true
		for _, in := range m.instances {
			if in.shape.exposed() {
				r.reserve(in)
			}
		}
	}
	r.param, r.anchor = r.claim("T"), r.claim("anchor")
	for _, m := range runs {
		name := r.universe.Fset.File(m.model.decl.Pos()).Name()
		m.file, m.defined = r.fileAt(r.pkg, strings.TrimSuffix(name, ".go")+source.Suffix), map[string]string{}
		m.file.run = m
		for _, file := range r.pkg.Files {
			if within(m.model.decl.Pos(), file) {
				m.file.constrains = constraintOf(name, file)
			}
		}
		for m.entry(); len(m.queue) > 0; m.queue = m.queue[1:] {
			m.queue[0]()
		}
	}
	return r.render(runs)
}

func (r *packageRun) render(runs []*modelRun) (files []source.File, err error) {
	for _, m := range runs {
		m.file.front, m.file.back = nil, nil
	}
	for _, m := range runs {
		m.file.front = append(m.file.front, m.constructor())
		if m.resumes() {
			m.file.back = append(m.file.back, m.resumeText)
		}
	}
	for _, path := range slices.Sorted(maps.Keys(r.files)) {
		file, err := r.files[path].render()
		if err != nil {
			return nil, err
		}
		files = append(files, file)
	}
	return files, nil
}

// verify type-checks the generated files, so that none is written which fails
// to build. Their line directives lead an error back to the user's source.
func (r *packageRun) verify(files []source.File) (*source.Universe, *source.Package, error) {
	u, pkg, err := r.universe.With(r.pkg, files)
	if err != nil {
		return nil, nil, err
	}
	return u, pkg, firstError(u, files)
}

func firstError(u *source.Universe, files []source.File) error {
	for _, p := range u.Checked() {
		for _, e := range p.Errors {
			if slices.ContainsFunc(files, func(f source.File) bool { return f.Path == u.Fset.File(e.Pos).Name() }) {
				return u.Problem(e.Pos, "%s", e.Msg)
			}
		}
	}
	return nil
}

func (m *modelRun) resumes() bool { return m.resumer != "" && m.replays == nil }

func (m *modelRun) newShape(t types.Type) *shape { return newShape(t, m.universe.Owns) }

func (r *packageRun) refuse(pos token.Pos, format string, args ...any) {
	r.refusals = append(r.refusals, r.universe.Problem(pos, format, args...))
}

func (r *packageRun) note(pos token.Pos, format string, args ...any) {
	r.notes = append(r.notes, r.universe.Problem(pos, "note: "+format, args...))
}

func ordered(problems []source.Problem) []source.Problem {
	slices.SortFunc(problems, func(a, b source.Problem) int {
		return cmp.Or(cmp.Compare(a.Position.Filename, b.Position.Filename), a.Position.Offset-b.Position.Offset, cmp.Compare(a.Message, b.Message))
	})
	return slices.Compact(problems)
}

func joined(problems []source.Problem) error {
	var errs []error
	for _, p := range ordered(problems) {
		errs = append(errs, p)
	}
	return errors.Join(errs...)
}
