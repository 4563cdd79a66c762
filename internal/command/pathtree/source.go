package pathtree

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// sources holds the files that comparisons are in, by name.
type sources map[string]*parsed

type parsed struct {
	text []byte
	file *ast.File
}

// of returns the text of a comparison and its place. If the file's name has no
// mark that says which comparison of the line it is, the text is the whole line.
func (s sources) of(name string, line int) (text, place string) {
	name, offset := source.Unmark(name)
	if s[name] == nil {
		// A file that cannot be read or parsed leaves only the place to show.
		s[name] = new(parsed)
		s[name].text, _ = os.ReadFile(name)
		s[name].file, _ = parser.ParseFile(token.NewFileSet(), name, append([]byte{}, s[name].text...), parser.SkipObjectResolution)
	}
	f := s[name]
	text = lineOf(f.text, line)
	if f.file != nil && offset >= 0 {
		at := f.file.FileStart + token.Pos(offset)
		for n := range ast.Preorder(f.file) {
			binary, _ := n.(*ast.BinaryExpr)
			if call, _ := n.(*ast.CallExpr); binary != nil && binary.OpPos == at || call != nil && call.Lparen == at {
				text = string(f.text[n.Pos()-f.file.FileStart : n.End()-f.file.FileStart])
			}
		}
	}
	return Printable(text), Printable(fmt.Sprintf("%s:%d", filepath.Base(name), line))
}

// SourceLine returns a line of a Go file in printable form, or nothing if that cannot be read.
func SourceLine(name string, line int) string {
	text, _ := os.ReadFile(name)
	return Printable(lineOf(text, line))
}

func lineOf(text []byte, line int) string {
	lines := bytes.Split(text, []byte("\n"))
	if line < 1 || line > len(lines) {
		return ""
	}
	return strings.TrimSuffix(strings.TrimSpace(string(lines[line-1])), " {")
}

// Printable puts text on one line, with nothing that a terminal would obey.
func Printable(text string) string {
	return strings.Join(strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) || !unicode.IsGraphic(r) }), " ")
}
