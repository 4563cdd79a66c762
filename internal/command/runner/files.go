package runner

import (
	"context"
	"go/ast"
	"go/build"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"slices"
	"strings"
)

// contextFormat has go list print what decides which files are built. The tags follow from
// GOFLAGS, GOEXPERIMENT, the processor's level and the release of Go.
const contextFormat = `{{with context}}{"GOOS":"{{.GOOS}}","GOARCH":"{{.GOARCH}}","Compiler":"{{.Compiler}}","CgoEnabled":{{.CgoEnabled}},"BuildTags":[` +
	`{{range .BuildTags}}{{printf "%q" .}},{{end}}{{range .ToolTags}}"{{.}}",{{end}}{{range .ReleaseTags}}"{{.}}",{{end}}"gc"]}{{end}}`

// siblings returns the other files that go build would compile with the given one.
func (s *scratch) siblings(ctx context.Context, file string) (names []string, err error) {
	head, err := parser.ParseFile(token.NewFileSet(), file, nil, parser.ImportsOnly)
	if err != nil {
		return nil, err
	}
	dir := filepath.Dir(file)
	entries, _ := os.ReadDir(dir) // if that fails, the file stands alone
	var target []build.Context
	for _, e := range entries {
		name := filepath.Join(dir, e.Name())
		if name == file || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
			continue
		}
		// A fault further on in the file is found when it is checked.
		f, _ := parser.ParseFile(token.NewFileSet(), name, nil, parser.ImportsOnly)
		if f == nil || f.Name.Name != head.Name.Name {
			continue
		}
		if target == nil {
			if target, err = goJSON[build.Context](ctx, s.bare(), "list", "-mod=mod", "-f", contextFormat, "unsafe"); err != nil {
				return nil, err
			}
		}
		cgo := slices.ContainsFunc(f.Imports, func(spec *ast.ImportSpec) bool { return spec.Path.Value == `"C"` })
		if match, _ := target[0].MatchFile(dir, e.Name()); match && (target[0].CgoEnabled || !cgo) {
			names = append(names, name)
		}
	}
	return names, nil
}

// hasInit reports whether a file has a function init, and so may matter though nothing names it.
func hasInit(name string) bool {
	f, _ := parser.ParseFile(token.NewFileSet(), name, nil, parser.SkipObjectResolution) // as far as it can be read
	return f != nil && slices.ContainsFunc(f.Decls, func(d ast.Decl) bool {
		fn, ok := d.(*ast.FuncDecl)
		return ok && fn.Recv == nil && fn.Name.Name == "init"
	})
}
