package runner

import (
	"bytes"
	"context"
	"crypto/sha256"
	"errors"
	"fmt"
	"io/fs"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/mod/module"

	"github.com/smoothad/smooth/internal/leftover"
)

// tree holds files by their names within a module.
type tree map[string][]byte

// share returns where to take a vendored module from if the library needs it too. A vendor
// directory has only the packages that its owner imports, so the others come from a release.
// That serves for all unless the vendored files were changed.
func (s *scratch) share(ctx context.Context, d dependency, dir string) (module.Version, error) {
	own, err := readVendored(d, dir)
	if err != nil {
		return module.Version{}, err
	}
	release := module.Version{Path: d.Path, Version: d.Version}
	base, err := goJSON[listedModule](ctx, s.bare(), "mod download", "-json", release.String())
	if err != nil { // as on a machine with no network
		release.Version = s.library.version(d.Path)
		if base, err = goJSON[listedModule](ctx, s.bare(), "mod download", "-json", release.String()); err != nil {
			return release, err
		}
	}
	digest, changed := sha256.New(), false
	for _, name := range slices.Sorted(maps.Keys(own)) {
		released, err := os.ReadFile(filepath.Join(base[0].Dir, name))
		changed = changed || err != nil || !bytes.Equal(released, own[name])
		fmt.Fprintf(digest, "%v %q %q\n", release, name, own[name])
	}
	if !changed {
		return release, nil
	}
	// Go's build cache knows a package by its directory, so this one keeps its name between runs.
	parent, err := cacheDir()
	if err != nil {
		parent = s.dir
	}
	merged := filepath.Join(parent, fmt.Sprintf("%s-%.12x", filepath.Base(dir), digest.Sum(nil)))
	return module.Version{Path: merged}, merge(merged, base[0].Dir, own)
}

// readVendored returns the files of the packages that are imported from the module in dir.
func readVendored(d dependency, dir string) (tree, error) {
	files := tree{}
	for _, p := range d.packages {
		entries, err := os.ReadDir(p.Dir)
		if err != nil {
			return nil, err
		}
		names := slices.Clone(p.EmbedFiles)
		for _, e := range entries {
			if !e.IsDir() {
				names = append(names, e.Name())
			}
		}
		for _, name := range names {
			name = filepath.Join(".", strings.TrimPrefix(p.ImportPath, d.Path), name)
			if files[name], err = os.ReadFile(filepath.Join(dir, name)); err != nil {
				return nil, err
			}
		}
	}
	return files, nil
}

// merge makes dir, unless it exists, from the module in base with the given packages in place of its own.
func merge(dir, base string, own tree) error {
	if _, err := os.Stat(dir); err == nil {
		return nil
	}
	staged, err := leftover.Dir(filepath.Dir(dir))
	if err != nil {
		return err
	}
	defer leftover.Remove(staged) //nolint:errcheck // It is gone already, if all went well.
	write := func(name string, text []byte) error {
		name = filepath.Join(staged, name)
		return errors.Join(os.MkdirAll(filepath.Dir(name), 0o700), os.WriteFile(name, text, 0o600))
	}
	replaced := map[string]bool{}
	for name := range own {
		replaced[filepath.Dir(name)] = replaced[filepath.Dir(name)] || filepath.Ext(name) == ".go"
	}
	err = fs.WalkDir(os.DirFS(base), ".", func(name string, e fs.DirEntry, err error) error {
		if err == nil && e.Name() == "testdata" && e.IsDir() {
			return fs.SkipDir
		}
		if err != nil || e.IsDir() || strings.HasSuffix(name, "_test.go") || replaced[filepath.Dir(name)] && name != "go.mod" {
			return err
		}
		text, err := os.ReadFile(filepath.Join(base, name))
		return errors.Join(err, write(name, text))
	})
	for name, text := range own {
		err = errors.Join(err, write(name, text))
	}
	if err != nil {
		return err
	}
	if err := os.Rename(staged, dir); !errors.Is(err, fs.ErrExist) { // another job may have been first
		return err
	}
	return nil
}
