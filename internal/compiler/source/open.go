package source

import (
	"bytes"
	"go/ast"
	"go/build"
	"go/types"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"golang.org/x/tools/go/gcexportdata"
	"golang.org/x/tools/go/packages"
)

// openStandard lists the standard packages whose code a model's numbers or generators
// may pass through. The compiler knows the others by rules alone.
var openStandard = []string{"cmp", "container/heap", "container/list", "container/ring", "maps", "math/rand", "math/rand/v2", "slices", "sort"}

// Open checks p again with the given files, in a universe that also has the source of
// the other modules' packages which the functions may reach.
func (u *Universe) Open(p *Package, functions []*types.Func, files []File) (*Universe, *Package, error) {
	open := map[string]bool{}
	var add func(*packages.Package)
	add = func(listed *packages.Package) {
		switch {
		case listed == nil || open[listed.PkgPath] || u.Owns(listed.PkgPath):
		case slices.Contains(openStandard, listed.PkgPath), listed.Module != nil && listed.Module.Path != Library:
			open[listed.PkgPath] = true
			for _, imported := range listed.Imports {
				add(imported)
			}
		}
	}
	for path := range u.mentioned(functions) {
		add(u.listed[path])
	}
	return u.again(p, files, open)
}

// mentioned returns the packages that the functions name, directly or by way of the user's
// other declarations. It only chooses what to read: a package that it misses stays opaque.
func (u *Universe) mentioned(functions []*types.Func) map[string]bool {
	paths, seen := map[string]bool{}, map[types.Object]bool{}
	var visit func(types.Object)
	visit = func(o types.Object) {
		if fn, ok := o.(*types.Func); ok {
			o = fn.Origin()
		}
		if o == nil || o.Pkg() == nil || seen[o] {
			return
		}
		seen[o], paths[o.Pkg().Path()] = true, true
		p := u.checked[o.Pkg().Path()]
		if p == nil || p.declarations[o] == nil {
			return
		}
		for n := range ast.Preorder(p.declarations[o]) {
			if id, ok := n.(*ast.Ident); ok {
				visit(p.Info.Uses[id])
			}
		}
		if named, ok := o.Type().(*types.Named); ok {
			for method := range named.Methods() {
				visit(method)
			}
		}
	}
	for _, fn := range functions {
		visit(fn)
	}
	for _, p := range u.checked {
		for o := range p.declarations {
			if o.Name() == "init" {
				visit(o)
			}
		}
	}
	return paths
}

var globalDraw = regexp.MustCompile(`\bglobalRand(\(\))?\.`)

// byPublicCalls rewrites a file of either package rand so that its functions reach the global
// generator only by calling one of themselves: Float64 returns Float64(), and N uses Uint64N.
// The compiler gives each such call the run's own generator. So it does the same for N, which
// has no method, and for a function that is taken as a value.
func byPublicCalls(text []byte) []byte {
	return globalDraw.ReplaceAll(bytes.ReplaceAll(text, []byte("globalRand.uint64n("), []byte("Uint64N(")), nil)
}

// portable returns the files of a package. If it has assembly, they are those that a
// machine without any would build.
func portable(p *packages.Package) (names []string) {
	if !slices.ContainsFunc(p.OtherFiles, func(name string) bool { return filepath.Ext(name) == ".s" }) {
		return p.GoFiles
	}
	machine := build.Default
	machine.GOARCH, machine.ToolTags, machine.BuildTags = "mips64le", nil, []string{"noasm", "purego"}
	for _, name := range slices.Concat(p.GoFiles, p.IgnoredFiles) {
		if match, _ := machine.MatchFile(filepath.Split(name)); match && filepath.Ext(name) == ".go" && !strings.HasSuffix(name, "_test.go") {
			names = append(names, name)
		}
	}
	return names
}

// compiled reads a package from the compiler's export data. That may mention types of
// packages which are checked from source, so those come first, and it refers to them.
func (u *Universe) compiled(p *packages.Package) (*types.Package, error) {
	if known := u.known[p.PkgPath]; known != nil && known.Complete() {
		return known, nil
	}
	for below := range packages.Postorder([]*packages.Package{p}) {
		if u.open[below.PkgPath] || u.Owns(below.PkgPath) {
			if _, err := u.Package(below.PkgPath); err != nil {
				return nil, err
			}
		}
	}
	f, err := os.Open(p.ExportFile)
	if err != nil {
		return nil, err
	}
	defer f.Close()                        //nolint:errcheck // It was only read.
	data, err := gcexportdata.NewReader(f) //nolint:staticcheck // Go 1.26 has its export data in archives.
	if err != nil {
		return nil, err
	}
	return gcexportdata.Read(data, u.Fset, u.known, p.PkgPath)
}

// IsStandard reports whether a package is part of the standard library.
func (u *Universe) IsStandard(path string) bool {
	return u.listed[path] != nil && u.listed[path].Module == nil && !u.Owns(path)
}
