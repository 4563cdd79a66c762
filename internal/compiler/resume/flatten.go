package resume

import (
	"maps"
	"slices"
	"strconv"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

// maxSteps bounds the code after inlining, and so the time to compile it.
const maxSteps = 8000

var itoa = strconv.Itoa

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
	// These are for boundaries: the instruction being written, and where that lies.
	current ssa.Instruction
	nest    nest
	nests   map[*ssa.BasicBlock]nest
	parts   map[*analysis.Region]*part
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
	f.at.steps = append(f.at.steps, step{text: v.text, uses: v.uses, defs: defs, loop: f.nest.loop})
	return &f.at.steps[len(f.at.steps)-1]
}

// fail ends the path, for the generic translation to say why.
func (f *frame) fail() {
	f.emit(nil, `§("")`, literal(f.Universal("panic")))
	f.start(new(block))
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
	g.at, g.known, g.nest = f.at, f.known, f.nest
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
		if !f.dialect.reach(f, instruction) {
			return
		} else if !ir.Mark(instruction).IsValid() {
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
	for l := f.nest.loop; l != nil && !f.nests[to].loop.within(l); l = l.outer {
		f.emit(nil, "").mark = departure{l}
	}
	if l := f.nests[to].loop; l != nil && l.header == to && !f.nest.loop.within(l) {
		f.emit(nil, "").mark = entry{l}
	}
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
