package translate

import (
	"fmt"
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/format"
	"go/parser"
	"go/token"
	"go/types"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// file is a generated file in the making.
type file struct {
	run        *modelRun // the model being written
	pkg        *source.Package
	path       string
	constrains string // its //go:build line
	param      string // the name of the type parameter
	number     string // what stands for it, in code that resumes
	imports    map[string]string

	// The parts, in their order. Only functions point at the user's lines.
	front, declarations, functions, back []string
	depth                                int // of typeText
}

func (f *file) declare(format string, args ...any) {
	f.declarations = append(f.declarations, fmt.Sprintf(format, args...))
}

// imported returns the file's name for a package.
func (f *file) imported(path, name string) string {
	if f.imports[path] == "" {
		f.imports[path] = f.run.unused(name, slices.Collect(maps.Values(f.imports))...)
	}
	return f.imports[path]
}

func (f *file) library(pkg, name string) string {
	full := path.Join(source.Library, pkg)
	return f.imported(full, path.Base(full)) + "." + name
}

func (f *file) num(name string) string { return f.library("num", name) }

func (f *file) constraint() string { return fmt.Sprintf("[%s %s[%[1]s]]", f.param, f.num("Real")) }

// lazily spells a package-level name that may not end up in the file.
func (f *file) lazily(o types.Object) string { return f.prefix(o.Pkg()) + o.Name() }

func (f *file) prefix(pkg *types.Package) string {
	if pkg.Path() == f.pkg.Types.Path() {
		return ""
	}
	return f.imported(pkg.Path(), pkg.Name()) + "."
}

func (f *file) qualify(pkg *types.Package, name string) string {
	f.reachable(pkg, name)
	return f.prefix(pkg) + name
}

// member spells a field or a method.
func (f *file) member(o types.Object) string {
	f.reachable(o.Pkg(), o.Name())
	return o.Name()
}

func (f *file) reachable(pkg *types.Package, name string) {
	if f.run.solved && pkg != nil && pkg.Path() != f.pkg.Types.Path() && !token.IsExported(name) {
		f.run.needsHome = true
	}
}

// universal spells a predeclared name, which this package may have taken for
// something else.
func (f *file) universal(name string) string {
	if f.run.solved && f.pkg.Types.Scope().Lookup(name) != nil {
		f.run.needsHome = true
	}
	return name
}

// line returns the directive that has the next line count as that of pos.
func (w *writer) line(pos token.Pos) string {
	at := w.universe.Fset.Position(pos)
	if short, err := filepath.Rel(filepath.Dir(w.out.path), at.Filename); err == nil {
		at.Filename = short
	}
	name := strings.NewReplacer("\n", "?", "\r", "?").Replace(filepath.ToSlash(at.Filename))
	return fmt.Sprintf("//line %s:%d\n", name, at.Line)
}

// pinned returns the selector name for a call that compares at pos. In a marked
// model the part after its last dot gets a line to itself.
func (w *writer) pinned(name string, pos token.Pos) string {
	dot := strings.LastIndex(name, ".") + 1
	if !w.model.Marked || dot == 0 {
		return name
	}
	directive := w.line(pos)
	colon := strings.LastIndex(directive, ":")
	return name[:dot] + "\n" + source.Mark(directive[:colon], w.universe.Fset.Position(pos).Offset) + directive[colon:] + name[dot:]
}

// wrapped returns the space between two tokens, with a line break if the source
// has one.
func (w *writer) wrapped(last, next token.Pos) string {
	if w.universe.Fset.Position(last).Line == w.universe.Fset.Position(next).Line {
		return " "
	}
	return "\n" + w.line(next)
}

// constraintOf returns the build constraint of a source file, whose name may
// imply one that a generated file's does not.
func constraintOf(name string, file *ast.File) string {
	var terms []string
	for _, group := range file.Comments {
		for _, c := range group.List {
			if expr, err := constraint.Parse(c.Text); err == nil && c.Pos() < file.Package && constraint.IsGoBuild(c.Text) {
				terms = append(terms, "("+expr.String()+")")
			}
		}
	}
	for _, suffix := range []string{build.Default.GOARCH, build.Default.GOOS} {
		if stem, ok := strings.CutSuffix(strings.TrimSuffix(name, ".go"), "_"+suffix); ok {
			terms, name = append(terms, suffix), stem
		}
	}
	if terms == nil {
		return ""
	}
	return "//go:build " + strings.Join(terms, " && ") + "\n\n"
}

// Origin is the line by which a generated file names the package it serves.
func Origin(pkg string) string { return "// It serves the models of " + strconv.Quote(pkg) + ".\n" }

const ownLine = "//line generated:1\n"

func (f *file) render() (source.File, error) {
	body := strings.Join(slices.Concat(f.front, f.declarations, f.functions), "\n\n")
	if len(f.back) > 0 {
		body += "\n\n" + ownLine + "\n" + strings.Join(f.back, "\n\n")
	}
	head := source.Header + Origin(f.run.pkg.Types.Path()) + "\n" + f.constrains + "package " + f.pkg.Types.Name() + "\n\n"
	parsed, err := parser.ParseFile(token.NewFileSet(), f.path, head+body, parser.SkipObjectResolution)
	if err != nil {
		return source.File{}, err
	}
	text, err := format.Source([]byte(head + f.importsOf(parsed) + body))
	if err == nil {
		text, err = format.Source([]byte(tidyLines(string(text), filepath.Base(f.path))))
	}
	return source.File{Path: f.path, Package: f.pkg.Types.Path(), Text: text}, err
}

func (f *file) importsOf(parsed *ast.File) string {
	used := map[string]bool{}
	for n := range ast.Preorder(parsed) {
		if s, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := s.X.(*ast.Ident); ok {
				used[id.Name] = true
			}
		}
	}
	var groups [2]string // the standard library, and the rest
	for full, name := range f.imports {
		if !used[name] {
			continue
		}
		if !source.MayImport(f.pkg.Types.Path(), full) {
			f.run.needsHome = true
		}
		if name == path.Base(full) {
			name = ""
		}
		first, _, _ := strings.Cut(full, "/")
		groups[min(strings.Count(first, "."), 1)] += name + " " + strconv.Quote(full) + "\n"
	}
	return "import (\n" + groups[0] + "\n" + groups[1] + ")\n\n"
}

var lineDirective = regexp.MustCompile(`^//line (.*):(\d+)\n$`)

// tidyLines drops the line directives that say what holds anyway.
func tidyLines(text, ownName string) string {
	var kept []string
	name, next := "", 0
	for line := range strings.Lines(text) {
		match := lineDirective.FindStringSubmatch(line)
		switch {
		case match == nil:
			next++
		case line == ownLine:
			line = fmt.Sprintf("//line %s:%d\n", ownName, len(kept)+2)
		case match[1] == name && match[2] == strconv.Itoa(next) && kept[len(kept)-1] != "//\n":
			continue
		default:
			name = match[1]
			next, _ = strconv.Atoi(match[2])
		}
		kept = append(kept, line)
	}
	return strings.Join(kept, "")
}
