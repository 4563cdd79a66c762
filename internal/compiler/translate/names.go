package translate

import (
	"fmt"
	"go/ast"
	"go/types"
	"hash/crc32"
	"path/filepath"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"

	"github.com/smoothad/smooth/internal/compiler/source"
)

func recased(name string, to func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	if size == 0 {
		return name
	}
	return string(to(first)) + name[size:]
}

func upper(name string) string { return recased(name, unicode.ToUpper) }

func lower(name string) string { return recased(name, unicode.ToLower) }

// reserve keeps generated names clear of all that translated code can see.
func (r *packageRun) reserve(in *instance) {
	for _, name := range in.pkg.Types.Scope().Names() {
		r.taken[name] = true
	}
	for n := range ast.Preorder(in.decl) {
		if id, ok := n.(*ast.Ident); ok {
			switch o := in.pkg.Info.Defs[id].(type) {
			case *types.Var:
				r.taken[id.Name] = r.taken[id.Name] || !o.IsField()
			case *types.Const:
				r.taken[id.Name] = true
			case nil: // as the variable of a type switch is
				r.taken[id.Name] = r.taken[id.Name] || in.pkg.Info.Uses[id] == nil
			}
		}
	}
}

// unused returns hint, with a number added if it is taken or among others.
func (r *packageRun) unused(hint string, others ...string) string {
	name := hint
	for n := 2; r.taken[name] || slices.Contains(others, name); n++ {
		name = hint + strconv.Itoa(n)
	}
	return name
}

// beside names a parameter of a wrapper, which sees no local variables.
func (r *packageRun) beside(hint string, parameters []string) string {
	if slices.Contains(parameters, hint) || r.pkg.Types.Scope().Lookup(hint) != nil {
		return r.unused(hint, parameters...)
	}
	return hint
}

// claim takes a package-level name.
func (r *packageRun) claim(hint string) string {
	name := r.unused(hint)
	r.taken[name] = true
	return name
}

func (w *writer) temporary() string {
	for {
		w.temporaries++
		if name := "t" + strconv.Itoa(w.temporaries); !w.taken[name] {
			return name
		}
	}
}

// define returns, as the file from must spell it, the name of a package-level
// declaration, and has write make it on first use.
//
// A model's declarations go in its own file. Only if that cannot reach what a
// helper in another package uses does each go in its home package, exported.
func (m *modelRun) define(from *file, home *types.Package, key, hint string, write func(out *file, name string)) string {
	if !m.solved {
		return hint
	}
	out, hint := m.file, lower(m.model.name)+upper(hint)
	if home != nil && !m.universe.Owns(home.Path()) {
		home = from.pkg.Types
	}
	if m.atHome && home != nil && home != m.pkg.Types {
		pkg, _ := m.universe.Package(home.Path())
		tag := fmt.Sprintf("%04x", uint16(crc32.ChecksumIEEE([]byte(m.pkg.Types.Path()))))
		out = m.fileAt(pkg, filepath.Join(pkg.Dir, "for_"+m.pkg.Types.Name()+"_"+tag+source.Suffix))
		out.run, hint = m, "Smooth"+tag+upper(hint)
	}
	key = out.path + " " + key
	name, ok := m.defined[key]
	if !ok {
		name = m.claim(hint)
		m.defined[key] = name
		write(out, name)
	}
	return from.prefix(out.pkg.Types) + name
}

func (r *packageRun) fileAt(pkg *source.Package, path string) *file {
	if r.files[path] == nil {
		r.files[path] = &file{pkg: pkg, path: path, param: r.param, imports: map[string]string{}}
	}
	return r.files[path]
}
