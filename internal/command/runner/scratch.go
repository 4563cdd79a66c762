package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/mod/module"
	"golang.org/x/mod/semver"

	"github.com/smoothad/smooth/internal/compiler/source"
)

const (
	scratchModule = source.Library + "/scratch"
	// runModule has package serve, and the model if that is in no module. It lies under the
	// library's path, so it may import the driver.
	runModule = source.Library + "/run"
)

// scratch is a temporary module that requires the library and the user's
// modules. Building there leaves the user's go.mod and directories alone.
type scratch struct {
	dir string
	// runDir is where the overlay puts the runModule.
	runDir string
	source.Config
	env       source.GoEnv
	modFile   string // as GOFLAGS names it
	workspace workspace
	// library is unset if it is among the user's modules or vendored with the command.
	library         localModule
	libraryVendored bool
	// The module around the user's file, if there is one.
	modulePath, moduleDir string
	// overlay maps the names that the go command sees to the files that it reads.
	overlay map[string]string
	// older lists the modules that the model has at a lower version than the library
	// asks for. With upgrade they are raised to that.
	older   []string
	upgrade bool
}

// newScratch prepares the module in dir, for a model in the directory near.
func newScratch(ctx context.Context, env source.GoEnv, dir, near string) (s *scratch, err error) {
	s = &scratch{dir: dir, env: env}
	if s.runDir, err = makeRunDir(dir); err != nil {
		return nil, err
	}
	if name := env.Flag("modfile"); name != "" {
		if s.modFile, err = filepath.Abs(name); err != nil {
			return nil, err
		}
	}
	if s.workspace, err = readWorkspace(env, s.modFile); err != nil {
		return nil, err
	}
	s.Config = source.Config{
		Dir: dir, Env: append(s.userEnv(), "GOWORK=off", "GO111MODULE=on"),
		// Comparisons are shown by reading their files, so the paths must stay whole.
		Flags: []string{"-mod=mod", "-buildvcs=false", "-trimpath=false", "-cover=false", "-overlay=" + s.overlayFile()},
	}
	for i, m := range s.workspace.modules {
		if s.Own = append(s.Own, m.path()); i == 0 {
			s.modulePath, s.moduleDir, s.GoVersion = m.path(), m.dir, goLine(m.Go)
		}
	}
	if s.libraryVendored = s.moduleDir != "" && builtFromVendor(s.workspace.dir); !s.libraryVendored && !slices.Contains(s.Own, source.Library) {
		library, err := libraryDir(ctx, near)
		if err == nil {
			s.library, err = readModule(library, filepath.Join(library, "go.mod"))
		}
		if err != nil {
			return nil, err
		}
	}
	// The sums spare the bare module a visit to the checksum database.
	bare := newRequirements(workspace{}, env.GOVERSION)
	for _, m := range append([]localModule{s.library}, s.workspace.modules...) {
		bare.addSums(m)
	}
	return s, cmp.Or(os.Mkdir(s.temporary(), 0o700), os.Mkdir(s.bare().Dir, 0o700), bare.write(s.bare().Dir))
}

// makeRunDir returns a directory that stays empty. Go's build cache knows a package by its directory, so
// this one keeps its name between runs if it can. Otherwise each would compile the model's translation anew.
func makeRunDir(scratch string) (string, error) {
	if model, err := cacheDir("run", "model"); err == nil {
		return filepath.Dir(model), nil
	}
	dir := filepath.Join(scratch, "run")
	return dir, os.MkdirAll(filepath.Join(dir, "model"), 0o700) // cgo works in the package's directory
}

// cacheDir makes a directory under the command's own in the user's cache.
func cacheDir(path ...string) (string, error) {
	cache, err := os.UserCacheDir()
	if err != nil {
		return "", err
	}
	dir, err := filepath.Abs(filepath.Join(cache, "smooth", filepath.Join(path...)))
	if err != nil {
		return "", err
	}
	return dir, os.MkdirAll(dir, 0o700)
}

// temporary is not the module's own directory, where the go command would then ignore go.mod.
func (s *scratch) temporary() string { return filepath.Join(s.dir, "tmp") }

func (s *scratch) userEnv() []string { return s.env.Environ(s.temporary()) }

// bare runs the go command in a module that requires nothing. Outside of one it might find the user's.
func (s *scratch) bare() source.Config {
	return source.Config{Dir: filepath.Join(s.dir, "bare"), Env: s.Env}
}

// provide writes the module, so that it finds the imports where go build would.
func (s *scratch) provide(ctx context.Context, imports []string) error {
	if s.libraryVendored {
		imports = slices.Concat(imports, servingPackages)
	}
	dependencies, err := s.dependencies(ctx, imports)
	settled := !errors.Is(err, errUntidy)
	if err != nil && settled {
		return err
	}
	s.overlay, s.older = map[string]string{}, nil
	r := newRequirements(s.workspace, s.env.GOVERSION)
	r.require(module.Version{Path: runModule, Version: "v0.0.0"})
	r.replace(module.Version{Path: runModule}, module.Version{Path: s.runDir})
	if err := s.layGoMod(s.runDir, runModule, libraryGoVersion); err != nil {
		return err
	}
	for _, m := range s.workspace.modules {
		// What the model does not import may be out of reach, and go build would not mind.
		whole := !settled || m.path() == source.Library
		if r.addLocal(m, whole); whole {
			s.overlay[filepath.Join(m.dir, "go.mod")] = m.Syntax.Name
		} else if err := s.layGoMod(m.dir, m.path(), goLine(m.Go)); err != nil {
			return err
		}
	}
	if s.library.File != nil {
		r.addLocal(s.library, true)
	}
	for _, d := range dependencies {
		if d.Path == source.Library && !s.libraryVendored {
			continue
		}
		from, err := s.locate(ctx, d)
		if err != nil {
			return err
		}
		// A replacement holds where a requirement would be raised by the library's.
		r.require(module.Version{Path: d.Path, Version: d.Version})
		r.replace(module.Version{Path: d.Path}, from)
	}
	for _, replace := range s.workspace.replaces {
		if !settled || s.library.version(replace.Old.Path) == "" {
			r.replace(replace.Old, replace.New)
		}
	}
	return errors.Join(s.writeOverlay(), r.write(s.dir))
}

// locate returns the version or the directory from which to build a dependency.
func (s *scratch) locate(ctx context.Context, d dependency) (from module.Version, err error) {
	wanted := s.library.version(d.Path)
	switch dir, vendored := d.vendored(); {
	case !vendored:
		from = d.origin()
	case wanted == "":
		return module.Version{Path: dir}, s.layGoMod(dir, d.Path, cmp.Or(d.GoVersion, defaultGoVersion))
	default:
		from, err = s.share(ctx, d, dir)
	}
	if from.Path == d.Path && semver.Compare(from.Version, wanted) < 0 {
		if s.older = append(s.older, fmt.Sprintf("%s %s in place of %s", d.Path, wanted, from.Version)); s.upgrade {
			from.Version = wanted
		}
	}
	return from, err
}

// layGoMod makes dir a module that requires nothing.
func (s *scratch) layGoMod(dir, path, goVersion string) error {
	name := filepath.Join(s.dir, "overlay"+strconv.Itoa(len(s.overlay))+".mod")
	s.overlay[filepath.Join(dir, "go.mod")] = name
	return os.WriteFile(name, fmt.Appendf(nil, "module %q\n\ngo %s\n", path, goVersion), 0o600)
}

// home returns the import path and the directory in which to build the package
// in dir. That is dir itself if the go command can address it.
func (s *scratch) home(dir string) (path, at string) {
	if s.moduleDir == "" {
		return runModule + "/model", filepath.Join(s.runDir, "model")
	}
	for at, leaf := dir, ""; ; at, leaf = filepath.Dir(at), "smoothmodel" {
		rel, err := filepath.Rel(s.moduleDir, filepath.Join(at, leaf))
		if path = strings.TrimSuffix(s.modulePath+"/"+filepath.ToSlash(rel), "/."); err != nil || module.CheckImportPath(path) == nil || at == s.moduleDir {
			return path, filepath.Join(at, leaf)
		}
	}
}
