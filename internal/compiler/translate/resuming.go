package translate

import (
	"errors"
	"go/types"
	"maps"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/resume"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// addResuming gives each model that allows it code which resumes, and returns the
// files again. It takes them with the generic translations alone.
func (r *packageRun) addResuming(runs []*modelRun, files []source.File) ([]source.File, error) {
	u, pkg, err := r.verify(files)
	if err != nil {
		return nil, err
	}
	compiler := resume.NewCompiler(u, pkg)
	for _, m := range runs {
		if m.replays = m.mustReplay(); m.replays == nil {
			m.resumer = r.claim(lower(m.model.name) + "Resume")
			m.resumeText, m.replays = compiler.Compile(host{m.file}, m.model.Generic(), m.resumer)
		}
	}
	files, err = r.render(runs)
	if err != nil {
		return nil, err
	}
	u, pkg, err = r.universe.With(r.pkg, files)
	if err != nil {
		return nil, err
	}
	// Inlining can bring in names that only another package may use.
	again := false
	for _, m := range runs {
		for _, e := range pkg.Errors {
			if fn, ok := pkg.Types.Scope().Lookup(m.resumer).(*types.Func); ok && m.replays == nil && fn.Scope().Contains(e.Pos) {
				m.replays, again = errors.New("its code does not build in one package: "+e.Msg), true
			}
		}
	}
	if !again {
		return files, firstError(u, files)
	}
	if files, err = r.render(runs); err == nil {
		_, _, err = r.verify(files)
	}
	return files, err
}

// mustReplay returns why only a replay would notice that the model does not
// repeat itself.
func (m *modelRun) mustReplay() error {
	s := m.effectsOf(m.model.Func)
	for i, input := range m.model.inputs {
		s.unknown = s.unknown || s.writes[i] && !input
	}
	m.model.MayChangeData = s.unknown
	switch {
	case m.model.Vector:
		return errors.New("it has several results")
	case s.unknown:
		return errors.New("it may change its data, a global, or something that cannot be followed")
	case s.opaque != "":
		return errors.New("it " + s.opaque + ", which may not repeat itself")
	}
	return nil
}

// host is a file as the resume.Host.
type host struct{ *file }

func (h host) Type(t types.Type) string {
	h.number = h.Runtime("Num")
	defer func() { h.number = "" }()
	return h.typeText(t, nil)
}

func (host) Size(t types.Type) (size int64) {
	switch u := t.Underlying().(type) {
	case *types.Array:
		return u.Len() * host{}.Size(u.Elem())
	case *types.Struct:
		for f := range u.Fields() {
			size += host{}.Size(f.Type())
		}
		return size
	}
	return 16 // near enough
}

func (h host) Qualify(o types.Object) string { return h.lazily(o) }

func (h host) Runtime(name string) string { return h.library("genrt", name) }

func (h host) Universal(name string) string {
	if h.pkg.Types.Scope().Lookup(name) != nil {
		return "builtin_" + name // which does not build
	}
	return name
}

func (h host) Unused(hint string) string {
	for h.pkg.Types.Scope().Lookup(hint) != nil || slices.Contains(slices.Collect(maps.Values(h.imports)), hint) {
		hint += "_"
	}
	return hint
}

func (h host) Sees(pkg *types.Package) bool { return pkg.Path() == h.pkg.Types.Path() }

// Writes finds fn again among the functions of the first check, by its name.
func (h host) Writes(fn *types.Func) []bool {
	for known, s := range h.run.summaries {
		if known.FullName() == fn.Origin().FullName() {
			return s.writes
		}
	}
	return h.run.effectsOf(fn).writes
}

func (host) Flat(t types.Type) bool { return flat(t) }
