package runner

import (
	"cmp"
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// listedModule and listedPackage are as go list prints them.
type listedModule struct {
	Path, Version, Dir, GoVersion string
	Main                          bool
	Replace                       *listedModule
}

type listedPackage struct {
	ImportPath, Dir string
	Standard        bool
	Module          *listedModule
	EmbedFiles      []string
	Error           *struct{ Err string }
}

// dependency is a module outside the workspace, with those of its packages that a model imports.
type dependency struct {
	listedModule
	packages []listedPackage
}

// errUntidy is a go.mod that does not settle the versions until the go command has added to it.
var errUntidy = errors.New("updates to go.mod needed")

// dependencies asks the go command where go build would find the imports, and fails where that would.
func (s *scratch) dependencies(ctx context.Context, imports []string) (all []dependency, err error) {
	imports = slices.DeleteFunc(slices.Clone(imports), func(path string) bool {
		_, err := os.Stat(filepath.Join(s.env.GOROOT, "src", path))
		return err == nil || module.CheckImportPath(path) != nil
	})
	if s.workspace.modules == nil || len(imports) == 0 {
		return nil, nil
	}
	user := source.Config{Dir: s.workspace.modules[0].dir, Env: s.userEnv(), Flags: []string{"-buildvcs=false", "-modfile=" + s.modFile}}
	mayUpdate := s.env.Flag("mod") == "mod"
	if mayUpdate {
		user.Flags = append(user.Flags, "-mod=readonly") // since the user's files stay as they are
	}
	listed, err := goJSON[listedPackage](ctx, user, "list", append([]string{"-e", "-deps", "-json=ImportPath,Dir,Standard,Module,EmbedFiles,Error"}, imports...)...)
	for _, p := range listed {
		switch m := p.Module; {
		case m == nil && p.Error != nil && !strings.HasPrefix(p.ImportPath+"/", source.Library+"/"): // the library need not be required
			err = cmp.Or(err, errors.New(p.Error.Err))
		case m != nil && !m.Main:
			i := slices.IndexFunc(all, func(d dependency) bool { return d.Path == m.Path })
			if i < 0 {
				i, all = len(all), append(all, dependency{listedModule: *m})
			}
			all[i].packages = append(all[i].packages, p)
		}
	}
	if err != nil && (mayUpdate || strings.Contains(err.Error(), errUntidy.Error())) {
		return nil, errUntidy
	}
	return all, err
}

// vendored returns the module's directory under vendor, if that is where it is read.
func (d dependency) vendored() (dir string, ok bool) {
	p := d.packages[0]
	vendor, ok := strings.CutSuffix(p.Dir, filepath.FromSlash("/vendor/"+p.ImportPath))
	return filepath.Join(vendor, "vendor", d.Path), ok
}

// origin returns the version or the directory that a module which is not vendored comes from.
func (d dependency) origin() module.Version {
	switch {
	case d.Replace == nil:
		return module.Version{Path: d.Path, Version: d.Version}
	case d.Replace.Version == "":
		return module.Version{Path: d.Replace.Dir}
	}
	return module.Version{Path: d.Replace.Path, Version: d.Replace.Version}
}
