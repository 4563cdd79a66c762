package randgo

import (
	"errors"
	"fmt"
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"sync"
)

// standard lists the packages that a program may import.
var standard = []string{"container/heap", "math", "math/rand/v2", "slices", "sort"}

// draft is a program as one type-checked file, from which its spellings are made.
type draft struct {
	text         string
	declarations []ast.Decl // without the imports
	info         *types.Info
	pkg          *types.Package
}

const keepMark = "//keep "

// keep writes a line that uses a variable. It is dropped if other code does.
func keep(name string) string { return keepMark + name + "\n" }

var (
	keepLine   = regexp.MustCompile(keepMark + `(\w+)\n`)
	identifier = regexp.MustCompile(`^\w+`)
)

func newDraft(declarations string) (*draft, error) {
	text := header("draft", standard) + declarations
	d, unused, err := check(keepLine.ReplaceAllString(text, ""))
	if err != nil || len(unused) == 0 {
		return d, err
	}
	d, _, err = check(keepLine.ReplaceAllStringFunc(text, func(line string) string {
		if name := strings.TrimSpace(strings.TrimPrefix(line, keepMark)); slices.Contains(unused, name) {
			return "_ = " + name + "\n"
		}
		return ""
	}))
	return d, err
}

// check type-checks a draft. It lets unused imports pass, and lists unused variables.
func check(text string) (d *draft, unused []string, err error) {
	imported, err := loadStandard()
	if err != nil {
		return nil, nil, err
	}
	fset := token.NewFileSet()
	parsed, err := parser.ParseFile(fset, "draft.go", text, parser.SkipObjectResolution)
	if err != nil {
		return nil, nil, fmt.Errorf("%w\n%s", err, text)
	}
	d = &draft{text: text, declarations: parsed.Decls[1:], info: &types.Info{
		Types: map[ast.Expr]types.TypeAndValue{}, Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{},
	}}
	var errs []error
	config := types.Config{Importer: imported, Error: func(err error) {
		switch e, _ := errors.AsType[types.Error](err); {
		case strings.Contains(e.Msg, "declared and not used"):
			unused = append(unused, identifier.FindString(text[offset(e.Pos):]))
		case !strings.Contains(e.Msg, "imported") || !e.Soft:
			errs = append(errs, err)
		}
	}}
	d.pkg, _ = config.Check("draft", fset, []*ast.File{parsed}, d.info) // The errors are in errs.
	if len(errs) > 0 {
		return nil, nil, fmt.Errorf("%w\n%s", errors.Join(errs...), text)
	}
	return d, unused, nil
}

// offset locates a position in a draft, which is alone in its file set.
func offset(p token.Pos) int { return int(p) - 1 }

// packages is an importer of what is already loaded, which goroutines can share.
type packages map[string]*types.Package

func (p packages) Import(path string) (*types.Package, error) { return p[path], nil }

var loadStandard = sync.OnceValues(func() (packages, error) {
	loaded, loader := packages{}, importer.Default()
	for _, path := range standard {
		pkg, err := loader.Import(path)
		if err != nil {
			return nil, err
		}
		loaded[path] = pkg
	}
	return loaded, nil
})

// rewrite returns the text of root, with the outermost nodes replaced for which
// replace returns something.
func (d *draft) rewrite(root ast.Node, replace func(ast.Node) string) string {
	var text strings.Builder
	done := offset(root.Pos())
	ast.Inspect(root, func(n ast.Node) bool {
		if n == nil {
			return false
		}
		replacement := replace(n)
		if replacement != "" {
			text.WriteString(d.text[done:offset(n.Pos())] + replacement)
			done = offset(n.End())
		}
		return replacement == ""
	})
	return text.String() + d.text[done:offset(root.End())]
}
