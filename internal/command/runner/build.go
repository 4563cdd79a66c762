// Package runner builds a model straight from its file and runs it as a child
// process. All that it writes goes to one temporary directory, which the go
// command sees laid over the user's.
package runner

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"io"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/compiler"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// Program is a model, built.
type Program struct {
	// Name is the function's. Inputs are the names of its inputs, or nil if it takes
	// a slice.
	Name   string
	Inputs []string
	Vector bool
	// Translated is set for plain Go that runs in translation. Random is set if that draws
	// numbers which the command supplies, and DrawsGlobally if from the global generators.
	Translated, Random, DrawsGlobally bool
	Notes                             []source.Problem
	// Paths is set if the Spec's Paths were granted. PathNotes are those of their translation.
	Paths     bool
	PathNotes []source.Problem
	// Digest identifies the model's source, with all that it imports. It is set only
	// for the original program.
	Digest string
	// Untranslated is set if it was built without the translation for boundaries that was asked
	// for. It completes "the model cannot be translated, because".
	Untranslated string

	load        driver.Load
	dir, binary string
	stderr      io.Writer
	child       *child
}

// Spec says what to build.
type Spec struct {
	// Function may be empty if only one in the File fits.
	File, Function string
	Data           []Named
	// Original asks for the function as it is. Otherwise it is translated, for the
	// given Precisions, which may include Nested.
	Original   bool
	Precisions []int
	// Boundaries asks for the Original's translation too, if that can be had.
	Boundaries bool
	// Paths, with Boundaries, also asks for the path smoothing in float64, if the model draws no random numbers and can have it.
	Paths bool
	// Marked has comparisons report their files as source.Mark spells them.
	Marked bool
}

// Nested may be one of the Precisions of a Spec. It asks for the model over proptest.Nested, and so for its checks.
const Nested = 0

// Input names input number i.
func (p *Program) Input(i int) string {
	if i < len(p.Inputs) {
		return p.Inputs[i]
	}
	return fmt.Sprintf("x[%d]", i)
}

// Scratch returns the name of a file that Close removes.
func (p *Program) Scratch(name string) string { return filepath.Join(p.dir, name) }

// Build builds a model. What that prints goes to stderr. The caller must Close
// the Program.
func Build(ctx context.Context, spec Spec, stderr io.Writer) (_ *Program, err error) {
	file := spec.File
	p := &Program{stderr: stderr}
	if info, err := os.Stat(file); err != nil {
		return nil, err
	} else if info.IsDir() {
		return nil, fmt.Errorf("%s is a directory; name the Go file that holds the model", file)
	}
	if file, err = filepath.Abs(file); err != nil {
		return nil, err
	}
	env, err := source.ReadGoEnv(ctx, filepath.Dir(file))
	if err != nil {
		return nil, err
	}
	if env.GOOS != env.GOHOSTOS {
		return nil, fmt.Errorf("GOOS is %s, but the model must run here, on %s", env.GOOS, env.GOHOSTOS)
	}
	if p.dir, err = env.TempDir(); err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			p.Close()
		}
	}()
	b := &builder{file: file}
	if b.scratch, err = newScratch(ctx, env, p.dir, filepath.Dir(file)); err != nil {
		return nil, err
	}
	b.path, b.at = b.home(filepath.Dir(file))
	if err = b.build(ctx, spec, p); err != nil && b.older != nil && ctx.Err() == nil {
		if b.upgrade = true; b.build(ctx, spec, p) == nil {
			err = nil
			p.Notes = append(p.Notes, b.note("it does not build beside the library otherwise, so the model gets %s", strings.Join(b.older, ", and ")))
		}
	}
	if err != nil {
		return nil, err
	}
	return p, nil
}

// build fills in the Program.
func (b *builder) build(ctx context.Context, spec Spec, p *Program) error {
	notes, err := b.load(ctx)
	if err != nil {
		return err
	}
	chosen, err := choose(b.universe, b.pkg, b.pkg.Files[0], spec)
	if err != nil {
		return err
	}
	if chosen.model != nil {
		chosen.model.Marked = spec.Marked
		chosen.model.Rename(commandName)
	}
	out, err := b.translate(chosen.model)
	if err != nil {
		return err
	}
	p.Name, p.Inputs, p.Vector = chosen.name, chosen.form.Names, chosen.form.Vector
	if p.Translated = chosen.model != nil; p.Translated {
		p.DrawsGlobally = chosen.model.Draws
		p.Random = p.DrawsGlobally || chosen.takesGenerator()
	}
	p.load = driver.Load{Data: chosen.data, Copies: chosen.model != nil && chosen.model.MayChangeData}
	p.Notes = slices.Concat(notes, out.Notes, setByMain(b.universe, b.pkg, chosen.decl), readsInput(b.universe, b.pkg, chosen.decl))
	if p.binary = p.Scratch("model.exe"); spec.Original {
		if p.Digest, err = b.universe.Digest(b.pkg); err != nil {
			return err
		}
	}
	if spec.Original && spec.Boundaries && (b.withTranslations(ctx, chosen, spec, p) || ctx.Err() != nil) {
		return ctx.Err()
	}
	return b.compile(ctx, out, chosen, spec, p.binary)
}

// compile writes the program that serves the chosen model. It may be called again with other files.
func (b *builder) compile(ctx context.Context, out compiler.Output, chosen candidate, spec Spec, binary string) error {
	bare := maps.Clone(b.overlay)
	defer func() { b.overlay = bare }()
	if err := b.lay(out.Files, mainFile(chosen, spec), slices.Contains(spec.Precisions, Nested)); err != nil {
		return err
	}
	linked := b.path
	if b.pkg.Types.Name() == "main" {
		linked = "main"
	}
	if _, err := runGo(ctx, b.Config, "build", linkerFlags(b.env, linked), "-o", binary, b.path); err != nil {
		return fmt.Errorf("building the model: %w", err)
	}
	return nil
}

// note returns one about the model's file as a whole.
func (b *builder) note(format string, args ...any) source.Problem {
	return b.universe.Problem(b.pkg.Files[0].Package, "note: "+format, args...)
}

type builder struct {
	*scratch
	file     string
	path, at string // where the package is built
	universe *source.Universe
	pkg      *source.Package // its first file is the user's
}

// load checks the file with its package or alone. Within a module the package
// comes first. Outside one, a directory is often a heap of unrelated files.
func (b *builder) load(ctx context.Context) (notes []source.Problem, first error) {
	others, err := b.siblings(ctx, b.file)
	if err != nil {
		return nil, err
	}
	attempts := slices.CompactFunc([][]string{append([]string{b.file}, others...), {b.file}}, slices.Equal)
	if b.moduleDir == "" {
		slices.Reverse(attempts)
	}
	for _, names := range attempts {
		if err := b.check(ctx, names); err != nil {
			first = cmp.Or(first, err)
			continue
		}
		if i := slices.IndexFunc(others, hasInit); i >= 0 && first != nil && len(names) == 1 {
			cause, _, _ := strings.Cut(first.Error(), "\n")
			notes = append(notes, b.note("this file was built alone, without the init of %s, since its package does not build: %s", filepath.Base(others[i]), cause))
		}
		return notes, nil
	}
	return nil, first
}

func (b *builder) check(ctx context.Context, names []string) (err error) {
	var imports, patterns []string
	for _, name := range names {
		text, err := os.ReadFile(name)
		if err != nil {
			return err
		}
		if source.IsGenerated(name, text) {
			if name == b.file {
				return errors.New("that file is generated; name the one that holds the plain model")
			}
			continue
		}
		f, err := parser.ParseFile(token.NewFileSet(), name, text, parser.ImportsOnly)
		if err != nil {
			return err
		}
		for _, spec := range f.Imports {
			if path, _ := strconv.Unquote(spec.Path.Value); path != "C" {
				imports, patterns = append(imports, path), append(patterns, "pattern="+path)
			}
		}
	}
	if err := b.provide(ctx, imports); err != nil {
		return err
	}
	if b.universe, err = source.Load(ctx, b.Config, patterns...); err != nil {
		return err
	}
	if b.pkg, err = b.universe.Check(b.path, names); err != nil {
		return err
	}
	return b.universe.Err(b.pkg)
}

// commandName is what the chosen model's generated names are built from, so that they clash with nothing.
const commandName = "smoothCommand"

// translate does the chosen model unless that is nil, and any other whose translation the package uses.
func (b *builder) translate(chosen *compiler.Model) (compiler.Output, error) {
	marked, _ := compiler.Models(b.universe, b.pkg) // the faults of other models do not matter here
	models := slices.DeleteFunc(marked, func(m *compiler.Model) bool {
		return !slices.ContainsFunc(b.pkg.Files, func(f *ast.File) bool {
			for n := range ast.Preorder(f) {
				if id, ok := n.(*ast.Ident); ok && slices.Contains(m.Declared(), id.Name) {
					return true
				}
			}
			return false
		})
	})
	if chosen != nil {
		models = append(models, chosen)
	}
	return compiler.Compiler{Universe: b.universe, Package: b.pkg, Whole: true}.Translate(models)
}
