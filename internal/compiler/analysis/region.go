package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Region is a run of statements in a loop's body that is smoothed by itself. That is exact
// if all it leaves behind is numbers that reach the result linearly, since the mean of a sum
// is the sum of the means.
type Region struct {
	// BlockStmt is made up, to hold the statements.
	*ast.BlockStmt
	// Sums are the variables that it adds to. Copies are those that it sets, and that
	// nothing reads afterwards. Both are addresses.
	Sums, Copies []ssa.Value
	// Sets are the variables that it sets for later use, and Declared those that it also declares.
	// Lists are those to which every path appends one number.
	Sets, Declared, Lists []ssa.Value
	// Stores is set if it leaves numbers in other memory too (cells.go).
	Stores bool
	// Term is set if it is only that call (terms.go). It then has no variables and no marks.
	Term *ast.CallExpr
	// Generator is the variable that it draws from, or with Global the global generator.
	Generator ssa.Value
	Global    bool
	// Continues are those of its loop, which end it.
	Continues []ast.Stmt
	// Start is the mark before it. Ends are those at which it is left, and lead to one place.
	Start ssa.Instruction
	Ends  []ssa.Instruction

	instructions []ssa.Instruction
}

// Has reports whether the instruction lies in the region.
func (r *Region) Has(instruction ssa.Instruction) bool {
	return slices.Contains(r.instructions, instruction)
}

// growth says which way a run of statements must grow before it can be a Region.
type growth int

const (
	complete growth = iota
	forward
	backward
	hopeless
)

// separate finds the regions, inner ones first, and checks the functions marked as separate.
func (a *Analysis) separate() {
	for _, in := range a.Instances {
		if in.Separate = in.Separate && in.splitsWithin(); in.Separate {
			a.Separates, a.seeds = true, append(a.seeds, in.mean, in.Results[0])
			a.forced = append(a.forced, in.Body)
			in.checkSeparate()
		}
	}
	a.activate()
	for _, b := range a.bodies {
		b.maySplit()
	}
}

// splitsWithin reports whether an active number gets into the function at all.
func (in *Instance) splitsWithin() bool {
	return in.a.Outside.active || slices.ContainsFunc(in.Interface(), Place.Carries) || slices.ContainsFunc(in.Params, func(p *Node) bool {
		for n := range reach(p) {
			if n.active {
				return true
			}
		}
		return false
	})
}

func (in *Instance) checkSeparate() {
	results := in.Func.Signature.Results()
	if results.Len() != 1 || !IsFloat(results.At(0).Type()) {
		in.refuse(in.Func.Pos(), "a function marked //smooth:separate must return one float64")
	}
	drawn, ok := in.a.confined(in.Effects, in.Interface()[:len(in.Params)], nil)
	if in.Drawn = drawn; !ok {
		in.refuse(in.Func.Pos(), "a function marked //smooth:separate runs once for each of its paths, so it may change nothing outside itself but one *rand.Rand; copy what it writes to, or return the change")
	}
}

// maySplit finds the regions of b, and reports whether it can split its caller's walk.
func (b *Body) maySplit() bool {
	if b.splits != nil {
		return *b.splits
	}
	in := b.In
	b.splits = new(true) // which holds for a call from within itself
	splitting := map[ssa.Instruction]bool{}
	for _, block := range b.Func.Blocks {
		for _, instruction := range block.Instrs {
			if in.reached[block] && in.maySplitAt(instruction) {
				splitting[instruction] = true
			}
		}
	}
	for _, loop := range slices.Backward(in.outline().loops) {
		for _, r := range b.regionsOf(loop, splitting) {
			in.Regions, in.a.Separates = append(in.Regions, r), true
			for _, instruction := range r.instructions {
				delete(splitting, instruction)
			}
		}
	}
	*b.splits = len(splitting) > 0 && (!in.Separate || b != in.Body)
	if in.Rule.Kind != Code {
		*b.splits = in.splitsByRule() || slices.ContainsFunc(b.sites, (*Site).maySplit)
	}
	return *b.splits
}

// maySplitAt reports whether the instruction splits the walk, itself or by a call.
func (in *Instance) maySplitAt(instruction ssa.Instruction) bool {
	call, _ := instruction.(ssa.CallInstruction)
	return in.Splits(instruction) || in.calls[call] != nil && in.calls[call].maySplit()
}

func (s *Site) maySplit() (splits bool) {
	for _, b := range s.Bodies() {
		splits = b.maySplit() || splits
	}
	return splits
}

// regionsOf returns the shortest run of a loop's body that holds its splits and is a Region, or else its terms.
func (b *Body) regionsOf(loop ast.Node, splitting map[ssa.Instruction]bool) []*Region {
	label := ""
	if labelled, ok := loop.(*ast.LabeledStmt); ok {
		label, loop = labelled.Label.Name, labelled.Stmt
	}
	body := ir.LoopBody(loop)
	list := ir.Unmarked(body.List)
	first, last := len(list), -1
	for instruction := range splitting {
		if pos := instruction.Pos(); ir.Within(pos, body) {
			i, found := slices.BinarySearchFunc(list, pos, func(s ast.Stmt, pos token.Pos) int { return int(s.Pos() - pos) })
			if !found {
				i--
			}
			first, last = min(first, i), max(last, i)
		}
	}
	if r := b.grow(label, body, first, last, b.adding); r != nil {
		return []*Region{r}
	} else if b.In.a.Boundaries || b.In.a.Recovers() { // A panic does not get out of a sub-model.
		return nil
	} else if r := b.grow(label, body, first, last, b.gather); r != nil {
		return []*Region{r}
	}
	return b.termsOf(body, splitting)
}

// grow adds statements of a loop's body to those from first to last, until the test is content. That
// is given what they declare for the rest of the body.
func (b *Body) grow(label string, body *ast.BlockStmt, first, last int, test func(*Region, []types.Object) growth) *Region {
	for list := ir.Unmarked(body.List); first >= 0 && first <= last && last < len(list); {
		r := &Region{BlockStmt: &ast.BlockStmt{Lbrace: list[first].Pos(), List: list[first : last+1], Rbrace: list[last].End() - 1}}
		end := body.Rbrace
		if last+1 < len(list) {
			end = list[last+1].Pos()
		}
		if !r.staysInside(label) || !b.delimit(r, end) {
			return nil
		}
		need := forward
		if r.Continues == nil || end == body.Rbrace {
			need = test(r, r.namesInUse(b.In.Info, body))
		}
		switch need {
		case forward:
			last++
		case backward:
			first--
		case complete:
			return r
		default:
			return nil
		}
	}
	return nil
}

// adding is the test for a region that only adds to variables, which is the cheapest kind.
func (b *Body) adding(r *Region, declared []types.Object) growth {
	if declared != nil {
		return forward
	}
	need := b.isolate(r)
	if need == complete && (r.hides(b.In.Info) || !b.In.average(b.In.contents(r.Sums))) {
		return hopeless
	}
	return need
}

// delimit finds the region's marks and instructions, and reports whether it starts and ends in b.
func (b *Body) delimit(r *Region, end token.Pos) bool {
	for _, call := range ir.At[*ssa.Call](b.In.Syntax, r.Pos()) {
		if ir.Mark(call) != token.NoPos && call.Parent() == b.Func && r.Start == nil {
			r.Start = call
		}
	}
	if r.Start == nil {
		return false
	}
	leaks := false // as by a continue within a loop over an iterator, which has no mark here
	b.after([]ssa.Instruction{r.Start}, func(instruction ssa.Instruction) bool {
		mark := ir.Mark(instruction)
		if _, returns := instruction.(*ssa.Return); returns || instruction == r.Start {
			leaks = true
		}
		if mark == end || slices.ContainsFunc(r.Continues, func(s ast.Stmt) bool { return s.Pos() == mark }) {
			r.Ends = append(r.Ends, instruction)
			return false
		}
		r.instructions = append(r.instructions, instruction)
		return true
	})
	return r.Ends != nil && !leaks
}

// after visits each instruction that may run after the starts, as far as visit allows.
func (b *Body) after(starts []ssa.Instruction, visit func(ssa.Instruction) bool) {
	seen := map[*ssa.BasicBlock]bool{}
	var walk func(block *ssa.BasicBlock, from int)
	walk = func(block *ssa.BasicBlock, from int) {
		for _, instruction := range block.Instrs[from:] {
			if _, ref := instruction.(*ssa.DebugRef); !ref && !visit(instruction) {
				return
			}
		}
		for _, next := range block.Succs {
			if !seen[next] && b.In.reached[next] {
				seen[next] = true
				walk(next, 0)
			}
		}
	}
	for _, start := range starts {
		walk(start.Block(), slices.Index(start.Block().Instrs, start)+1)
	}
}

// contents returns the nodes of what is at the addresses.
func (in *Instance) contents(addresses []ssa.Value) (nodes []*Node) {
	for _, v := range addresses {
		nodes = append(nodes, in.Place(v).Part(0).Node)
	}
	return nodes
}
