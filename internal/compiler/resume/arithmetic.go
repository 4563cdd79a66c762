package resume

import (
	"fmt"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"golang.org/x/tools/go/ssa"
)

// node is part of an expression in numbers. The whole expression is
// differentiated here, so only its operands reach the tape.
type node struct {
	op string // a method or function; "" for an operand, "Const" for a float64
	in []*node
	of value // the operand or float64
}

func leaf(v value) *node {
	if v.node != nil {
		return v.node
	}
	return &node{of: v}
}

func active(p place) place { return place{Type: p.Type, Node: analysis.Number} }

// number returns v as an active number.
func (f *frame) number(v value) value {
	switch {
	case v.Retyped():
		return v
	case v.operand().Active():
		return f.pure(active(v.place), "§", v.with(f.Number(v.operand()), v.place))
	}
	bare := f.bare(v)
	v = v.with(f.Number(bare.operand()), active(v.place))
	v.node = &node{op: "Const", of: bare}
	return v
}

// bare returns a number as a float64.
func (f *frame) bare(v value) value {
	return v.with(f.Bare(v.operand()), place{Type: types.Typ[types.Float64]})
}

func (f *frame) tree(op string, args []value) *node {
	tree := &node{op: op}
	for _, arg := range args {
		tree.in = append(tree.in, leaf(f.number(arg)))
	}
	return tree
}

// putOff is the text of arithmetic that is yet to be written.
const putOff = "_"

// arithmetic puts off an operation whose result only feeds one other.
func (f *frame) arithmetic(n interface {
	ssa.Value
	ssa.Instruction
}, op string, args ...value) value {
	tree := f.tree(op, args)
	if spell.IsSingle(n.Type()) {
		tree = &node{op: "Single", in: []*node{tree}}
	}
	if users := slices.Compact(ir.Users(n)); len(users) == 1 && users[0].Block() == n.Block() && f.isArithmetic(users[0]) {
		return value{text: putOff, node: tree, place: active(f.In.Place(n))}
	}
	return f.write(f.In.Place(n), tree)
}

func (f *frame) isArithmetic(instruction ssa.Instruction) bool {
	switch n := instruction.(type) {
	case *ssa.BinOp:
		return n.Op.Precedence() != token.EQL.Precedence()
	case *ssa.UnOp:
		return true
	case *ssa.Call:
		site := f.In.Site(n)
		return site != nil && site.Callee != nil && site.Callee.Rule.Kind == analysis.Elementary
	}
	return false
}

// statement is an expression being written out.
type statement struct {
	*frame
	lines    []string
	uses     []*variable
	order    []*node // operations, each after its operands
	values   map[*node]string
	partials map[*node][]string // of an operation in its operands; "" for a constant
	operands []string
}

func (s *statement) let(format string, args ...any) string {
	name := s.numbered("f", len(s.lines))
	s.lines = append(s.lines, name+" := "+fmt.Sprintf(format, args...))
	return name
}

// forward computes the value of n, and reports whether it can depend on an input.
func (s *statement) forward(n *node) (value string, varies bool) {
	if v, ok := s.values[n]; ok {
		return v, n.op == "" && !s.Flipping || strings.Join(s.partials[n], "") != ""
	}
	s.uses = append(s.uses, n.of.uses...)
	switch n.op {
	case "":
		s.values[n] = s.Bare(spell.Numeric(n.of.text, types.Typ[types.Float64]))
		return s.values[n], !s.Flipping
	case "Const":
		if s.values[n] = n.of.text; len(n.of.uses) == 0 {
			s.values[n] = s.let("%s", n.of.text)
		}
		return s.values[n], false
	}
	a, wantA := s.forward(n.in[0])
	b, wantB := "0", false
	if len(n.in) > 1 {
		b, wantB = s.forward(n.in[1])
	}
	var partials []string
	switch n.op {
	case "Add":
		value, partials = s.let("%s + %s", a, b), []string{"1", "1"}
	case "Sub":
		value, partials = s.let("%s - %s", a, b), []string{"1", "-1"}
	case "Single":
		value, partials = s.let("float64(float32(%s))", a), []string{"1", ""}
	case "Neg":
		value, partials = s.let("-%s", a), []string{"-1", ""}
	case "Mul": // the conversion rounds, as the generic model does, where a machine could fuse
		value, partials = s.let("float64(%s * %s)", a, b), []string{b, a}
	case "Div":
		value = s.let("%s / %s", a, b)
		if partials = []string{"(1 / " + b + ")", ""}; s.A.Boundaries {
			partials[1] = fmt.Sprintf("(-%s / %s)", value, b)
		} else if wantB {
			partials[1] = fmt.Sprintf("(-%s / %s(%s, %s))", value, s.Runtime("Divisor"), timesBar+a, b)
		}
	default:
		if s.A.Boundaries {
			value, partials = s.elementary(n.op, a, b, wantA, wantB)
			break
		}
		value = s.numbered("f", len(s.lines))
		partials = []string{"_", "_"}
		if wantA {
			partials[0] = value + "a"
		}
		if wantB {
			partials[1] = value + "b"
		}
		s.lines = append(s.lines, fmt.Sprintf("%s, %s, %s := %s(%s, %s, %v, %v)", value, partials[0], partials[1], s.function(n.op), a, b, wantA, wantB))
	}
	for i, wanted := range []bool{wantA, wantB} {
		if !wanted {
			partials[i] = ""
		}
	}
	s.values[n], s.partials[n], s.order = value, partials, append(s.order, n)
	return value, wantA || wantB
}

func (p *program) function(name string) string {
	local := p.Local("fn" + name)
	if line := fmt.Sprintf("%s := %s(%q)", local, p.Runtime("Function"), name); !slices.Contains(p.state, line) {
		p.state = append(p.state, line)
	}
	return local
}

func times(a, b string) string {
	switch {
	case a == "1":
		return b
	case b == "1":
		return a
	case a == "-1" && b == "-1":
		return "1"
	case a == "-1":
		return "(-" + b + ")"
	case b == "-1":
		return "(-" + a + ")"
	}
	return a + "*" + b
}

// timesBar stands in a partial for a factor that is its operation's adjoint within the statement.
// The sweep never sees that adjoint, so a quotient's guard must.
const timesBar = "¤"

// backward returns the partial of root in each of s.operands.
func (s *statement) backward(root *node) map[string][]string {
	inner, outer := map[*node][]string{root: {"1"}}, map[string][]string{}
	for _, n := range slices.Backward(s.order) {
		bar := strings.Join(inner[n], " + ")
		if len(inner[n]) > 1 || strings.Contains(bar, "*") {
			bar = s.let("float64(%s)", bar)
		}
		for i, partial := range s.partials[n] {
			switch partial = strings.Replace(partial, timesBar, strings.TrimPrefix(bar+"*", "1*"), 1); {
			case partial == "":
			case n.in[i].op != "":
				inner[n.in[i]] = append(inner[n.in[i]], times(bar, partial))
			default:
				operand := n.in[i].of.text
				if outer[operand] == nil {
					s.operands = append(s.operands, operand)
				}
				outer[operand] = append(outer[operand], times(bar, partial))
			}
		}
	}
	return outer
}

// write computes a whole expression. An entry of the tape holds two operands, so
// each further one takes another, and a mere shift by a constant takes none.
func (f *frame) write(p place, root *node) value {
	s := &statement{frame: f, values: map[*node]string{}, partials: map[*node][]string{}}
	result, _ := s.forward(root)
	partials := s.backward(root)
	// An accumulator goes last, so that the sweep's chain through it is short.
	accumulates := func(operand string) int {
		if slices.Equal(partials[operand], []string{"1"}) {
			return 1
		}
		return 0
	}
	slices.SortStableFunc(s.operands, func(a, b string) int { return accumulates(a) - accumulates(b) })
	index, slope := "0", "0"
	for i, operand := range s.operands {
		partial := strings.Join(partials[operand], " + ")
		if i == 0 {
			index, slope = operand+".I", partial
		} else {
			index, slope = fmt.Sprintf("%s.Push(%s, %s, %s.I, %s)", f.Local("m"), index, slope, operand, partial), "1"
		}
	}
	if len(s.operands) == 1 && slope != "1" {
		index = fmt.Sprintf("%s.Push(%s, %s, 0, 0)", f.Local("m"), index, slope)
	}
	into := f.newVariable(active(p))
	if !f.Flipping {
		result = fmt.Sprintf("%s{V: %s, I: %s}", f.Runtime("Num"), result, index)
	}
	s.lines = append(s.lines, into.name+" = "+result)
	f.emit([]*variable{into}, "{\n§\n}", value{text: strings.Join(s.lines, "\n"), uses: s.uses})
	if !f.A.Boundaries {
		f.at.spent += len(s.order)
	}
	return into.value()
}
