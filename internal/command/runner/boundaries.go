package runner

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/smoothad/smooth/internal/compiler"
)

// An estimate can do without a translation, so it does not wait long for one. A build may have
// to compile the library first, on a busy machine.
const (
	translationLimit = 30 * time.Second
	buildLimit       = 3 * time.Minute
)

// withBoundaries builds the original together with its translation for boundaries. If it cannot, it
// returns what completes "the model cannot be translated, because".
func (b *builder) withBoundaries(ctx context.Context, chosen candidate, spec Spec, p *Program) (why string) {
	if chosen.generic {
		return "it is written over num.Real, and not in plain Go"
	}
	model, err := compiler.NewModel(b.universe, b.pkg, chosen.decl)
	if err != nil {
		return gist(err)
	}
	model.Smoothed, model.Estimated, model.Marked, chosen.estimated = false, true, true, model
	model.Rename(commandName)
	memo := b.memo(chosen.name, p.Digest)
	out := compiler.Output{Files: memo.read()}
	if out.Files == nil {
		if out, err = b.translateWithin(ctx, model, translationLimit); err != nil {
			return gist(err)
		}
	}
	limited, cancel := context.WithTimeout(ctx, buildLimit)
	defer cancel()
	switch err := b.compile(limited, out, chosen, spec, p.binary); {
	case err == nil:
		memo.write(out.Files)
		return ""
	case limited.Err() != nil:
		return fmt.Sprint("its translation had not built after ", buildLimit)
	default:
		return "its translation does not build: " + gist(err)
	}
}

// translateWithin is translate with a limit. The compiler cannot be stopped, so it is then left to
// run. It only reads what it shares with the builder.
func (b *builder) translateWithin(ctx context.Context, model *compiler.Model, limit time.Duration) (compiler.Output, error) {
	var out compiler.Output
	apart, done := *b, make(chan error, 1)
	go func() {
		var err error
		out, err = apart.translate(model)
		done <- err
	}()
	select {
	case err := <-done:
		return out, err
	case <-ctx.Done():
		return compiler.Output{}, ctx.Err()
	case <-time.After(limit):
		return compiler.Output{}, fmt.Errorf("that had not ended after %v", limit)
	}
}

// gist returns the first line of an error that is not one of the go command's headings.
func gist(err error) string {
	for line := range strings.Lines(err.Error()) {
		if line = strings.TrimSpace(line); line != "" && !strings.HasPrefix(line, "# ") && !strings.Contains(line, "go build: exit status") {
			return line
		}
	}
	return err.Error()
}
