// Package testmod sets up users' modules for tests.
package testmod

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"testing"
)

// Root returns the directory of the library.
func Root() string {
	_, self, _, _ := runtime.Caller(0)
	return filepath.Join(self, "..", "..", "..", "..")
}

// New returns the directory of a module example.com/user that requires the
// library and holds the given files.
func New(t testing.TB, files map[string]string) string {
	t.Helper()
	dir := t.TempDir()
	_, requirements, _ := strings.Cut(Read(t, Root(), "go.mod"), "\n")
	Write(t, dir, map[string]string{
		"go.mod": "module example.com/user\n" + requirements + "\nrequire github.com/smoothad/smooth v0.0.0\nreplace github.com/smoothad/smooth => " + strconv.Quote(Root()) + "\n",
		"go.sum": Read(t, Root(), "go.sum"),
	})
	Write(t, dir, files)
	return dir
}

// Write puts files in dir.
func Write(t testing.TB, dir string, files map[string]string) {
	t.Helper()
	for name, text := range files {
		name = filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(name), 0o755); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(name, []byte(text), 0o644); err != nil {
			t.Fatal(err)
		}
	}
}

// Read returns the text of a file in dir.
func Read(t testing.TB, dir, name string) string {
	t.Helper()
	text, err := os.ReadFile(filepath.Join(dir, name))
	if err != nil {
		t.Fatal(err)
	}
	return string(text)
}

// Go runs the go command in dir, and returns its output.
func Go(t testing.TB, dir string, args ...string) string {
	t.Helper()
	cmd := exec.Command("go", args...)
	cmd.Dir = dir
	out, err := cmd.CombinedOutput()
	if err != nil {
		t.Fatalf("go %s: %v\n%s", strings.Join(args, " "), err, out[:min(len(out), 1<<14)])
	}
	return string(out)
}
