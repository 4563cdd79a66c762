package resume

import (
	"fmt"
	"go/constant"
	"go/types"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"
)

// maxSteps bounds the code after inlining, and so the time to compile it.
const maxSteps = 4000

var itoa = strconv.Itoa

// value is what stands for an SSA value in the generated code.
type value struct {
	text string
	uses []*variable
	// A value may instead be a function that is known here, several values,
	// arithmetic that is yet to be written, or the address of what never changes.
	cell     *value
	fn       *ssa.Function
	bindings []value
	tuple    []value
	node     *node
}

func (v *variable) value() value { return value{text: v.name, uses: []*variable{v}} }

// frame is one inlined call.
type frame struct {
	*program
	fn     *ssa.Function
	caller *frame
	values map[ssa.Value]value
	starts map[*ssa.BasicBlock]*block
	at     *block
	known  map[string]value // the pure steps since the last store or label
	// leave ends the current block with the function's results.
	leave func(f *frame, results []value)
}

// start makes b the current block.
func (f *frame) start(b *block) {
	b.scope = f.scope
	f.blocks, f.at, f.known = append(f.blocks, b), b, map[string]value{}
}

func (f *frame) jump(to *block) { f.at.next = []*block{to} }

// emit adds a step whose text is format with the values filled in.
func (f *frame) emit(defs []*variable, format string, values ...value) *step {
	if f.steps++; f.steps > maxSteps {
		giveUp("it is too large once its helpers are inlined")
	}
	v := combine(format, values...)
	f.at.steps = append(f.at.steps, step{text: v.text, uses: v.uses, defs: defs})
	return &f.at.steps[len(f.at.steps)-1]
}

// combine fills in each § of format with the next value.
func combine(format string, values ...value) (r value) {
	parts := strings.Split(format, "§")
	for i, v := range values {
		if v.fn != nil {
			giveUp("it keeps a function value, or picks one at run time")
		}
		r.text, r.uses = r.text+parts[i]+v.text, append(r.uses, v.uses...)
	}
	r.text += parts[len(values)]
	return r
}

func literal(text string) value { return value{text: text} }

func list(values []value) value {
	return combine(strings.TrimSuffix(strings.Repeat("§, ", len(values)), ", "), values...)
}

// assign gives a value of type t to a new variable.
func (f *frame) assign(t types.Type, v value) value {
	into := f.newVariable(t)
	f.emit([]*variable{into}, into.name+" = §", v)
	return into.value()
}

// pure is assign for an expression that gives the same until the next store.
func (f *frame) pure(t types.Type, format string, values ...value) value {
	v := combine(format, values...)
	key := f.Type(t) + " " + v.text
	if _, ok := f.known[key]; !ok {
		f.known[key] = f.assign(t, v)
	}
	return f.known[key]
}

func (f *frame) copyTo(variables []*variable, values []value) {
	var left, right []value
	var defs []*variable
	for i, v := range variables {
		if values[i].text != v.name {
			defs, left, right = append(defs, v), append(left, literal(v.name)), append(right, values[i])
		}
	}
	if defs != nil {
		f.emit(defs, "§ = §", list(left), list(right))
	}
}

func (f *frame) get(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Const:
		return f.constant(v)
	case *ssa.Function:
		return value{fn: v}
	case *ssa.Global:
		return literal("(&" + f.Qualify(v.Object()) + ")")
	case *ssa.Phi:
		if _, ok := f.values[v]; !ok {
			f.values[v] = f.newVariable(v.Type()).value()
		}
	}
	return f.values[v]
}

func (f *frame) all(values []ssa.Value) (r []value) {
	for _, v := range values {
		r = append(r, f.get(v))
	}
	return r
}

// runtime keeps the compiler from folding a constant, which it would do with
// other rules than those of the variable that it was in the source.
func (f *frame) runtime(v ssa.Value) value {
	if _, ok := v.(*ssa.Const); ok && !isNumber(v.Type()) {
		return f.pure(types.Default(v.Type()), "§", f.get(v))
	}
	return f.get(v)
}

func (f *frame) constant(c *ssa.Const) value {
	t := types.Default(c.Type())
	basic, _ := t.Underlying().(*types.Basic)
	switch {
	case isNumber(t):
		return f.lift(literal("0.0"))
	case c.Value == nil && (basic == nil || basic.Kind() == types.UnsafePointer):
		switch t.Underlying().(type) {
		case *types.Struct, *types.Array:
			return literal("(" + f.Type(t) + "{})")
		}
		return literal("(" + f.Type(t) + ")(nil)")
	case c.Value == nil:
		return literal("nil")
	}
	text := c.Value.ExactString()
	if basic.Info()&types.IsFloat != 0 {
		if text = strconv.FormatFloat(c.Float64(), 'g', -1, 64); !strings.ContainsAny(text, ".e") {
			text += ".0"
		}
	} else if c.Value.Kind() == constant.Complex {
		text = fmt.Sprint(c.Complex128())
	}
	if natural := slices.Contains([]types.Type{types.Typ[types.Int], types.Typ[types.Float64], types.Typ[types.Bool]}, t); natural && text[0] != '-' {
		return literal(text)
	}
	return literal(f.Type(t) + "(" + text + ")")
}

// inline writes out a call of fn, and calls leave at each return.
func (f *frame) inline(fn *ssa.Function, args, bindings []value, leave func(*frame, []value)) {
	for outer := f; outer != nil; outer = outer.caller {
		if outer.fn == fn {
			giveUp("it is recursive")
		}
	}
	g := &frame{program: f.program, fn: fn, caller: f, values: map[ssa.Value]value{}, starts: map[*ssa.BasicBlock]*block{}, leave: leave}
	for i, p := range fn.Params {
		g.values[p] = args[i]
	}
	for i, v := range fn.FreeVars {
		g.values[v] = bindings[i]
	}
	for _, b := range fn.Blocks {
		g.starts[b] = new(block)
	}
	for i, b := range fn.DomPreorder() {
		if g.at, g.known = f.at, f.known; i > 0 {
			g.start(g.starts[b])
		}
		if _, panics := b.Instrs[len(b.Instrs)-1].(*ssa.Panic); panics {
			g.emit(nil, `panic("")`)
			continue
		}
		for _, instruction := range b.Instrs {
			g.instruction(instruction)
		}
	}
}

// call inlines fn, and returns its results.
func (f *frame) call(fn *ssa.Function, args, bindings []value, results *types.Tuple) (r []value) {
	if len(fn.Blocks) == 1 {
		var end *frame
		f.inline(fn, args, bindings, func(g *frame, values []value) { end, r = g, values })
		if end == nil {
			giveUp("it calls a function that never returns")
		}
		f.at, f.known = end.at, end.known
		return r
	}
	var variables []*variable
	for v := range results.Variables() {
		variables = append(variables, f.newVariable(v.Type()))
		r = append(r, variables[len(variables)-1].value())
	}
	after := new(block)
	f.inline(fn, args, bindings, func(g *frame, values []value) {
		g.copyTo(variables, values)
		g.jump(after)
	})
	f.start(after)
	return r
}

// follow ends the current block with the edge from b to its successor i.
func (f *frame) follow(b *ssa.BasicBlock, i int) {
	to := b.Succs[i]
	var phis []*variable
	var values []value
	for _, instruction := range to.Instrs {
		if phi, ok := instruction.(*ssa.Phi); ok {
			phis, values = append(phis, f.get(phi).uses[0]), append(values, f.get(phi.Edges[slices.Index(to.Preds, b)]))
		}
	}
	f.copyTo(phis, values)
	f.jump(f.starts[to])
}

// branch ends the current block with a test, and has side fill in each edge,
// that of true first.
func (f *frame) branch(test value, side func(i int)) {
	f.emit(nil, "§", test).text = ""
	from := f.at
	from.test, from.next = test.text, []*block{{}, {}}
	for i, b := range from.next {
		f.start(b)
		side(i)
	}
}
