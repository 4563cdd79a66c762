package source

import (
	"go/ast"
	"go/token"
	"math"
	"strconv"
	"strings"
)

// Directive is a comment of the form //smooth:name.
type Directive string

// The directives.
const (
	Model      Directive = "model"
	Estimate   Directive = "estimate"
	Crisp      Directive = "crisp"
	Separate   Directive = "separate"
	Sharpen    Directive = "sharpen"
	Rounding   Directive = "rounding"
	Derivative Directive = "derivative"
)

// onStatements says of each directive whether it may stand above a statement, as well as a function.
var onStatements = map[Directive]bool{Model: false, Estimate: false, Crisp: true, Separate: false, Sharpen: true, Rounding: true, Derivative: false}

// directive is a Directive with what its arguments say.
type directive struct {
	Directive
	factor   float64
	supplied *Supplied
}

func (p *Package) directive(n ast.Node, d Directive) directive {
	for _, found := range p.directives[n] {
		if found.Directive == d {
			return found
		}
	}
	return directive{}
}

// Has reports whether the function or statement bears the directive.
func (p *Package) Has(n ast.Node, d Directive) bool { return p.directive(n, d).Directive == d }

// Factor returns the argument of the node's directive Sharpen, or 0.
func (p *Package) Factor(n ast.Node) float64 { return p.directive(n, Sharpen).factor }

// Supplied returns what the node's directive Derivative names, or nil.
func (p *Package) Supplied(n ast.Node) *Supplied { return p.directive(n, Derivative).supplied }

func (p *Package) readDirectives(u *Universe, file *ast.File) {
	for _, group := range file.Comments {
		for _, c := range group.List {
			if rest, ok := strings.CutPrefix(strings.TrimLeft(c.Text[2:], " \t"), "smooth:"); ok {
				if fault := p.readDirective(c.Text, rest, ownerOf(u.Fset, file, group, c)); fault != "" {
					p.faults = append(p.faults, u.Problem(c.Pos(), "%s", fault))
				}
			}
		}
	}
}

// readDirective takes a comment of which rest follows "smooth:", and returns what is wrong with it.
func (p *Package) readDirective(comment, rest string, owner ast.Node) (fault string) {
	name, rest, _ := strings.Cut(strings.ReplaceAll(rest, "\t", " "), " ")
	rest, _, _ = strings.Cut(rest, "//")
	d, args := directive{Directive: Directive(name)}, strings.Fields(rest)
	anywhere, known := onStatements[d.Directive]
	decl, onFunction := owner.(*ast.FuncDecl)
	switch {
	case !strings.HasPrefix(comment, "//smooth:"):
		if known {
			return "write //smooth:" + name + " with no space; as it is, it is only a comment"
		}
		return ""
	case !known:
		return "unknown directive //smooth:" + name + "; there are model, estimate, crisp, separate, sharpen, rounding and derivative"
	case owner == nil && anywhere:
		return "//smooth:" + name + " must stand right above a statement or function, or end its first line"
	case !onFunction && !anywhere:
		return "//smooth:" + name + " must stand right above a declared function"
	case (d.Directive == Sharpen || d.Directive == Derivative) && p.Has(owner, d.Directive):
		return "//smooth:" + name + " is given twice; keep one"
	case d.Directive == Sharpen:
		var err error
		if d.factor, err = strconv.ParseFloat(strings.Join(args, " "), 64); err != nil || !(d.factor > 0) || math.IsInf(d.factor, 0) {
			return "//smooth:sharpen takes one positive, finite number, as in //smooth:sharpen 10"
		}
	case d.Directive == Derivative:
		if d.supplied, fault = p.supplied(decl, args); fault != "" {
			return "//smooth:derivative: " + fault
		}
	}
	p.directives[owner] = append(p.directives[owner], d)
	return ""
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
