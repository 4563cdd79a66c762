package runner

import (
	"bytes"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"os/exec"
	"regexp"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// runGo returns what the go command prints. Its flags come before the other arguments.
func runGo(ctx context.Context, c source.Config, verb string, args ...string) ([]byte, error) {
	cmd := exec.CommandContext(ctx, "go", append(append(strings.Fields(verb), c.Flags...), args...)...)
	cmd.Dir, cmd.Env, cmd.WaitDelay = c.Dir, c.Env, linger
	out, err := cmd.Output()
	switch failed, ok := errors.AsType[*exec.ExitError](err); {
	case ctx.Err() != nil:
		return nil, ctx.Err()
	case ok:
		return nil, errors.New(strings.TrimSpace(fmt.Sprintf("go %s: %v\n%s%s", verb, err, failed.Stderr, out)))
	case err != nil:
		return nil, fmt.Errorf("models are built with the go command: %w", err)
	}
	return out, nil
}

// goJSON returns the objects that the go command prints, of which there is at least one.
func goJSON[T any](ctx context.Context, c source.Config, verb string, args ...string) (all []T, err error) {
	out, err := runGo(ctx, c, verb, args...)
	for objects := json.NewDecoder(bytes.NewReader(out)); err == nil && (all == nil || objects.More()); {
		var one T
		err = objects.Decode(&one)
		all = append(all, one)
	}
	return all, err
}

// linkerFlags returns the -ldflags for a package that is built as main, and was not called so
// unless its path is "main". The user's come first, since -X among them sets variables.
func linkerFlags(env source.GoEnv, path string) string {
	own := strings.TrimSpace(env.Flag("ldflags"))
	if !strings.HasPrefix(own, "-") {
		_, own, _ = strings.Cut(own, "=") // a pattern such as all
	}
	own = regexp.MustCompile(`([\s='"])`+regexp.QuoteMeta(path)+`(\.[^./=]+=)`).ReplaceAllString(own, "${1}main$2")
	// Package serve links to the global generators of math/rand.
	return "-ldflags=" + strings.TrimSpace(own+" -s -w -checklinkname=0")
}
