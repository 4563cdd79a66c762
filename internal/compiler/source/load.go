// Package source loads and type-checks users' packages as they are without
// their generated files, and reads the directives in them.
package source

import (
	"context"
	"errors"
	"fmt"
	"go/token"
	"go/types"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"

	"github.com/smoothad/smooth/internal/leftover"
)

// Library is the module that generated code imports.
const Library = "github.com/smoothad/smooth"

// runtimePackages are all that generated code imports of its own accord.
var runtimePackages = []string{Library + "/genrt", "math", "slices"}

// Config says where and how to run the go command.
type Config struct {
	Dir        string
	Env, Flags []string
	// Own lists modules whose code is translated, besides the main ones.
	Own []string
	// GoVersion is that of files which are checked without being listed.
	GoVersion string
}

// Universe holds the packages of one load. The user's own are checked from source,
// as are those that Open adds. The others come from the compiler's export data.
type Universe struct {
	Fset *token.FileSet
	// Roots are the import paths that the patterns matched.
	Roots []string

	config  Config
	listed  map[string]*packages.Package
	known   map[string]*types.Package // from source or from export data
	open    map[string]bool           // those from source that are not the user's
	checked map[string]*Package
	added   map[string][]File // generated files, by import path
}

// Load lists the packages that the patterns match, with all they import.
func Load(ctx context.Context, c Config, patterns ...string) (*Universe, error) {
	if c.Env == nil {
		env, err := ReadGoEnv(ctx, c.Dir)
		if err != nil {
			return nil, err
		}
		temporary, err := env.TempDir()
		if err != nil {
			return nil, err
		}
		defer leftover.Remove(temporary) //nolint:errcheck // The packages were loaded all the same.
		c.Env, c.Flags = env.Environ(temporary), append([]string{"-modfile=" + env.Flag("modfile")}, c.Flags...)
	}
	config := &packages.Config{
		Context: ctx, Dir: c.Dir, Env: c.Env, BuildFlags: c.Flags,
		Mode: packages.NeedName | packages.NeedFiles | packages.NeedImports | packages.NeedDeps | packages.NeedModule | packages.NeedExportFile |
			packages.NeedEmbedFiles,
	}
	roots, err := packages.Load(config, slices.Concat(patterns, runtimePackages)...)
	if err != nil {
		return nil, err
	}
	if len(roots) == 0 { // the go command failed as a whole, and go/packages does not say why
		cmd := exec.CommandContext(ctx, "go", slices.Concat([]string{"list"}, c.Flags, runtimePackages)...)
		cmd.Dir, cmd.Env = c.Dir, c.Env
		text, _ := cmd.CombinedOutput() // the text has the error
		return nil, fmt.Errorf("no package could be listed: %s", strings.TrimSpace(string(text)))
	}
	u := &Universe{
		Fset: token.NewFileSet(), config: c,
		listed: map[string]*packages.Package{}, checked: map[string]*Package{}, known: map[string]*types.Package{},
	}
	for p := range packages.Postorder(roots) {
		u.listed[p.PkgPath] = p
	}
	for _, p := range roots {
		switch {
		case slices.Contains(runtimePackages, p.PkgPath) && p.ExportFile == "":
			return nil, fmt.Errorf("generated code needs the module %s; add it as its README says: %w", Library, listErrors(p))
		case !slices.Contains(runtimePackages, p.PkgPath):
			u.Roots = append(u.Roots, p.PkgPath)
		}
	}
	slices.Sort(u.Roots)
	return u, nil
}

func listErrors(p *packages.Package) error {
	for p := range packages.Postorder([]*packages.Package{p}) {
		if len(p.Errors) > 0 {
			return errors.New(p.Errors[0].Msg)
		}
	}
	return fmt.Errorf("package %s does not build", p.PkgPath)
}

// Owns reports whether the package is the user's, and not another module's.
func (u *Universe) Owns(path string) bool {
	if p := u.checked[path]; p != nil && p.loose {
		return true
	}
	p := u.listed[path]
	if p == nil || p.Module == nil || !p.Module.Main && !slices.Contains(u.config.Own, p.Module.Path) {
		return false
	}
	// Within the library, only packages that hold models are.
	return p.Module.Path != Library || slices.ContainsFunc([]string{"/examples/", "/internal/testkit/models/", "/bench"}, func(dir string) bool {
		return strings.HasPrefix(path, Library+dir)
	})
}

// Writable reports whether the package is in a main module, or named by its files.
func (u *Universe) Writable(path string) bool {
	return u.listed[path].Module == nil || u.listed[path].Module.Main
}

// Package returns a package, checked from source. The error is for one
// that cannot be read at all.
func (u *Universe) Package(path string) (*Package, error) {
	if p := u.checked[path]; p != nil {
		if p.Types == nil {
			return nil, fmt.Errorf("package %s imports itself", path)
		}
		return p, nil
	}
	listed := u.listed[path]
	if listed == nil {
		return nil, fmt.Errorf("package %s is not in the build", path)
	}
	if len(listed.GoFiles) == 0 && len(listed.Errors) > 0 {
		return nil, listErrors(listed)
	}
	if u.open[path] {
		return u.Check(path, portable(listed))
	}
	return u.Check(path, listed.GoFiles)
}

// Import implements types.Importer.
func (u *Universe) Import(path string) (*types.Package, error) {
	switch p := u.listed[path]; {
	case path == "unsafe":
		return types.Unsafe, nil
	case u.Owns(path) || u.open[path] || p == nil:
		own, err := u.Package(path)
		if err != nil {
			return nil, err
		}
		return own.Types, nil
	case p.ExportFile == "":
		return nil, listErrors(p)
	}
	return u.compiled(u.listed[path])
}

// Problem is a fault or a note at a place in the user's source.
type Problem struct {
	Position token.Position
	Message  string
}

func (p Problem) Error() string {
	if wd, err := os.Getwd(); err == nil {
		if short, err := filepath.Rel(wd, p.Position.Filename); err == nil && filepath.IsLocal(short) {
			p.Position.Filename = short
		}
	}
	return fmt.Sprintf("%v: %s", p.Position, p.Message)
}

// Problem returns the Problem at pos.
func (u *Universe) Problem(pos token.Pos, format string, args ...any) Problem {
	return Problem{u.Fset.Position(pos), fmt.Sprintf(format, args...)}
}

// MayImport applies Go's rule for internal packages.
func MayImport(from, path string) bool {
	i := strings.LastIndex("/"+path+"/", "/internal/")
	return i < 0 || i > 0 && strings.HasPrefix(from+"/", path[:i])
}
