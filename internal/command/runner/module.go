package runner

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"go/version"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// scratchModule lies under the library's path, so it may import the driver.
const scratchModule = source.Library + "/run"

// defaultGoVersion is what the go command assumes of a module with no go line.
const defaultGoVersion = "1.16"

// scratch is a temporary module that requires the library and the user's
// modules. Building there leaves the user's go.mod and directories alone.
type scratch struct {
	dir string
	source.Config
	// The module around the user's file, if there is one.
	modulePath, moduleDir string
	// overlay maps the names that the go command sees to the files that it reads.
	overlay map[string]string
	tags    []string
}

// root is what decides how a build goes: the workspace, or else the module.
type root struct {
	dir, goVersion string
	godebug        []*modfile.Godebug
}

func goLine(line *modfile.Go) string {
	if line == nil {
		return defaultGoVersion
	}
	return line.Version
}

// goFlag returns the value that GOFLAGS gives a flag.
func goFlag(goflags, name string) (value string) {
	for flag := range strings.FieldsSeq(goflags) {
		if v, ok := strings.CutPrefix(strings.TrimLeft(flag, "-"), name+"="); ok {
			value = v
		}
	}
	return value
}

func goJSON[T any](ctx context.Context, dir string, args ...string) (result T, err error) {
	cmd := exec.CommandContext(ctx, "go", args...)
	cmd.Dir = dir
	out, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return result, fmt.Errorf("go %s: %s", args[0], strings.TrimSpace(string(failed.Stderr)+string(out)))
	} else if err != nil {
		return result, fmt.Errorf("models are built with the go command: %w", err)
	}
	return result, json.Unmarshal(out, &result)
}

func isLibrary(dir string) bool {
	text, err := os.ReadFile(filepath.Join(dir, "go.mod"))
	return dir != "" && err == nil && modfile.ModulePath(text) == source.Library
}

// libraryDir finds the source that this command was built from.
func libraryDir(ctx context.Context, near string) (string, error) {
	if dir := os.Getenv("SMOOTH_LIBRARY"); dir != "" {
		if !isLibrary(dir) {
			return "", fmt.Errorf("SMOOTH_LIBRARY is %s, which is not a checkout of %s", dir, source.Library)
		}
		return filepath.Abs(dir)
	}
	_, self, _, _ := runtime.Caller(0)
	if dir := filepath.Join(self, "..", "..", "..", ".."); filepath.IsAbs(dir) && isLibrary(dir) {
		return dir, nil
	}
	type located struct{ Dir string }
	for _, from := range []string{near, "."} {
		if m, err := goJSON[located](ctx, from, "list", "-m", "-json", source.Library); err == nil && isLibrary(m.Dir) {
			return m.Dir, nil
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == source.Library && info.Main.Sum != "" {
		if m, err := goJSON[located](ctx, os.TempDir(), "mod", "download", "-json", source.Library+"@"+info.Main.Version); err == nil {
			return m.Dir, nil
		}
	}
	return "", errors.New("the library's source is no longer where this command was built from; set SMOOTH_LIBRARY to a checkout, or install the command again")
}

// newScratch makes the module in dir, for a model in the directory near.
func newScratch(ctx context.Context, dir, near string) (*scratch, error) {
	env, err := goJSON[struct{ GOMOD, GOWORK, GOMODCACHE, GOFLAGS string }](ctx, near, "env", "-json", "GOMOD", "GOWORK", "GOMODCACHE", "GOFLAGS")
	if err != nil {
		return nil, err
	}
	s := &scratch{dir: dir, overlay: map[string]string{}, tags: strings.Split(goFlag(env.GOFLAGS, "tags"), ",")}
	s.Config = source.Config{
		Dir: dir, Env: append(os.Environ(), "GOWORK=off", "GOTMPDIR="+dir),
		// Comparisons are shown by reading their files, so the paths must stay whole.
		Flags: []string{"-mod=mod", "-buildvcs=false", "-trimpath=false"},
	}
	r := &requirements{replaced: map[string]bool{}}
	var vendor []vendored
	// The go command refuses overlays in its cache, so a file there counts as lone.
	if filepath.Base(env.GOMOD) == "go.mod" && !strings.HasPrefix(env.GOMOD, env.GOMODCACHE+string(filepath.Separator)) {
		top, err := s.addOwn(r, filepath.Dir(env.GOMOD), env.GOWORK)
		if err != nil {
			return nil, err
		}
		r.addGodebug(top)
		if vendor, err = readVendor(top.dir, top.goVersion, goFlag(env.GOFLAGS, "mod")); err != nil {
			return nil, err
		}
	}
	if !slices.Contains(s.Own, source.Library) {
		library, err := libraryDir(ctx, near)
		if err == nil {
			_, err = r.addModule(library)
		}
		if err != nil {
			return nil, err
		}
	}
	if err := s.addVendored(r, vendor); err != nil {
		return nil, err
	}
	return s, errors.Join(os.WriteFile(filepath.Join(dir, "go.mod"), r.goMod(), 0o600), os.WriteFile(filepath.Join(dir, "go.sum"), r.sums, 0o600))
}

// addOwn requires the module in dir, and the others of its workspace if there is one.
func (s *scratch) addOwn(r *requirements, dir, workspace string) (top root, err error) {
	own := []string{dir}
	if filepath.IsAbs(workspace) {
		if top, own, err = r.addWorkspace(workspace, own); err != nil {
			return top, err
		}
	}
	for i, dir := range own {
		f, err := r.addModule(dir)
		if err != nil {
			return top, err
		}
		if s.Own = append(s.Own, f.Module.Mod.Path); i == 0 {
			s.modulePath, s.moduleDir, s.GoVersion = f.Module.Mod.Path, dir, goLine(f.Go)
		}
		if top.dir == "" {
			top = root{dir, goLine(f.Go), f.Godebug}
		}
	}
	return top, nil
}

// requirements gathers what several go.mod files ask for.
type requirements struct {
	lines    []string
	replaced map[string]bool
	replaces []*modfile.Replace
	sums     []byte
	// library holds the paths of the modules that the library requires.
	library []string
}

func (r *requirements) addModule(dir string) (*modfile.File, error) {
	name := filepath.Join(dir, "go.mod")
	text, err := os.ReadFile(name)
	if err != nil {
		return nil, err
	}
	f, err := modfile.Parse(name, text, nil)
	if err != nil || f.Module == nil {
		return nil, cmp.Or(err, fmt.Errorf("%s has no module line", name))
	}
	path := f.Module.Mod.Path
	_, major, _ := module.SplitPathVersion(path)
	r.replaced[path] = true
	r.lines = append(r.lines, fmt.Sprintf("require %q %s.0.0\nreplace %[1]q => %[3]q", path, cmp.Or(module.PathMajorPrefix(major), "v0"), dir))
	for _, need := range f.Require {
		r.lines = append(r.lines, fmt.Sprintf("require %q %s", need.Mod.Path, need.Mod.Version))
		if path == source.Library {
			r.library = append(r.library, need.Mod.Path)
		}
	}
	r.addReplaces(dir, f.Replace)
	sums, _ := os.ReadFile(filepath.Join(dir, "go.sum")) // a module need not have one
	r.sums = append(append(r.sums, sums...), '\n')
	return f, nil
}

// addGodebug keeps the behaviour that the user's module has, such as a rand.Seed that seeds.
func (r *requirements) addGodebug(top root) {
	if !slices.ContainsFunc(top.godebug, func(g *modfile.Godebug) bool { return g.Key == "default" }) {
		release := "go1.20" // the first with such settings
		if version.Compare("go"+top.goVersion, release) > 0 {
			release = version.Lang("go" + top.goVersion)
		}
		r.lines = append(r.lines, "godebug default="+release)
	}
	for _, g := range top.godebug {
		r.lines = append(r.lines, "godebug "+g.Key+"="+g.Value)
	}
}

func (r *requirements) addWorkspace(name string, dirs []string) (root, []string, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return root{}, nil, err
	}
	f, err := modfile.ParseWork(name, text, nil)
	if err != nil {
		return root{}, nil, err
	}
	r.addReplaces(filepath.Dir(name), f.Replace)
	for _, use := range f.Use {
		if dir := absolute(filepath.Dir(name), use.Path); !slices.Contains(dirs, dir) {
			dirs = append(dirs, dir)
		}
	}
	return root{filepath.Dir(name), goLine(f.Go), f.Godebug}, dirs, nil
}

func (r *requirements) addReplaces(dir string, list []*modfile.Replace) {
	for _, replace := range list {
		if replace.New.Version == "" {
			replace.New.Path = absolute(dir, replace.New.Path)
		}
		if !slices.ContainsFunc(r.replaces, func(earlier *modfile.Replace) bool { return earlier.Old == replace.Old }) {
			r.replaces = append(r.replaces, replace)
		}
	}
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func (r *requirements) goMod() []byte {
	lines := append([]string{"module " + scratchModule, "go 1.26.0"}, r.lines...)
	for _, replace := range r.replaces {
		if !r.replaced[replace.Old.Path] {
			lines = append(lines, fmt.Sprintf("replace %q %s => %q %s", replace.Old.Path, replace.Old.Version, replace.New.Path, replace.New.Version))
		}
	}
	return []byte(strings.Join(lines, "\n") + "\n")
}

// home returns the import path and the directory in which to build the package
// in dir. That is dir itself if the go command can address it.
func (s *scratch) home(dir string) (path, at string) {
	if s.moduleDir == "" {
		return scratchModule + "/model", filepath.Join(s.dir, "model")
	}
	for at, leaf := dir, ""; ; at, leaf = filepath.Dir(at), "smoothmodel" {
		rel, err := filepath.Rel(s.moduleDir, filepath.Join(at, leaf))
		if path = strings.TrimSuffix(s.modulePath+"/"+filepath.ToSlash(rel), "/."); err != nil || module.CheckImportPath(path) == nil || at == s.moduleDir {
			return path, filepath.Join(at, leaf)
		}
	}
}
