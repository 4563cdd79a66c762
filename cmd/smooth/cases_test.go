//go:build unix

package main

import (
	"context"
	"errors"
	"fmt"
	"log"
	"os"
	"os/exec"
	"os/signal"
	"path"
	"path/filepath"
	"reflect"
	"regexp"
	"strings"
	"syscall"
	"testing"
	"time"

	"golang.org/x/tools/txtar"

	"github.com/smoothad/smooth/internal/testkit/script"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

// TestMain puts this program on the PATH as smooth, and is the command under that name.
func TestMain(m *testing.M) {
	if filepath.Base(os.Args[0]) == "smooth" {
		main()
	}
	// Under nohup or in the background, the cases would inherit signals that do nothing.
	for _, s := range []os.Signal{syscall.SIGHUP, syscall.SIGINT} {
		if signal.Ignored(s) {
			signal.Notify(make(chan os.Signal, 1), s)
		}
	}
	self, err1 := os.Executable()
	bin, err2 := os.MkdirTemp("", "smooth-bin-")
	if err := errors.Join(err1, err2); err != nil {
		log.Fatal(err)
	}
	defer os.RemoveAll(bin) //nolint:errcheck // The tests are over.
	if err := errors.Join(os.Symlink(self, filepath.Join(bin, "smooth")), os.Setenv("PATH", bin+":"+os.Getenv("PATH"))); err != nil {
		log.Panic(err)
	}
	m.Run()
}

// need skips a test for want of a program, except in CI, which installs them.
func need(t *testing.T, programs ...string) {
	t.Helper()
	for _, name := range programs {
		if _, err := exec.LookPath(name); err != nil && os.Getenv("CI") == "true" {
			t.Fatal(err)
		} else if err != nil {
			t.Skip(err)
		}
	}
}

// bash runs commands in dir, each in a session of its own, as a scheduler would.
func bash(t *testing.T, dir string) script.Shell {
	need(t, "bash")
	return func(command string, limit time.Duration) (script.Answer, error) {
		ctx, cancel := context.WithTimeout(t.Context(), limit)
		defer cancel()
		var stdout, stderr strings.Builder
		cmd := exec.CommandContext(ctx, "bash", "-c", command)
		cmd.Dir, cmd.Stdout, cmd.Stderr, cmd.SysProcAttr = dir, &stdout, &stderr, &syscall.SysProcAttr{Setsid: true}
		cmd.Cancel, cmd.WaitDelay = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }, 30*time.Second
		err := cmd.Run()
		if ctx.Err() != nil {
			err = fmt.Errorf("no answer in %v\n%s", limit, &stderr)
		} else if errors.As(err, new(*exec.ExitError)) {
			err = nil
		}
		return script.Answer{Status: cmd.ProcessState.ExitCode(), Stdout: stdout.String(), Stderr: stderr.String()}, err
	}
}

// jsonFields names the fields of all that the verbs print under --json.
func jsonFields() (names []string) {
	for _, answer := range []reflect.Type{reflect.TypeFor[gradientJSON[float64, []float64]](), reflect.TypeFor[minimumJSON](), reflect.TypeFor[recordJSON]()} {
		for _, f := range reflect.VisibleFields(answer) {
			name, _, _ := strings.Cut(f.Tag.Get("json"), ",")
			names = append(names, name)
		}
	}
	return names
}

var poppler = regexp.MustCompile(`\bpdf(totext|toppm|fonts|info)\b`)

// TestCases runs each file of testdata/cases. Package script gives their form.
func TestCases(t *testing.T) {
	t.Parallel()
	names, err := filepath.Glob("testdata/cases/*.txtar")
	if names == nil {
		t.Fatal("no cases:", err)
	}
	for _, name := range names {
		t.Run(strings.TrimSuffix(filepath.Base(name), ".txtar"), func(t *testing.T) {
			t.Parallel()
			text := testmod.Read(t, ".", name)
			archive, dir := txtar.Parse([]byte(text)), t.TempDir()
			s, err := script.Parse(string(archive.Comment), jsonFields())
			if err != nil {
				t.Fatalf("%s: %v", name, err)
			}
			need(t, poppler.FindAllString(text, -1)...)
			files := map[string]string{}
			for _, f := range archive.Files {
				files[f.Name] = strings.ReplaceAll(string(f.Data), "$CHECKOUT", testmod.Root())
				if path.Base(f.Name) == "go.mod" {
					files[path.Join(path.Dir(f.Name), "go.sum")] = testmod.Read(t, testmod.Root(), "go.sum")
				}
			}
			testmod.Write(t, dir, files)
			if err := s.Run(bash(t, dir)); err != nil {
				t.Fatalf("%s: %v", name, err)
			}
		})
	}
}
