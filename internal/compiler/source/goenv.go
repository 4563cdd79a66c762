package source

import (
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"

	"github.com/smoothad/smooth/internal/leftover"
)

// GoEnv is how the go command is set up in some directory.
type GoEnv struct{ GOMOD, GOWORK, GOMODCACHE, GOFLAGS, GOTMPDIR, GOROOT, GOVERSION, GOOS, GOHOSTOS string }

// ReadGoEnv asks the go command, which also has settings that are not in the environment.
func ReadGoEnv(ctx context.Context, dir string) (env GoEnv, err error) {
	cmd := exec.CommandContext(ctx, "go", "env", "-json", "GOMOD", "GOWORK", "GOMODCACHE", "GOFLAGS", "GOTMPDIR", "GOROOT", "GOVERSION", "GOOS", "GOHOSTOS")
	cmd.Dir = dir
	out, err := cmd.Output()
	if failed, ok := errors.AsType[*exec.ExitError](err); ok {
		return env, fmt.Errorf("go env: %s", strings.TrimSpace(string(failed.Stderr)))
	} else if err != nil {
		return env, fmt.Errorf("models are built with the go command: %w", err)
	}
	if err = json.Unmarshal(out, &env); err == nil && env.Flag("overlay") != "" {
		err = errors.New("GOFLAGS has -overlay, but models are read from their files; leave it out")
	}
	return env, err
}

// goFlag is an entry of GOFLAGS. Quotes count only around the whole of one.
var goFlag = regexp.MustCompile(`'[^']*'|"[^"]*"|\S+`)

func splitFlag(entry string) (name, value string) {
	if len(entry) > 1 && (entry[0] == '"' || entry[0] == '\'') {
		entry = entry[1 : len(entry)-1]
	}
	name, value, _ = strings.Cut(strings.TrimLeft(entry, "-"), "=")
	return name, value
}

// Flag returns the value that GOFLAGS gives a flag.
func (e GoEnv) Flag(name string) (value string) {
	for _, entry := range goFlag.FindAllString(e.GOFLAGS, -1) {
		if n, v := splitFlag(entry); n == name {
			value = v
		}
	}
	return value
}

// TempDir makes a directory where the go command would. The caller must call leftover.Remove.
func (e GoEnv) TempDir() (string, error) {
	parent, err := filepath.Abs(cmp.Or(e.GOTMPDIR, os.TempDir())) // the go command may run elsewhere
	if err != nil {
		return "", err
	}
	return leftover.Dir(parent)
}

// Environ has the go command and its tools keep their files in temporary, since they leave
// them when interrupted. It takes -modfile out of GOFLAGS, where go/packages cannot bear it.
func (e GoEnv) Environ(temporary string) []string {
	flags := goFlag.ReplaceAllStringFunc(e.GOFLAGS, func(entry string) string {
		if name, _ := splitFlag(entry); name == "modfile" {
			return "-modfile=" // an empty GOFLAGS would bring back that of go env -w
		}
		return entry
	})
	return append(os.Environ(), "GOTMPDIR="+temporary, "TMPDIR="+temporary, "GOFLAGS="+flags)
}
