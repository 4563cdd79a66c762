package runner

import (
	"context"
	"errors"
	"fmt"
	"os"
	"path/filepath"
	"runtime"
	"runtime/debug"

	"golang.org/x/mod/modfile"

	_ "github.com/smoothad/smooth/genrt" // so that it is vendored with the command
	"github.com/smoothad/smooth/internal/compiler/source"
)

// servingPackages are what package serve needs of the library, with all that they import.
var servingPackages = []string{source.Library + "/genrt", source.Library + "/internal/command/checker"}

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
	if dir := builtFrom(); filepath.IsAbs(dir) && isLibrary(dir) {
		return dir, nil
	}
	for _, from := range []string{near, "."} {
		if m, err := goJSON[listedModule](ctx, source.Config{Dir: from}, "list", "-m", "-json", source.Library); err == nil && isLibrary(m[0].Dir) {
			return m[0].Dir, nil
		}
	}
	if info, ok := debug.ReadBuildInfo(); ok && info.Main.Path == source.Library && info.Main.Sum != "" {
		if m, err := goJSON[listedModule](ctx, source.Config{Dir: os.TempDir()}, "mod download", "-json", source.Library+"@"+info.Main.Version); err == nil {
			return m[0].Dir, nil
		}
	}
	return "", errors.New("the library's source is no longer where this command was built from; set SMOOTH_LIBRARY to a checkout, or install the command again")
}

func builtFrom() string {
	_, self, _, _ := runtime.Caller(0)
	return filepath.Join(self, "..", "..", "..", "..")
}

// builtFromVendor reports whether this command was built from the vendor directory in
// root, as go tool does. That then holds all that it needs, and may be the only copy.
func builtFromVendor(root string) bool {
	here, err1 := os.Stat(builtFrom())
	there, err2 := os.Stat(filepath.Join(root, "vendor", source.Library))
	return err1 == nil && err2 == nil && os.SameFile(here, there) && os.Getenv("SMOOTH_LIBRARY") == ""
}
