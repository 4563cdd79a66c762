package resume

import (
	"go/types"
	"maps"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// maxSteps bounds the code after inlining, and so the time to compile it.
const maxSteps = 8000

var itoa = strconv.Itoa

// value is what stands for an SSA value in the generated code.
type value struct {
	text string
	uses []*variable
	place
	// A value may instead be a function that is known here, several values, arithmetic that
	// is yet to be written, or the address of a variable that needs no memory.
	code     *analysis.Body
	bindings []value
	tuple    []value
	node     *node
	cell     *cell
}

func (v *variable) value() value { return value{text: v.name, uses: []*variable{v}, place: v.place} }

func (v value) operand() spell.Operand {
	if v.code != nil {
		giveUp("it keeps a function value, or picks one at run time")
	}
	return spell.Operand{Text: v.text, Place: v.place}
}

// with returns another expression in the same variables.
func (v value) with(text string, p place) value { return value{text: text, uses: v.uses, place: p} }

// frame is one inlined call.
type frame struct {
	*program
	*analysis.Body
	caller *frame
	values map[ssa.Value]value
	starts map[*ssa.BasicBlock]*block
	todo   []*ssa.BasicBlock
	at     *block
	known  map[string]value // the pure steps since the last store or label
	// leave ends the current block with the function's results, or at the end of the region.
	leave  func(f *frame, results []value)
	region *analysis.Region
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

// fail ends the path, for the generic translation to say why.
func (f *frame) fail() {
	f.emit(nil, `§("")`, literal(f.Universal("panic")))
	f.start(new(block))
}

// combine fills in each § of format with the next value.
func combine(format string, values ...value) (r value) {
	parts := strings.Split(format, "§")
	for i, v := range values {
		r.text, r.uses = r.text+parts[i]+v.operand().Text, append(r.uses, v.uses...)
	}
	r.text += parts[len(values)]
	return r
}

func literal(text string) value { return value{text: text} }

func list(values []value) value {
	return combine(strings.TrimSuffix(strings.Repeat("§, ", len(values)), ", "), values...)
}

// assign gives a value to a new variable.
func (f *frame) assign(p place, v value) value {
	into := f.newVariable(p)
	f.emit([]*variable{into}, into.name+" = §", v)
	return into.value()
}

// pure is assign for an expression that gives the same until the next store.
func (f *frame) pure(p place, format string, values ...value) value {
	v := combine(format, values...)
	key := f.Type(p) + " " + v.text
	if _, ok := f.known[key]; !ok {
		f.known[key] = f.assign(p, v)
	}
	return f.known[key].with(f.known[key].text, p)
}

func (f *frame) copyTo(variables []*variable, values []value) {
	var left, right []value
	for i, v := range variables {
		left, right = append(left, literal(v.name)), append(right, f.as(values[i], v.place))
	}
	if variables != nil {
		f.emit(variables, "§ = §", list(left), list(right))
	}
}

// as returns v in the representation of a place that it flows to.
func (f *frame) as(v value, to place) value {
	if v.code != nil {
		return v
	}
	if _, basic := to.Type.Underlying().(*types.Basic); basic && to.Retyped() {
		v = f.number(v)
	} else if text := f.Convert(v.operand(), to); text != v.text {
		return f.assign(to, v.with(text, to))
	}
	v.place = to
	return v
}

func (f *frame) get(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Const:
		return f.constant(v)
	case *ssa.Function:
		return value{code: f.In.Made(v), place: f.In.Place(v)}
	case *ssa.Global:
		return value{text: "(&" + f.Global(v.Object().(*types.Var)) + ")", place: place{Type: v.Type(), Node: f.A.Outside}}
	case *ssa.Phi:
		if _, ok := f.values[v]; !ok {
			f.values[v] = f.newVariable(f.In.Place(v)).value()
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
func (f *frame) runtime(v value) value {
	if len(v.uses) == 0 && v.code == nil && v.node == nil {
		return f.pure(v.place, "§", v)
	}
	return v
}

func (f *frame) constant(c *ssa.Const) value {
	v := value{place: f.In.Place(c)}
	v.Type = types.Default(c.Type())
	switch basic, _ := v.Type.Underlying().(*types.Basic); {
	case c.Value != nil:
		v.text, v.Node = f.Constant(c.Value, v.Type), nil
	case analysis.IsAggregate(v.Type):
		v.text = "(" + f.Type(v.place) + "{})"
	case basic != nil && basic.Kind() == types.UntypedNil:
		v.text = "nil"
	default:
		v.text = "(" + f.Type(v.place) + ")(nil)"
	}
	return v
}

// inline writes out a call of b, and calls leave at each return.
func (f *frame) inline(b *analysis.Body, args, bindings []value, leave func(*frame, []value)) {
	for outer := f; outer != nil; outer = outer.caller {
		if outer.Body != nil && outer.Func == b.Func && (outer.Body == b || b.Func.Parent() == nil) {
			giveUp("it is recursive")
		}
	}
	if b.In.Deflates() || b.In.Partial() {
		giveUp("it reaches " + b.Func.String() + ", which is translated only in part")
	}
	if b.Overtaken {
		giveUp("one of its statements reads a variable that a later call in it changes")
	}
	g := &frame{program: f.program, Body: b, caller: f, values: map[ssa.Value]value{}, starts: map[*ssa.BasicBlock]*block{}, leave: leave}
	for i, p := range b.Func.Params {
		g.values[p] = f.as(args[i], b.In.Place(p))
	}
	for i, v := range b.Func.FreeVars {
		if g.values[v] = bindings[i]; b.Func.Parent() == nil {
			g.values[v] = f.as(bindings[i], b.In.Place(v))
		}
	}
	g.at, g.known = f.at, f.known
	g.walk(b.Func.Blocks[0], 0)
}

// within returns a frame for a run of one of f's regions.
func (f *frame) within(r *analysis.Region, leave func(*frame, []value)) *frame {
	g := *f
	g.values, g.starts, g.todo, g.region, g.leave = maps.Clone(f.values), map[*ssa.BasicBlock]*block{}, nil, r, leave
	return &g
}

// walk writes out a block from the given instruction on, and then all that follows it. A block
// comes after one that leads to it, and so after those that compute its operands.
func (f *frame) walk(b *ssa.BasicBlock, from int) {
	for f.rest(b, from); len(f.todo) > 0; {
		next := slices.MinFunc(f.todo, func(a, b *ssa.BasicBlock) int { return a.Index - b.Index })
		f.todo = slices.DeleteFunc(f.todo, func(b *ssa.BasicBlock) bool { return b == next })
		f.start(f.starts[next])
		f.rest(next, 0)
	}
}

func (f *frame) rest(b *ssa.BasicBlock, from int) {
	if _, panics := b.Instrs[len(b.Instrs)-1].(*ssa.Panic); panics || !f.In.Reached(b) {
		f.fail()
		return
	}
	for _, instruction := range b.Instrs[from:] {
		i := slices.IndexFunc(f.In.Regions, func(r *analysis.Region) bool { return r.Start == instruction })
		switch {
		case f.region != nil && slices.Contains(f.region.Ends, instruction):
			f.leave(f, nil)
			return
		case i >= 0:
			f.separate(f.In.Regions[i])
			f.rest(following(f.In.Regions[i].Ends[0]))
			return
		case !ir.Mark(instruction).IsValid():
			f.instruction(instruction)
		}
	}
}

func following(instruction ssa.Instruction) (*ssa.BasicBlock, int) {
	return instruction.Block(), slices.Index(instruction.Block().Instrs, instruction) + 1
}

// call inlines b, and returns its results.
func (f *frame) call(b *analysis.Body, args, bindings []value) (r []value) {
	returns := 0
	for _, block := range b.Func.Blocks {
		if _, ok := block.Instrs[len(block.Instrs)-1].(*ssa.Return); ok {
			returns++
		}
	}
	var variables []*variable
	for _, p := range b.Interface()[len(b.Params):] {
		variables = append(variables, f.newVariable(p))
		r = append(r, variables[len(variables)-1].value())
	}
	after := new(block)
	f.inline(b, args, bindings, func(g *frame, values []value) {
		if returns == 1 { // so that a function value stays known
			r = values
		} else {
			g.copyTo(variables, values)
		}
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
	if f.copyTo(phis, values); f.starts[to] == nil {
		f.starts[to], f.todo = new(block), append(f.todo, to)
	}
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
