package resume

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/scalar/elementary"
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

// lift returns a float64 as a constant number.
func (f *frame) lift(c value) value {
	v := combine("("+f.Runtime("Num")+"{V: §})", c)
	v.node = &node{op: "Const", of: c}
	return v
}

func isArithmetic(name string) bool {
	return slices.Contains([]string{"Add", "Sub", "Mul", "Div", "Neg", "AddConst", "MulConst"}, name) || elementary.Named(name) != elem.Func{}
}

// arithmetic puts off an operation whose result only feeds one other.
func (f *frame) arithmetic(n *ssa.Call, name string, args []value) value {
	if !isArithmetic(name) {
		giveUp("it calls num." + name)
	}
	op, constant := strings.CutSuffix(name, "Const")
	if constant {
		args[1] = f.lift(args[1])
	}
	tree := &node{op: op}
	for _, arg := range args {
		tree.in = append(tree.in, leaf(arg))
	}
	users := slices.Compact(slices.Clone(*n.Referrers()))
	if len(users) == 1 && users[0].Block() == n.Block() && isArithmetic(operation(users[0])) {
		return value{node: tree}
	}
	return f.write(n.Type(), tree)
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
		return v, n.op == "" || strings.Join(s.partials[n], "") != ""
	}
	s.uses = append(s.uses, n.of.uses...)
	switch n.op {
	case "":
		s.values[n] = n.of.text + ".V"
		return s.values[n], true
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
	case "Neg":
		value, partials = s.let("-%s", a), []string{"-1", ""}
	case "Mul": // the conversion rounds, as the generic model does, where a machine could fuse
		value, partials = s.let("float64(%s * %s)", a, b), []string{b, a}
	case "Div":
		value = s.let("%s / %s", a, b)
		partials = []string{"(1 / " + b + ")", "(-" + value + " / " + b + ")"}
	default:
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
	local := p.local("fn" + name)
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

// backward returns the partial of root in each of s.operands.
func (s *statement) backward(root *node) map[string][]string {
	inner, outer := map[*node][]string{root: {"1"}}, map[string][]string{}
	for _, n := range slices.Backward(s.order) {
		bar := strings.Join(inner[n], " + ")
		if len(inner[n]) > 1 || strings.Contains(bar, "*") {
			bar = s.let("float64(%s)", bar)
		}
		for i, partial := range s.partials[n] {
			switch {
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
func (f *frame) write(t types.Type, root *node) value {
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
			index, slope = fmt.Sprintf("%s.Push(%s, %s, %s.I, %s)", f.local("m"), index, slope, operand, partial), "1"
		}
	}
	if len(s.operands) == 1 && slope != "1" {
		index = fmt.Sprintf("%s.Push(%s, %s, 0, 0)", f.local("m"), index, slope)
	}
	into := f.newVariable(t)
	s.lines = append(s.lines, fmt.Sprintf("%s = %s{V: %s, I: %s}", into.name, f.Runtime("Num"), result, index))
	f.emit([]*variable{into}, "{\n§\n}", value{text: strings.Join(s.lines, "\n"), uses: s.uses})
	f.at.spent += len(s.order)
	return into.value()
}
