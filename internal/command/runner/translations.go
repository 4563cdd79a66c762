package runner

import (
	"context"
	"errors"
	"fmt"
	"slices"
	"strings"
	"time"

	"github.com/smoothad/smooth/internal/compiler"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// An original can do without a translation, so its build does not wait long for one. That may have
// to compile the library first, on a busy machine.
const (
	translationLimit = 30 * time.Second
	buildLimit       = 3 * time.Minute
)

var errSlow = errors.New("that had not ended")

// translated is the code that is built beside an original, and what the compiler learnt of the model.
type translated struct {
	// Boundaries and Paths say which translations the Files have.
	Boundaries, Paths bool
	Files             []source.File
	// These matter only to Paths.
	Notes                []source.Problem
	Draws, MayChangeData bool
	// Untranslated is that of a Program, if there are no Boundaries.
	Untranslated string
}

// withTranslations builds the original together with as many as it can of the translations that
// spec asks for. It reports whether it has built anything.
func (b *builder) withTranslations(ctx context.Context, chosen candidate, spec Spec, p *Program) bool {
	if chosen.generic {
		p.Untranslated, p.Paths = "it is written over num.Real, and not in plain Go", spec.Paths
		return false
	}
	attempts := []translated{{Boundaries: true}}
	paths := spec.Paths && !chosen.takesGenerator()
	if paths {
		attempts = []translated{{Boundaries: true, Paths: true}, {Boundaries: true}, {Paths: true}}
	}
	memo := b.memo(chosen.name, p.Digest, paths)
	if kept := memo.read(); kept != nil && b.compileWith(ctx, *kept, chosen, spec, p) == nil {
		return true
	}
	lasting := true // the attempts so far would fail again, whatever the machine's load
	for _, t := range attempts {
		if ctx.Err() != nil {
			break
		}
		if !t.Boundaries {
			t.Untranslated = p.Untranslated
		}
		err := b.fill(ctx, &t, chosen)
		if err == nil {
			if err = b.compileWith(ctx, t, chosen, spec, p); err == nil {
				if lasting {
					memo.write(t)
				}
				return true
			}
			lasting = false
		}
		if lasting = lasting && !errors.Is(err, errSlow); t.Boundaries {
			p.Untranslated = gist(err)
		}
	}
	return false
}

// modelFor returns the chosen function as a model with the translations of t.
func (b *builder) modelFor(t translated, chosen candidate) (*compiler.Model, error) {
	model, err := compiler.NewModel(b.universe, b.pkg, chosen.decl)
	if err == nil {
		model.Smoothed, model.Estimated, model.Marked = t.Paths, t.Boundaries, !t.Paths
		model.Rename(commandName)
	}
	return model, err
}

// fill makes the translations that t names.
func (b *builder) fill(ctx context.Context, t *translated, chosen candidate) error {
	model, err := b.modelFor(*t, chosen)
	if err != nil {
		return err
	}
	out, err := b.translateWithin(ctx, model, translationLimit)
	if err != nil {
		return err
	}
	t.Files, t.Draws, t.MayChangeData = out.Files, model.Draws, model.MayChangeData
	// A refusal of boundaries is in their code too, and is told only if it comes to matter.
	t.Notes = slices.DeleteFunc(out.Notes, func(n source.Problem) bool { return strings.Contains(n.Message, compiler.DifferencesAlone) })
	return nil
}

// compileWith builds the original beside t, and if that succeeds tells p what it has.
func (b *builder) compileWith(ctx context.Context, t translated, chosen candidate, spec Spec, p *Program) error {
	model, err := b.modelFor(t, chosen)
	if err != nil {
		return err
	}
	if t.Boundaries {
		chosen.estimated = model
	}
	if t.Paths && !t.Draws {
		chosen.model = model
	}
	limited, cancel := context.WithTimeout(ctx, buildLimit)
	defer cancel()
	if err := b.compile(limited, compiler.Output{Files: t.Files}, chosen, spec, p.binary); err != nil {
		if limited.Err() != nil {
			return fmt.Errorf("its translation had not built after %v", buildLimit)
		}
		return errors.New("its translation does not build: " + gist(err))
	}
	if p.Untranslated = t.Untranslated; chosen.model != nil {
		p.Paths, p.Translated, p.load.Copies = true, true, t.MayChangeData
		p.PathNotes = slices.DeleteFunc(slices.Clone(t.Notes), func(n source.Problem) bool { return slices.Contains(p.Notes, n) })
	}
	return nil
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
		return compiler.Output{}, fmt.Errorf("%w after %v", errSlow, limit)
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
