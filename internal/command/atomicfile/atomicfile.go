// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"

	"github.com/smoothad/smooth/internal/leftover"
)

// Write replaces the files, given by name. It writes all of them under other
// names first, so a full disk or a read-only directory changes none.
func Write(files map[string][]byte) error {
	targets := map[string]string{}
	for name, data := range files {
		temporary, target, err := stage(name, data)
		if err != nil {
			return err
		}
		defer leftover.Remove(temporary) //nolint:errcheck // It is gone already, if all went well.
		targets[temporary] = target
	}
	for temporary, target := range targets {
		if err := os.Rename(temporary, target); err != nil {
			return err
		}
	}
	return nil
}

// Check returns the error that Write would, as far as that can be known beforehand.
func Check(name string) error {
	temporary, _, err := stage(name, nil)
	if err != nil {
		return err
	}
	return leftover.Remove(temporary)
}

// Links returns the symbolic links that a name leads through, and last the file
// that it means, which need not exist.
func Links(name string) (chain []string) {
	for {
		dir, base := filepath.Split(name)
		if plain, err := filepath.EvalSymlinks(dir + "."); err == nil {
			dir = plain + string(filepath.Separator)
			name = filepath.Join(plain, base)
		}
		if slices.Contains(chain, name) {
			return chain
		}
		chain = append(chain, name)
		next, err := os.Readlink(name)
		if err != nil {
			return chain
		}
		if name = next; !filepath.IsAbs(next) {
			name = dir + next // Join would take a .. for the parent of a link
		}
	}
}

// stage writes data to a new file, beside the target that it is to replace.
func stage(name string, data []byte) (temporary, target string, err error) {
	defer func() {
		if cause, ok := errors.AsType[*fs.PathError](err); ok {
			err = cause.Err
		}
		if err != nil {
			err = fmt.Errorf("cannot write %s: %w", name, err)
		}
	}()
	old, err := os.Stat(name)
	if err == nil && !old.Mode().IsRegular() {
		return "", "", errors.New("it is not a regular file")
	} else if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return "", "", err
	}
	chain := Links(name)
	target = chain[len(chain)-1]
	var f *os.File
	temporary, err = leftover.Make(func() (string, error) {
		name := filepath.Join(filepath.Dir(target), fmt.Sprintf(".smooth-%x.tmp", rand.Uint64()))
		f, err = os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
		return name, err
	})
	if err != nil {
		return "", "", err
	}
	if _, err = f.Write(data); err == nil && old != nil {
		err = f.Chmod(old.Mode().Perm())
	}
	if err = errors.Join(err, f.Sync(), f.Close()); err != nil {
		return "", "", errors.Join(err, leftover.Remove(temporary))
	}
	return temporary, target, nil
}
