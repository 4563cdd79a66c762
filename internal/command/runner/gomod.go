package runner

import (
	"cmp"
	"errors"
	"fmt"
	"go/version"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/modfile"
	"golang.org/x/mod/module"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// defaultGoVersion is what the go command assumes of a module with no go line.
const defaultGoVersion = "1.16"

// libraryGoVersion is the go line of the modules that the command writes.
const libraryGoVersion = "1.26.0"

// localModule is a module in a directory, with its go.mod and go.sum.
type localModule struct {
	*modfile.File
	dir  string
	sums []byte
}

// readModule reads the module in dir from the file name, which -modfile may have chosen.
func readModule(dir, name string) (localModule, error) {
	text, err := os.ReadFile(name)
	if err != nil {
		return localModule{}, err
	}
	f, err := modfile.Parse(name, text, nil)
	if err != nil || f.Module == nil {
		return localModule{}, cmp.Or(err, fmt.Errorf("%s has no module line", name))
	}
	anchor(dir, f.Replace)
	sums, _ := os.ReadFile(strings.TrimSuffix(name, ".mod") + ".sum") // a module need not have one
	return localModule{f, dir, sums}, nil
}

func (m localModule) path() string { return m.Module.Mod.Path }

// version returns that at which m requires a module, if it does.
func (m localModule) version(path string) string {
	if m.File != nil {
		for _, need := range m.Require {
			if need.Mod.Path == path {
				return need.Mod.Version
			}
		}
	}
	return ""
}

// anchor makes the directories that replace modules absolute.
func anchor(dir string, list []*modfile.Replace) {
	for _, replace := range list {
		if replace.New.Version == "" {
			replace.New.Path = absolute(dir, replace.New.Path)
		}
	}
}

func absolute(dir, path string) string {
	if filepath.IsAbs(path) {
		return filepath.Clean(path)
	}
	return filepath.Join(dir, path)
}

func goLine(line *modfile.Go) string {
	if line == nil {
		return defaultGoVersion
	}
	return line.Version
}

// workspace is the user's modules: those of a go.work, or else one. It decides how a build goes.
type workspace struct {
	dir, goVersion string
	godebug        []*modfile.Godebug
	replaces       []*modfile.Replace
	// modules start with the one around the model.
	modules []localModule
}

// readWorkspace returns one with no modules for a lone file.
func readWorkspace(env source.GoEnv, modFile string) (workspace, error) {
	// The go command refuses overlays in its cache, so a file there counts as lone.
	if filepath.Base(env.GOMOD) != "go.mod" || strings.HasPrefix(env.GOMOD, env.GOMODCACHE+string(filepath.Separator)) {
		return workspace{}, nil
	}
	m, err := readModule(filepath.Dir(env.GOMOD), cmp.Or(modFile, env.GOMOD))
	if err != nil {
		return workspace{}, err
	}
	if !filepath.IsAbs(env.GOWORK) {
		return workspace{m.dir, goLine(m.Go), m.Godebug, m.Replace, []localModule{m}}, nil
	}
	text, err := os.ReadFile(env.GOWORK)
	if err != nil {
		return workspace{}, err
	}
	f, err := modfile.ParseWork(env.GOWORK, text, nil)
	if err != nil {
		return workspace{}, err
	}
	w := workspace{filepath.Dir(env.GOWORK), goLine(f.Go), f.Godebug, nil, []localModule{m}}
	anchor(w.dir, f.Replace)
	w.replaces = slices.Concat(f.Replace, m.Replace)
	for _, use := range f.Use {
		dir := absolute(w.dir, use.Path)
		other, err := readModule(dir, filepath.Join(dir, "go.mod"))
		if err != nil {
			return w, err
		}
		if other.path() != m.path() {
			w.modules, w.replaces = append(w.modules, other), append(w.replaces, other.Replace...)
		}
	}
	return w, nil
}

// requirements become the go.mod and go.sum of the scratch module.
type requirements struct {
	lines []string
	// replaced holds what has a replacement. One with no version covers them all.
	replaced map[module.Version]bool
	sums     []byte
}

func newRequirements(w workspace, toolchain string) *requirements {
	r := &requirements{lines: []string{"module " + scratchModule, "go " + libraryGoVersion}, replaced: map[module.Version]bool{}}
	toolchain, _, _ = strings.Cut(toolchain, "-")   // a suffix names a vendor's build, which cannot be downloaded
	if version.Compare(toolchain, "go1.26.0") > 0 { // which the user's go.mod may have chosen
		r.lines = append(r.lines, "toolchain "+toolchain)
	}
	// These keep the behaviour that the user's module has, such as a rand.Seed that seeds.
	if w.modules != nil && !slices.ContainsFunc(w.godebug, func(g *modfile.Godebug) bool { return g.Key == "default" }) {
		release := "go1.20" // the first with such settings
		if version.Compare("go"+w.goVersion, release) > 0 {
			release = version.Lang("go" + w.goVersion)
		}
		r.lines = append(r.lines, "godebug default="+release)
	}
	for _, g := range w.godebug {
		r.lines = append(r.lines, "godebug "+g.Key+"="+g.Value)
	}
	return r
}

func (r *requirements) require(m module.Version) {
	r.lines = append(r.lines, fmt.Sprintf("require %q %s", m.Path, m.Version))
}

// replace yields to an earlier replacement.
func (r *requirements) replace(old, with module.Version) {
	if !r.replaced[old] && !r.replaced[module.Version{Path: old.Path}] {
		r.replaced[old] = true
		r.lines = append(r.lines, fmt.Sprintf("replace %q %s => %q %s", old.Path, old.Version, with.Path, with.Version))
	}
}

// addLocal takes a module from its directory, and if asked requires all that it does.
func (r *requirements) addLocal(m localModule, withRequirements bool) {
	_, major, _ := module.SplitPathVersion(m.path())
	r.require(module.Version{Path: m.path(), Version: cmp.Or(module.PathMajorPrefix(major), "v0") + ".0.0"})
	r.replace(module.Version{Path: m.path()}, module.Version{Path: m.dir})
	r.addSums(m)
	if withRequirements {
		for _, need := range m.Require {
			r.require(need.Mod)
		}
	}
}

func (r *requirements) addSums(m localModule) { r.sums = append(append(r.sums, m.sums...), '\n') }

func (r *requirements) write(dir string) error {
	return errors.Join(os.WriteFile(filepath.Join(dir, "go.mod"), []byte(strings.Join(r.lines, "\n")+"\n"), 0o600), os.WriteFile(filepath.Join(dir, "go.sum"), r.sums, 0o600))
}
