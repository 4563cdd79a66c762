package source

import (
	"bytes"
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/packages"
)

// Digest identifies the code of a package that was checked from its files, with all
// that it imports outside the standard library. It is the same on every machine,
// wherever the files lie and however their lines end.
func (u *Universe) Digest(p *Package) (string, error) {
	var roots []*packages.Package
	for _, imported := range p.Types.Imports() {
		if listed := u.listed[imported.Path()]; listed != nil {
			roots = append(roots, listed)
		}
	}
	names, parts := slices.Clone(p.names), []string{}
	for listed := range packages.Postorder(roots) {
		switch m := listed.Module; {
		case m == nil:
		case m.Replace != nil && m.Replace.Path == m.Path: // which only fixes the version
			parts = append(parts, m.Path+"@"+m.Replace.Version)
		case m.Replace == nil && m.Version != "" || m.Path == Library && !u.Owns(listed.PkgPath):
			parts = append(parts, m.Path+"@"+m.Version)
		default:
			names = slices.Concat(names, listed.GoFiles, listed.OtherFiles, listed.EmbedFiles)
		}
	}
	for _, name := range append(names, p.Embedded()...) {
		text, err := os.ReadFile(name)
		if err != nil {
			return "", err
		}
		if !IsGenerated(name, text) {
			parts = append(parts, fmt.Sprintf("%x", sha256.Sum256(bytes.ReplaceAll(text, []byte("\r\n"), []byte("\n")))))
		}
	}
	slices.Sort(parts)
	return fmt.Sprintf("%.16x", sha256.Sum256(fmt.Append(nil, slices.Compact(parts)))), nil
}

// Embedded returns the files that the package's go:embed directives name.
func (p *Package) Embedded() (names []string) {
	for _, file := range p.Files {
		for _, group := range file.Comments {
			for _, c := range group.List {
				patterns, ok := strings.CutPrefix(c.Text, "//go:embed ")
				if !ok {
					continue
				}
				for pattern := range strings.FieldsSeq(patterns) {
					matches, _ := fs.Glob(os.DirFS(p.Dir), strings.TrimPrefix(strings.Trim(pattern, "\"`"), "all:")) // the build reports a bad one
					for _, match := range matches {
						_ = filepath.WalkDir(filepath.Join(p.Dir, match), func(name string, e fs.DirEntry, err error) error {
							if err == nil && e.Type().IsRegular() {
								names = append(names, name)
							}
							return err
						})
					}
				}
			}
		}
	}
	return names
}
