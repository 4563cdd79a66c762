package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/source"
)

// Mode says how a comparison of active floats is made.
type Mode int

// The modes.
const (
	Smoothed Mode = iota
	Crisp
	// Shortcut is for an equality that only selects a special way to the same result, as all in
	// gonum do. It must not hold for a number that moves with the inputs, or that number's slope
	// would be lost. Where the general way is singular, that ends in an error.
	Shortcut
)

// outline is what a function's source says, whoever calls it.
type outline struct {
	// crisp are the parts in which no comparison is smoothed.
	crisp []ast.Node
	// rounding and sharpened are those under these directives.
	rounding, sharpened []ast.Node
	// chooses is as in Manner.
	chooses bool
	// equality is the mode of == and != elsewhere.
	equality Mode
	// calls holds each call by its left parenthesis, with the expressions that are evaluated with it.
	calls map[token.Pos]callIn
	loops []ast.Node // each with its label, if it has one
}

type callIn struct {
	*ast.CallExpr
	unit ast.Node
}

// steers reports whether a function of gonum compares only for the sake of its algorithm, as in
// choosing a pivot or a series.
func steers(pkg, name string) bool {
	switch first, _, _ := strings.Cut(pkg, "/"); {
	case pkg == "mat":
		return name != "Min" && name != "Max"
	case strings.HasPrefix(pkg, "stat/dist"):
		return name != "Rand"
	default:
		return slices.Contains([]string{"blas", "lapack", "internal", "mathext", "num"}, first) || name == "LogSumExp"
	}
}

// Deflates reports whether the instance finds eigenvalues or singular values by dropping each
// entry of its parameter e, which is off the diagonal, once that is small. An entry that is 0 from
// the start would lose its slope, so the translation must refuse that.
func (in *Instance) Deflates() bool {
	return in.Package != nil && in.Types.Path() == gonum+"lapack/gonum" && slices.Contains([]string{"Dsteqr", "Dsterf", "Dbdsqr"}, in.Func.Name())
}

func (in *Instance) outline() *outline {
	if o := in.a.outlines[in.Syntax]; o != nil {
		return o
	}
	o := &outline{calls: map[token.Pos]callIn{}}
	if in.a.outlines[in.Syntax] = o; in.Package == nil {
		return o
	}
	root := in.Func.Syntax()
	if pkg, ok := strings.CutPrefix(in.Types.Path(), gonum); ok && !in.Own {
		if o.equality = Shortcut; steers(pkg, in.Func.Name()) {
			o.crisp = append(o.crisp, root)
		}
	}
	if fullName(in.Func) == "slices.Index" && !in.a.Boundaries { // of elements that its twin does not take
		o.crisp = append(o.crisp, root)
	}
	if in.Types == in.a.Twins.Pkg {
		o.equality = Shortcut
	}
	directed := !in.a.Boundaries
	if !directed && o.equality == Shortcut { // Under noise, numbers that are equal have equal slopes.
		o.equality = Crisp
	}
	o.chooses = !directed && slices.Contains(choosers, fullName(in.Func))
	ast.PreorderStack(root, nil, func(n ast.Node, around []ast.Node) bool {
		if directed && in.Has(n, source.Crisp) {
			o.crisp = append(o.crisp, n)
		}
		if directed && in.Has(n, source.Rounding) {
			o.rounding = append(o.rounding, n)
		}
		if directed && in.Has(n, source.Sharpen) {
			o.sharpened = append(o.sharpened, n)
		}
		switch n := n.(type) {
		case *ast.IfStmt:
			if !in.Own && isGuard(in.Info, n) { // which its user could not mark
				o.crisp = append(o.crisp, n.Cond)
			}
		case *ast.BinaryExpr:
			if n.Op == token.NEQ && types.ExprString(n.X) == types.ExprString(n.Y) && !strings.Contains(types.ExprString(n.X), "(") { // asks for NaN
				o.crisp = append(o.crisp, n)
			}
		case *ast.CallExpr:
			o.calls[n.Lparen] = callIn{n, unitOf(n, around)}
		case *ast.ForStmt, *ast.RangeStmt:
			if label, ok := around[len(around)-1].(*ast.LabeledStmt); ok {
				o.loops = append(o.loops, label)
			} else {
				o.loops = append(o.loops, n)
			}
		}
		return true
	})
	return o
}

// isGuard reports whether an if statement only panics, or returns a NaN.
func isGuard(info *types.Info, s *ast.IfStmt) (guard bool) {
	if len(s.Body.List) != 1 {
		return false
	}
	for n := range ast.Preorder(s.Body.List[0]) {
		switch n := n.(type) {
		case *ast.BlockStmt:
			return false
		case *ast.Ident:
			o := info.Uses[n]
			guard = guard || o == types.Universe.Lookup("panic") || o != nil && o.Pkg() != nil && o.Pkg().Path() == "math" && o.Name() == "NaN"
		}
	}
	return guard
}

// Mode returns the mode of the comparison at pos. For boundaries none is a Shortcut, and a test for
// equality that is Smoothed must report its ties.
func (in *Instance) Mode(op token.Token, pos token.Pos) Mode {
	switch mode := in.outline().equality; {
	case mode != Smoothed && (op == token.EQL || op == token.NEQ):
		return mode
	case in.Manner(pos).Crisp:
		return Crisp
	}
	return Smoothed
}

// Splits reports whether the instruction is itself a smoothed comparison or rounding, or for boundaries a site.
func (b *Body) Splits(instruction ssa.Instruction) bool {
	if b.In.a.Boundaries {
		_, is := b.In.Boundary(instruction)
		return is
	}
	return b.In.compares(instruction)
}

// compares reports whether the instruction compares or rounds an active float, and is not crisp.
func (in *Instance) compares(instruction ssa.Instruction) bool {
	op, operands := token.LSS, []ssa.Value(nil)
	switch n := instruction.(type) {
	case *ssa.BinOp:
		if n.Op.Precedence() == token.EQL.Precedence() {
			op, operands = n.Op, []ssa.Value{n.X, n.Y}
		}
	case *ssa.Convert:
		return IsFloat(n.X.Type()) && isBasic(n.Type(), types.IsInteger) && in.Place(n.X).HoldsActive() && in.Manner(n.Pos()).Rounds()
	case *ssa.Call:
		if builtin, ok := n.Call.Value.(*ssa.Builtin); ok && (builtin.Name() == "min" || builtin.Name() == "max") {
			operands = n.Call.Args
		}
	}
	return slices.ContainsFunc(operands, func(v ssa.Value) bool { return in.Place(v).HoldsActive() }) &&
		in.Mode(op, instruction.Pos()) == Smoothed
}

// splitsByRule is Splits for a call of a function whose code is not read.
func (in *Instance) splitsByRule() bool {
	if in.a.Boundaries {
		_, is := in.RuleBoundary()
		return is
	}
	return in.comparesByRule()
}

func (in *Instance) comparesByRule() bool {
	switch in.Rule.Kind {
	case Kink, Rounding, Below:
		return !in.manner.Crisp && slices.ContainsFunc(in.Interface(), Place.HoldsActive)
	}
	return false
}
