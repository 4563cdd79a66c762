package resume

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

// For boundaries, flattening notes how each loop reads and writes memory. ledger.go draws on that.

// read is an instruction in one inlined call.
type read struct {
	frame       *frame
	instruction ssa.Instruction
	// handed are the arguments of a function that is known by a rule.
	handed []value
}

func (f *frame) noteRead(instruction ssa.Instruction, handed ...value) {
	if l := f.nest.loop; l != nil {
		l.reads = append(l.reads, read{f, instruction, slices.Clone(handed)})
	}
}

func (r read) mayRead(m analysis.Memory) bool {
	effects := r.frame.In.EffectsOf(r.instruction)
	return effects.MayRead(m) || slices.ContainsFunc(r.handed, func(v value) bool { return v.Beyond().Overlaps(m) })
}

// put is a store of a value at an address, or an append of it.
type put struct {
	address, value string
	content        place
	frame          *frame
	// load is set for an addition. It gets what was at the address, which only goes into the value, as a term.
	load ssa.Instruction
	// list is set for list = append(list, value). arena is where that grows.
	list  *ssa.Alloc
	arena string
}

// noteAddition follows a store.
func (f *frame) noteAddition(n *ssa.Store) {
	address := f.get(n.Addr)
	if !f.A.Boundaries || address.cell != nil || address.fields != nil {
		return
	}
	if basic, ok := n.Val.Type().Underlying().(*types.Basic); ok && (basic.Kind() == types.Float64 || basic.Info()&types.IsInteger != 0 && basic.Kind() != types.Uintptr) {
		p := f.at.steps[len(f.at.steps)-1].put
		p.frame, p.load = f, f.term(n.Val, n)
	}
}

// term returns the load, if v is what lies where a store goes plus other terms, and nothing else uses any of that.
func (f *frame) term(v ssa.Value, store *ssa.Store) ssa.Instruction {
	if n, ok := v.(ssa.Instruction); !ok || n.Block() != store.Block() || len(ir.Users(v)) != 1 {
		return nil
	}
	switch n := v.(type) {
	case *ssa.UnOp:
		// Within a block, a variable of the generated code that stands for an SSA value is set only once.
		all := n.Block().Instrs
		between := all[slices.Index[[]ssa.Instruction, ssa.Instruction](all, n):slices.Index[[]ssa.Instruction, ssa.Instruction](all, store)]
		if effects := f.In.EffectsOf(between...); n.Op == token.MUL && f.get(n.X).text == f.get(store.Addr).text && !effects.Changes() {
			return n
		}
	case *ssa.BinOp:
		if load := f.term(n.X, store); load != nil && (n.Op == token.ADD || n.Op == token.SUB) {
			return load
		} else if n.Op == token.ADD {
			return f.term(n.Y, store)
		}
	}
	return nil
}

// noteAppend follows the step that appends one element.
func (f *frame) noteAppend(element value, content place) {
	if list := extended(f.current); list != nil {
		f.at.steps[len(f.at.steps)-1].put = &put{value: element.text, content: content, frame: f, list: list, arena: f.arena(content).text}
	}
}

// extended returns the variable list, if the instruction is the call in list = append(list, one).
func extended(instruction ssa.Instruction) *ssa.Alloc {
	call, ok := instruction.(*ssa.Call)
	if !ok {
		return nil
	} else if builtin, ok := call.Call.Value.(*ssa.Builtin); !ok || builtin.Name() != "append" || len(ir.Users(call)) != 1 {
		return nil
	}
	load, loaded := call.Call.Args[0].(*ssa.UnOp)
	store, stored := ir.Users(call)[0].(*ssa.Store)
	if !loaded || !stored || load.X != store.Addr || len(ir.Users(load)) != 1 {
		return nil
	}
	list, _ := load.X.(*ssa.Alloc)
	return list
}
