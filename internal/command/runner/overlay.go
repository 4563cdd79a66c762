package runner

import (
	"bytes"
	"embed"
	"encoding/json"
	"errors"
	"fmt"
	"go/ast"
	"go/build/constraint"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// serve holds the package that passes the driver on to a model outside the library.
//
//go:embed serve/*.go
var serve embed.FS

var (
	packageClause = regexp.MustCompile(`(?m)^package \S+$`)
	lineDirective = regexp.MustCompile(`(?m)^//line .*:\d+$`)
)

// lay makes the user's package a main package that serves the model, and if asked its checks.
func (b *builder) lay(generated []source.File, main string, checks bool) error {
	var errs []error
	put := func(name string, text []byte) {
		b.overlay[name] = filepath.Join(b.dir, "overlay"+strconv.Itoa(len(b.overlay))+".go") // cgo takes no other ending
		errs = append(errs, os.WriteFile(b.overlay[name], text, 0o600))
	}
	dir := filepath.Dir(b.file)
	entries, _ := os.ReadDir(dir)
	for _, e := range entries {
		if name := filepath.Join(b.at, e.Name()); filepath.Ext(name) == ".go" && b.at == dir {
			b.overlay[name] = ""
		}
	}
	// Files initialise in the order of their names, which the new names keep.
	files := slices.SortedFunc(slices.Values(b.pkg.Files), func(x, y *ast.File) int { return strings.Compare(b.nameOf(x), b.nameOf(y)) })
	for i, f := range files {
		text, err := b.asMain(f)
		errs = append(errs, err)
		put(filepath.Join(b.at, fmt.Sprintf("smoothfile%04d.go", i)), text)
	}
	for _, name := range b.pkg.Embedded() {
		if rel, err := filepath.Rel(dir, name); err == nil && b.at != dir && filepath.Ext(name) != ".go" {
			b.overlay[filepath.Join(b.at, rel)] = name
		}
	}
	for i, f := range generated {
		// The build line replaces the file's own, and gives it today's Go in a module of any age.
		const head = "//go:build go1.26\n\n"
		clause := packageClause.FindString(string(f.Text))
		_, text, _ := strings.Cut(string(f.Text), clause)
		if f.Package != b.path {
			put(f.Path, []byte(head+clause+text))
			continue
		}
		text = lineDirective.ReplaceAllStringFunc(text, func(line string) string { return "//line " + absolute(dir, line[len("//line "):]) })
		put(filepath.Join(b.at, fmt.Sprint("model", i, source.Suffix)), []byte(head+"package main"+text))
	}
	put(filepath.Join(b.at, "smoothmain.go"), []byte(main))
	names := []string{"serve/serve.go", "serve/global.go"}
	if checks {
		names = append(names, "serve/check.go")
	}
	for _, name := range names {
		text, err := serve.ReadFile(name)
		errs = append(errs, err)
		put(filepath.Join(b.runDir, name), text)
	}
	return errors.Join(append(errs, b.writeOverlay())...)
}

func (s *scratch) overlayFile() string { return filepath.Join(s.dir, "overlay.json") }

// writeOverlay tells the go command of the overlay so far.
func (s *scratch) writeOverlay() error {
	text, err := json.Marshal(struct{ Replace map[string]string }{s.overlay})
	return errors.Join(err, os.WriteFile(s.overlayFile(), text, 0o600))
}

func (b *builder) nameOf(f *ast.File) string { return b.universe.Fset.File(f.Package).Name() }

// asMain returns a user's file as part of package main, with no main function, and
// with its lines where they were. Of its build constraint only the version of Go
// remains, which decides whether a loop's iterations share their variables.
func (b *builder) asMain(f *ast.File) ([]byte, error) {
	text, err := os.ReadFile(b.nameOf(f))
	if err != nil || len(text) != b.universe.Fset.File(f.Package).Size() {
		return nil, errors.Join(err, fmt.Errorf("%s changed while it was being built", b.nameOf(f)))
	}
	// The edits run from the end of the file to its start.
	edit := func(n ast.Node, with string) {
		offset := b.universe.Fset.File(f.Package).Offset
		text = slices.Replace(text, offset(n.Pos()), offset(n.End()), []byte(with)...)
	}
	for _, d := range slices.Backward(f.Decls) {
		if decl, ok := d.(*ast.FuncDecl); ok && decl.Name.Name == "main" && decl.Recv == nil {
			edit(decl.Name, "_")
		}
	}
	edit(f.Name, "main")
	for _, group := range slices.Backward(f.Comments) {
		for _, c := range slices.Backward(group.List) {
			if c.Pos() < f.Package && (constraint.IsGoBuild(c.Text) || constraint.IsPlusBuild(c.Text)) {
				edit(c, "")
			}
		}
	}
	head := "//line " + strings.NewReplacer("\n", "?", "\r", "?").Replace(b.nameOf(f)) + ":1:1\n"
	if f.GoVersion != "" {
		head = "//go:build " + f.GoVersion + "\n\n" + head
	}
	return append([]byte(head), bytes.TrimPrefix(text, []byte("\uFEFF"))...), nil
}
