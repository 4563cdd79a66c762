package source

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"
)

// Directive is a comment of the form //smooth:name.
type Directive string

// The directives.
const (
	Model    Directive = "model"
	Crisp    Directive = "crisp"
	Separate Directive = "separate"
)

// Has reports whether the function or statement bears the directive.
func (p *Package) Has(n ast.Node, d Directive) bool { return slices.Contains(p.directives[n], d) }

func (p *Package) readDirectives(u *Universe, file *ast.File) {
	for _, group := range file.Comments {
		for _, c := range group.List {
			rest, ok := strings.CutPrefix(strings.TrimLeft(c.Text[2:], " \t"), "smooth:")
			if !ok {
				continue
			}
			name, _, _ := strings.Cut(strings.ReplaceAll(rest, "\t", " "), " ")
			d := Directive(name)
			known := slices.Contains([]Directive{Model, Crisp, Separate}, d)
			owner := ownerOf(u.Fset, file, group, c)
			_, onFunction := owner.(*ast.FuncDecl)
			fault := ""
			switch {
			case !strings.HasPrefix(c.Text, "//smooth:"):
				if known {
					fault = "write //smooth:" + name + " with no space; as it is, it is only a comment"
				}
			case !known:
				fault = "unknown directive //smooth:" + name + "; there are model, crisp and separate"
			case owner == nil && d == Crisp:
				fault = "//smooth:crisp must stand right above a statement or function, or end its first line"
			case !onFunction && d != Crisp:
				fault = "//smooth:" + name + " must stand right above a declared function"
			default:
				p.directives[owner] = append(p.directives[owner], d)
			}
			if fault != "" {
				p.faults = append(p.faults, u.Problem(c.Pos(), "%s", fault))
			}
		}
	}
}

// ownerOf returns the outermost statement or function that starts on the
// comment's line, or else right below its group.
func ownerOf(fset *token.FileSet, file *ast.File, group *ast.CommentGroup, c *ast.Comment) ast.Node {
	line := func(pos token.Pos) int { return fset.PositionFor(pos, false).Line }
	for _, want := range []int{line(c.Pos()), line(group.End()) + 1} {
		var owner ast.Node
		ast.Inspect(file, func(n ast.Node) bool {
			if n == nil || owner != nil || line(n.Pos()) > want || line(n.End()) < want {
				return false
			}
			switch n.(type) {
			case *ast.BlockStmt:
			case ast.Stmt, *ast.FuncDecl:
				if line(n.Pos()) == want {
					owner = n
				}
			}
			return true
		})
		if owner != nil {
			return owner
		}
	}
	return nil
}
