package generic

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/draw"
)

// These are the comparisons, the kinks and the roundings of the forms.

// siteKey leaves out the instance, so that copies of a function still read alike.
type siteKey struct {
	analysis.Boundary
	written token.Pos
}

// noSite is the number of what is no site.
const noSite = "-1"

// number spells the number of a site.
func (f *forms) number(site analysis.Boundary, is bool, written token.Pos) string {
	if !is {
		return noSite
	}
	key := siteKey{site, written}
	if _, known := f.numbers[key]; !known {
		f.numbers[key], f.sites = len(f.sites), append(f.sites, site)
	}
	return strconv.Itoa(f.numbers[key])
}

// instructionAt returns the instruction of the type I that may run at pos.
func instructionAt[I ssa.Instruction](w *writer, pos token.Pos) (found I, ok bool) {
	for _, n := range ir.At[I](w.in.Syntax, pos) {
		if w.in.Reached(n.Block()) {
			return n, true
		}
	}
	return found, false
}

// siteAt returns the site that the instruction of the type I at pos is, with its number.
func siteAt[I ssa.Instruction](w *writer, pos token.Pos) (boundary.Kind, string) {
	n, ok := instructionAt[I](w, pos)
	if !ok {
		return 0, noSite
	}
	site, is := w.in.Boundary(n)
	return site.Kind, w.form.number(site, is, pos)
}

// compareAt spells a comparison of active numbers that is not crisp.
func (w *writer) compareAt(op token.Token, a, b operand, pos token.Pos) string {
	bare := w.Bare(a) + " " + op.String() + " " + w.Bare(b)
	switch {
	case op == token.EQL && w.form.taped:
		return w.form.method("Equal", w.Bare(a), w.Bare(b))
	case op == token.NEQ && w.form.taped:
		return "!" + w.form.method("Equal", w.Bare(a), w.Bare(b))
	case op == token.EQL || op == token.NEQ:
		return bare
	}
	switch kind, site := siteAt[*ssa.BinOp](w, pos); {
	case site == noSite:
		return bare
	case !w.form.taped:
		distance, holds := "a-b", "a "+op.String()+" b"
		if op == token.GTR || op == token.GEQ {
			distance = "b-a"
		}
		return w.inline(w.Universal("bool"), w.unlessFlipped(kind, distance, site, holds, "!("+holds+")"), w.exact(a), w.exact(b))
	case kind == boundary.Comparison:
		return w.form.method("Holds", w.exact(a), strconv.Quote(op.String()), w.exact(b), site)
	default:
		record := "if " + w.form.method("Awake") + " { " + w.form.method("Holds", "a", strconv.Quote(op.String()), "b", site) + " }"
		if kind != boundary.Kink {
			record = w.drawn(pos, site)
		}
		return w.inline(w.Universal("bool"), record+"; return a.V "+op.String()+" b.V", w.exact(a), w.exact(b))
	}
}

// inline spells a literal of the numbers a and perhaps b, and calls it. Go inlines that, where a method would be too large.
func (w *writer) inline(result, body string, numbers ...string) string {
	return fmt.Sprintf("func(%s %s) %s {\n%s\n}(%s)", strings.Join([]string{"a", "b"}[:len(numbers)], ", "), w.Num(), result, body, strings.Join(numbers, ", "))
}

// unlessFlipped spells the statements that visit a site for a Flipper, and return one of two values.
func (w *writer) unlessFlipped(kind boundary.Kind, distance, site, usual, flipped string) string {
	test := w.form.method("Near", distance) + " && " + w.form.method("Flips", distance, site)
	if kind == boundary.Kink {
		test = w.form.method("Awake") + " && " + test
	}
	return fmt.Sprintf("if %s { return %s }; return %s", test, flipped, usual)
}

// product is a draw times a factor, on its way to a comparison. The variable holds both, in the order of the source.
type product struct {
	variable string
	draw     int
}

// findProducts notes those within a function's body, and returns the declarations of their variables.
func (w *writer) findProducts(body *ast.BlockStmt) (text string) {
	ast.Inspect(body, func(n ast.Node) bool {
		if e, ok := n.(*ast.BinaryExpr); ok && e.Op.Precedence() == token.EQL.Precedence() {
			if d := w.drawAt(e.OpPos); d.Product != nil {
				p := product{variable: w.temporary()}
				if d.Product.Y == d.Number {
					p.draw = 1
				}
				w.products[d.Product.Pos()], text = p, text+fmt.Sprintf("var %s [2]%s\n", p.variable, w.Num())
			}
		}
		_, literal := n.(*ast.FuncLit)
		return !literal
	})
	return text
}

// drawAt returns how the site at pos compares with a draw, if it does.
func (w *writer) drawAt(pos token.Pos) (d analysis.Draw) {
	if n, ok := instructionAt[*ssa.BinOp](w, pos); ok {
		if site, is := w.in.Boundary(n); is && site.Kind != boundary.Kink {
			d, _ = w.in.Draw(n)
		}
	}
	return d
}

// kept spells such a product, and keeps its parts.
func (w *writer) kept(p product, a, b operand) operand {
	body := fmt.Sprintf("%s[0], %[1]s[1] = a, b; return %s", p.variable, w.form.method("Mul", "a", "b"))
	text := w.inline(w.Num(), body, w.exact(a), w.exact(b))
	if !a.Active() && !b.Active() {
		return plain(text+".V", a.Type)
	}
	return spell.Numeric(text, a.Type)
}

// drawn spells the statement that records a comparison of a with b, of which one has a draw.
func (w *writer) drawn(pos token.Pos, site string) string {
	d, sides := w.drawAt(pos), [2]string{"a", "b"}
	u, factor := sides[d.Side], w.Num()+"{V: 1}"
	if d.Product != nil {
		p := w.products[d.Product.Pos()]
		u, factor = fmt.Sprintf("%s[%d]", p.variable, p.draw), fmt.Sprintf("%s[%d]", p.variable, 1-p.draw)
	}
	return w.form.method("Drawn", u+".V", factor, sides[1-d.Side], site)
}

// kinkAt is kink for a form.
func (w *writer) kinkAt(name, site string, numbers []string, t types.Type) operand {
	crisp := func(name string, args ...string) string {
		if name == "Abs" {
			return w.math(name, args...)
		}
		return w.Universal(spell.Lower(name)) + "(" + strings.Join(args, ", ") + ")"
	}
	call := func(args ...string) string {
		var distance, flipped string
		switch {
		case w.form.taped:
			return w.form.method(name, append(args, site)...)
		case site == noSite:
			return crisp(name, args...)
		case name == "Min":
			distance, flipped = "b-a", crisp("Max", "a", "b")
		case name == "Max":
			distance, flipped = "a-b", crisp("Min", "a", "b")
		default:
			distance, flipped = "a", "-"+crisp(name, "a")
		}
		return w.inline(w.Num(), w.unlessFlipped(boundary.Kink, distance, site, crisp(name, []string{"a", "b"}[:len(args)]...), flipped), args...)
	}
	text := numbers[0]
	for _, other := range numbers[1:] {
		text = call(text, other)
	}
	if name == "Abs" {
		text = call(text)
	}
	return spell.Numeric(text, t)
}

// roundsAt reports whether a conversion is smoothed or has a site, so that it must be made just once.
func (w *writer) roundsAt(e *ast.CallExpr) bool {
	n, ok := instructionAt[*ssa.Convert](w, e.Lparen)
	return ok && w.in.Splits(n)
}

// roundAt is round for a form.
func (w *writer) roundAt(name, site string, o operand) string {
	if site == noSite {
		return w.math(name, w.Bare(o))
	}
	return w.form.method("Round", strconv.Itoa(int(draw.Modes[name])), w.Number(o), site)
}
