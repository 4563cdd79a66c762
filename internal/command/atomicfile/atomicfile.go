// Package atomicfile writes files whole or not at all.
package atomicfile

import (
	"errors"
	"fmt"
	"io/fs"
	"math/rand/v2"
	"os"
	"path/filepath"
)

// Write replaces the files, given by name. It writes all of them under other
// names first, so a full disk or a read-only directory changes none.
func Write(files map[string][]byte) error {
	staged := map[string]string{}
	defer func() {
		for _, temporary := range staged {
			_ = os.Remove(temporary) // gone already, if all went well
		}
	}()
	for name, data := range files {
		if target, err := filepath.EvalSymlinks(name); err == nil {
			name = target
		}
		if old, err := os.Stat(name); err == nil && !old.Mode().IsRegular() {
			return fmt.Errorf("cannot write %s: it is not a regular file", name)
		}
		staged[name] = filepath.Join(filepath.Dir(name), fmt.Sprintf(".smooth-%x.tmp", rand.Uint64()))
		if err := stage(staged[name], name, data); err != nil {
			if cause, ok := errors.AsType[*fs.PathError](err); ok {
				err = cause.Err
			}
			return fmt.Errorf("cannot write %s: %w", name, err)
		}
	}
	for name, temporary := range staged {
		if err := os.Rename(temporary, name); err != nil {
			return err
		}
	}
	return nil
}

func stage(temporary, name string, data []byte) error {
	f, err := os.OpenFile(temporary, os.O_WRONLY|os.O_CREATE|os.O_EXCL, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(data)
	if old, statErr := os.Stat(name); err == nil && statErr == nil {
		err = f.Chmod(old.Mode().Perm())
	}
	return errors.Join(err, f.Sync(), f.Close())
}
