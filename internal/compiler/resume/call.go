package resume

import (
	"fmt"
	"go/types"
	"path/filepath"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// isNumber reports whether t is the type parameter of translated code.
func isNumber(t types.Type) bool {
	_, ok := types.Unalias(t).(*types.TypeParam)
	return ok
}

// operation returns the name of the method of a number, or the function of
// package num, that an instruction calls.
func operation(instruction ssa.Instruction) string {
	n, ok := instruction.(*ssa.Call)
	if !ok {
		return ""
	}
	if n.Call.IsInvoke() && isNumber(n.Call.Value.Type()) {
		return n.Call.Method.Name()
	}
	if callee := n.Call.StaticCallee(); callee != nil && callee.Object() != nil && callee.Object().Pkg().Path() == source.Library+"/num" {
		return callee.Object().Name()
	}
	return ""
}

func (f *frame) callValue(n *ssa.Call) value {
	args := f.all(n.Call.Args)
	if name := operation(n); name != "" {
		if n.Call.IsInvoke() {
			args = append([]value{f.get(n.Call.Value)}, args...)
		}
		return f.operate(n, name, args)
	}
	if b, ok := n.Call.Value.(*ssa.Builtin); ok {
		return f.builtin(n, b.Name(), args)
	}
	callee := f.get(n.Call.Value)
	if n.Call.IsInvoke() || callee.fn == nil {
		giveUp("it calls a function that is picked at run time")
	}
	body := callee.fn
	if body.Origin() != nil && body.Parent() == nil {
		body = body.Origin()
	}
	if fn, ok := body.Object().(*types.Func); ok {
		switch fn.FullName() {
		case source.Library + "/genrt.Anchor":
			return f.lift(literal("0.0"))
		case source.Library + "/genrt.Separate":
			return f.separate(n, args)
		}
	}
	if body.Blocks == nil {
		return f.opaque(n, callee.fn, args)
	}
	for i, arg := range args { // as runtime does
		if len(arg.uses) == 0 && arg.fn == nil && arg.node == nil {
			args[i] = f.pure(n.Call.Args[i].Type(), "§", arg)
		}
	}
	results := f.call(body, args, callee.bindings, n.Call.Signature().Results())
	if len(results) == 1 {
		return results[0]
	}
	return value{tuple: results}
}

func (f *frame) operate(n *ssa.Call, name string, args []value) value {
	a, b := args[0], args[len(args)-1]
	switch name {
	case "Const":
		return f.lift(a)
	case "Float64":
		return f.pure(n.Type(), "§.V", a)
	case "Less":
		return f.compare(n, walk.Less, a, b)
	case "LessEq":
		return f.compare(n, walk.LessEq, a, b)
	case "Greater":
		return f.compare(n, walk.Less, b, a)
	case "GreaterEq":
		return f.compare(n, walk.LessEq, b, a)
	case "Equal":
		return f.compare(n, walk.Equal, a, b)
	case "Min":
		return f.pick(n, combine("§ || §.V != §.V", f.compare(n, walk.Less, b, a), b, b), func() value { return b }, func() value { return a })
	case "Max":
		return f.pick(n, combine("§ || §.V != §.V", f.compare(n, walk.Less, a, b), b, b), func() value { return b }, func() value { return a })
	case "Abs":
		zero := f.lift(literal("0.0"))
		return f.pick(n, f.compare(n, walk.Less, a, zero),
			func() value { return f.write(n.Type(), &node{op: "Neg", in: []*node{leaf(a)}}) },
			func() value { return f.write(n.Type(), &node{op: "Add", in: []*node{leaf(a), leaf(zero)}}) })
	}
	return f.arithmetic(n, name, args)
}

// compare ends the current block with a site.
func (f *frame) compare(n *ssa.Call, op walk.Op, a, b value) value {
	answer := f.newVariable(types.Typ[types.Bool])
	s := f.emit([]*variable{answer}, fmt.Sprintf("%s.Compare(%d, §, §, %d)", f.local("m"), op, len(f.sites)), a, b)
	at := f.fn.Prog.Fset.Position(n.Pos())
	f.at.split = &site{call: s.text, answer: answer, where: fmt.Sprintf("%q:%d", filepath.Base(at.Filename), at.Line)}
	s.text, f.sites = "", append(f.sites, f.at)
	f.jump(new(block))
	f.start(f.at.next[0])
	return answer.value()
}

// pick returns the first side if test holds, and otherwise the second.
func (f *frame) pick(n *ssa.Call, test value, sides ...func() value) value {
	r, after := f.newVariable(n.Type()), new(block)
	f.branch(test, func(i int) {
		f.copyTo([]*variable{r}, []value{sides[i]()})
		f.jump(after)
	})
	f.start(after)
	return r.value()
}
