package resume

import (
	"go/token"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Code for boundaries spends once in each turn of a loop, at its head, about as much as a turn takes without its inner loops.

// loop is one in an inlined call. The outermost has no header, and stands for the whole run.
type loop struct {
	outer  *loop
	frame  *frame
	header *ssa.BasicBlock
	blocks map[*ssa.BasicBlock]bool
	// latches are the blocks that lead back to the header.
	latches []*ssa.BasicBlock
	part    *part // that it lies in
	cost    float64
	nests   bool // another loop
	// reads and made are what it reads and what it takes from an arena, without its inner loops.
	reads []read
	made  []place
}

// head marks the first step of each turn, entry the last before the first turn, and departure a way out.
type (
	head      struct{ *loop }
	entry     struct{ *loop }
	departure struct{ *loop }
)

// nest says where some code lies: in which loop, and in what share of its turns it is guessed to run.
type nest struct {
	loop  *loop
	share float64
}

func (l *loop) steps() int { return int(l.cost) + 1 }

func (l *loop) within(outer *loop) bool {
	for l != nil && l != outer {
		l = l.outer
	}
	return l != nil
}

// findLoops returns a function's loops, outer ones first. Every cycle has an edge that leads back in a
// depth-first search, and so has a header, even if it is made of gotos.
func findLoops(f *frame) (loops []*loop) {
	open, latches := map[*ssa.BasicBlock]bool{}, map[*ssa.BasicBlock][]*ssa.BasicBlock{}
	var visit func(b *ssa.BasicBlock)
	visit = func(b *ssa.BasicBlock) {
		open[b] = true
		for _, next := range b.Succs {
			if isOpen, seen := open[next]; isOpen {
				latches[next] = append(latches[next], b)
			} else if !seen {
				visit(next)
			}
		}
		if open[b] = false; latches[b] == nil {
			return
		}
		l := &loop{frame: f, header: b, blocks: map[*ssa.BasicBlock]bool{b: true}, latches: latches[b]}
		for queue := slices.Clone(l.latches); len(queue) > 0; queue = queue[1:] {
			if !l.blocks[queue[0]] {
				l.blocks[queue[0]], queue = true, append(queue, queue[0].Preds...)
			}
		}
		loops = append(loops, l)
	}
	visit(f.Func.Blocks[0])
	slices.Reverse(loops)
	return loops
}

// findNests says where each of the frame's blocks lies. One that not every turn or call runs counts for a half.
func (f *frame) findNests() {
	share := func(b *ssa.BasicBlock, ends []*ssa.BasicBlock) float64 {
		if slices.ContainsFunc(ends, func(end *ssa.BasicBlock) bool { return !b.Dominates(end) }) {
			return 0.5
		}
		return 1
	}
	returns := slices.DeleteFunc(slices.Clone(f.Func.Blocks), func(b *ssa.BasicBlock) bool {
		_, ok := b.Instrs[len(b.Instrs)-1].(*ssa.Return)
		return !ok
	})
	f.nests = map[*ssa.BasicBlock]nest{}
	for _, b := range f.Func.Blocks {
		f.nests[b] = nest{f.nest.loop, f.nest.share * share(b, returns)}
	}
	for _, l := range findLoops(f) {
		l.outer = f.nests[l.header].loop
		l.outer.nests = true
		for b := range l.blocks {
			f.nests[b] = nest{l, share(b, l.latches)}
		}
	}
}

// account adds an instruction's cost to its loop, and marks the loop's head if it is the first there.
func (f *frame) account(instruction ssa.Instruction) {
	b := instruction.Block()
	if f.nest.loop == nil {
		f.nest = nest{new(loop), 1}
		f.emit(nil, "").mark = head{f.nest.loop}
	}
	if f.nests == nil {
		f.findNests()
	}
	if f.nest = f.nests[b]; instruction == b.Instrs[0] && f.nest.loop.header == b {
		f.nest.loop.part = f.around(b.Instrs[slices.IndexFunc(b.Instrs, func(i ssa.Instruction) bool { _, ref := i.(*ssa.DebugRef); return !ref })])
		f.emit(nil, "").mark = head{f.nest.loop}
	}
	f.nest.loop.cost += f.nest.share * f.cost(instruction)
	if call, ok := instruction.(*ssa.Call); !ok || f.In.Site(call) == nil { // What is inlined reads for itself.
		f.noteRead(instruction)
	}
}

// cost guesses an instruction's time in plain code, in that of a cheap operation. What is inlined counts for itself.
func (f *frame) cost(instruction ssa.Instruction) float64 {
	switch n := instruction.(type) {
	case *ssa.BinOp:
		if n.Op == token.QUO || n.Op == token.REM {
			return 3
		}
		return 1
	case *ssa.IndexAddr, *ssa.TypeAssert:
		return 1
	case *ssa.MakeSlice, *ssa.MakeInterface, *ssa.Lookup, *ssa.MapUpdate:
		return 20
	case *ssa.Call:
		switch site := f.In.Site(n); {
		case ir.Mark(n).IsValid():
		case site == nil || site.Callee == nil:
			return 2
		case site.Callee.Rule.Kind == analysis.Elementary && site.Callee.Rule.Name == "Sqrt":
			return 4
		case site.Callee.Rule.Kind == analysis.Elementary:
			return 30
		case site.Callee.Rule.Kind == analysis.Code && !site.Callee.Translated:
			return 20
		default:
			return 2
		}
	}
	return 0
}
