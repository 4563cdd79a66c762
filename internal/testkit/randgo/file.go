package randgo

import (
	"fmt"
	"go/format"
	"go/types"
	"path"
	"regexp"
	"slices"
	"strconv"
)

var blankLines = regexp.MustCompile(`\n\n+(\t|})`)

// file is Go source that lacks its package clause and imports.
type file struct {
	body      string
	imports   []string // from the standard library
	companion bool     // it imports the one package whose path the caller chooses
}

// use notes that the file names an object, which may be a package.
func (f *file) use(object types.Object) {
	if name, ok := object.(*types.PkgName); ok && !slices.Contains(f.imports, name.Imported().Path()) {
		f.imports = append(f.imports, name.Imported().Path())
	}
}

func (f *file) source(importPath, companion string) string {
	imports := slices.Clone(f.imports)
	if f.companion {
		imports = append(imports, companion)
	}
	text := header(path.Base(importPath), imports) + f.body
	formatted, err := format.Source([]byte(text))
	if err != nil {
		return text // The go command will say what is wrong, and where.
	}
	return blankLines.ReplaceAllString(string(formatted), "\n$1")
}

func header(name string, imports []string) string {
	return fmt.Sprintf("package %s\n\nimport (\n%s\n)\n", name, join(imports, "\n", strconv.Quote))
}
