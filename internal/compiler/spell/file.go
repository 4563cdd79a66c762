// Package spell writes what both printers write alike: names, types, conversions between
// the representations of a value, and access to what another package hides.
package spell

import (
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"maps"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// File is a generated file in the making.
type File struct {
	*Names
	Path string
	// Constraint is its build constraint, if it has one.
	Constraint string
	// The parts, in their order. Only Functions point at the user's lines.
	Front, Declarations, Functions, Back []string

	imports map[string]string
	links   []string
}

// NewFile returns an empty file of the package.
func NewFile(names *Names, path string) *File {
	return &File{Names: names, Path: path, imports: map[string]string{}}
}

// Imported returns the file's name for a package.
func (f *File) Imported(path, name string) string {
	if f.imports[path] == "" {
		f.imports[path] = f.Unused(name, slices.Collect(maps.Values(f.imports))...)
	}
	return f.imports[path]
}

// Library spells a name from a package of the library.
func (f *File) Library(pkg, name string) string {
	full := path.Join(source.Library, pkg)
	return f.Imported(full, path.Base(full)) + "." + name
}

// Runtime spells a name from package genrt.
func (f *File) Runtime(name string) string { return f.Library("genrt", name) }

// Local returns hint, or a name like it, that hides no import and nothing in the package.
func (f *File) Local(hint string) string {
	for f.home.Scope().Lookup(hint) != nil || slices.Contains(slices.Collect(maps.Values(f.imports)), hint) {
		hint += "_"
	}
	return hint
}

// Try runs write, and returns the names that it claimed. If it fails, the file is left without what it added.
func (f *File) Try(write func() error) (claimed []string, err error) {
	before, linked, first := *f, maps.Clone(f.linked), len(f.claimed)
	if err = write(); err == nil {
		err = f.parses(before)
	}
	if err != nil {
		*f, f.linked = before, linked
		return nil, err
	}
	return f.claimed[first:], nil
}

// parses checks the syntax of what was added since the file was as before.
func (f *File) parses(before File) error {
	added := slices.Concat([]string{"package p"}, f.Declarations[len(before.Declarations):], f.Functions[len(before.Functions):], f.Back[len(before.Back):])
	_, err := parser.ParseFile(token.NewFileSet(), filepath.Base(f.Path), strings.Join(added, "\n\n"), parser.SkipObjectResolution)
	return err
}

// Line returns the directive that has the next line count as that of the position.
func (f *File) Line(at token.Position) string {
	if short, err := filepath.Rel(filepath.Dir(f.Path), at.Filename); err == nil {
		at.Filename = short
	}
	name := strings.NewReplacer("\n", "?", "\r", "?").Replace(filepath.ToSlash(at.Filename))
	return fmt.Sprintf("//line %s:%d\n", name, at.Line)
}

// OwnLine is the directive that has the lines after it count as the file's own.
const OwnLine = "//line generated:1\n"

// Origin is the line by which a generated file names the package it serves.
func Origin(pkg string) string { return "// It serves the models of " + strconv.Quote(pkg) + ".\n" }

// Render returns the file, formatted.
func (f *File) Render() (source.File, error) {
	body := strings.Join(slices.Concat(f.Front, f.links, f.Declarations, f.Functions), "\n\n")
	if len(f.Back) > 0 {
		body += "\n\n" + OwnLine + "\n" + strings.Join(f.Back, "\n\n")
	}
	head := source.Header + Origin(f.home.Path()) + "\n" + f.Constraint + "package " + f.home.Name() + "\n\n"
	parsed, err := parser.ParseFile(token.NewFileSet(), f.Path, head+body, parser.SkipObjectResolution)
	if err != nil {
		return source.File{Text: []byte(head + body)}, err
	}
	text, err := format.Source([]byte(head + f.importsOf(parsed) + body))
	if err == nil {
		text = []byte(tidyLines(string(text), filepath.Base(f.Path)))
		text, err = format.Source(text)
	}
	return source.File{Path: f.Path, Package: f.home.Path(), Text: text}, err
}

func (f *File) importsOf(parsed *ast.File) string {
	used := map[string]bool{}
	for n := range ast.Preorder(parsed) {
		if s, ok := n.(*ast.SelectorExpr); ok {
			if id, ok := s.X.(*ast.Ident); ok {
				used[id.Name] = true
			}
		}
	}
	var groups [2]string // the standard library, and the rest
	if f.links != nil && !used[f.imports["unsafe"]] {
		groups[0] = "_ \"unsafe\" // for go:linkname\n"
	}
	for full, name := range f.imports {
		if !used[name] {
			continue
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
		var match []string
		if strings.HasPrefix(line, "//line ") {
			match = lineDirective.FindStringSubmatch(line)
		}
		switch {
		case match == nil:
			next++
		case line == OwnLine:
			line, name = fmt.Sprintf("//line %s:%d\n", ownName, len(kept)+2), ""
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
