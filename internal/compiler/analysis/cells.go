package analysis

import (
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// A region's cells are the numbers that it stores into older memory, itself or by a call. Each such store
// notes its address as it runs, so nothing need be known of which cells are the same, or which exist.
// What must be known is that every write to a cell is noted, and nothing else is.

// logging is what an instance notes for the regions that may run it.
type logging struct {
	// noted has the nodes that it writes for a region with cells, and says whether they are cells.
	noted map[*Node]bool
	// within is the code that those regions may run.
	within []ast.Node
}

// HoldsCells reports whether a region may note the instance's stores to the place.
func (in *Instance) HoldsCells(p Place) bool {
	return slices.ContainsFunc(leaves(p), func(leaf Place) bool { return in.logging.noted[leaf.find()] })
}

// NotesCells reports whether a store to the place, at pos, must note the numbers that it overwrites.
func (in *Instance) NotesCells(pos token.Pos, p Place) bool {
	return in.HoldsCells(p) && slices.ContainsFunc(in.logging.within, func(code ast.Node) bool { return ir.Within(pos, code) })
}

// leaves returns the fields of a struct and of those within it, or else the place itself.
func leaves(p Place) (all []Place) {
	fields, ok := p.Type.Underlying().(*types.Struct)
	if !ok {
		return []Place{p}
	}
	for i, part := range p.Parts() {
		if fields.Field(i).Name() == "_" { // which has no address
			part.Node = nil
		}
		all = append(all, leaves(part)...)
	}
	return all
}

// stores is the search of all the code that a region may run.
type stores struct {
	cells map[*Node]bool
	// numbers are the cells that are not structs.
	numbers []*Node
	covered map[*Node]bool
	seen    map[*Body]bool
	found   map[*Instance]*logging
	// loops says what the loops within the region do.
	loops  map[loopIn]conduct
	failed bool
}

type loopIn struct {
	ast.Node
	in *Instance
}

type conduct struct{ splits, writesCells bool }

// storesInto reports whether the nodes are linear numbers, which the region changes only by stores that can be noted.
func (b *Body) storesInto(r *Region, cells map[*Node]bool) (*stores, bool) {
	s := &stores{cells: cells, covered: map[*Node]bool{}, seen: map[*Body]bool{}, found: map[*Instance]*logging{}, loops: map[loopIn]conduct{}}
	if len(cells) == 0 {
		return s, true
	} else if _, _, linear := b.In.linearIn(slices.Collect(maps.Keys(cells))); !linear || r.redeclares(b.In.Info) {
		return s, false
	}
	s.enter(b.In, r.BlockStmt)
	for _, instruction := range r.instructions {
		s.instruction(b.In, instruction)
		if call, ok := instruction.(ssa.CallInstruction); ok && b.In.calls[call] != nil {
			s.call(b.In.calls[call])
		}
	}
	// After a recursion there may be regions within this one that are yet to be found.
	return s, !s.failed && !s.seen[b] && len(s.covered) == len(cells)
}

// enter notes that the region may run some code of the instance.
func (s *stores) enter(in *Instance, code ast.Node) {
	if s.found[in] == nil {
		s.found[in] = &logging{noted: map[*Node]bool{}}
	}
	if code == nil {
		return
	}
	s.found[in].within = append(s.found[in].within, code)
	for n := range ast.Preorder(code) {
		if loop, ok := n.(*ast.RangeStmt); ok && loop.Tok == token.ASSIGN { // which stores without an assignment
			s.failed = true
		}
	}
}

func (s *stores) call(site *Site) {
	for _, b := range site.Bodies() {
		if s.seen[b] || s.failed {
			continue
		}
		if s.seen[b] = true; b.In.Rule.Kind == Code {
			s.body(b)
		} else {
			s.rule(b)
		}
		for _, inner := range b.sites {
			s.call(inner)
		}
	}
}

func (s *stores) body(b *Body) {
	s.enter(b.In, b.Func.Syntax())
	for _, block := range b.Func.Blocks {
		for _, instruction := range block.Instrs {
			if b.In.reached[block] {
				s.instruction(b.In, instruction)
			}
		}
	}
}

// rule checks that a function with no code neither writes cells nor makes any.
func (s *stores) rule(b *Body) {
	var e Effects
	for _, t := range b.touched {
		e.touch(t)
	}
	s.forbid(e.writes)
	s.forbid(reach(targets(inline(b.Results...))...))
}

func (s *stores) forbid(nodes map[*Node]bool) { s.failed = s.failed || overlap(nodes, s.cells) }

func (s *stores) instruction(in *Instance, instruction ssa.Instruction) {
	switch n := instruction.(type) {
	case *ssa.Store:
		s.store(in, in.Place(n.Addr).Part(0))
	case *ssa.Alloc, *ssa.MakeSlice: // Memory that one path makes has no value on another.
		made := inline(in.Place(n.(ssa.Value)).Part(0).Node)
		s.forbid(made)
		s.settle(in, made)
	default:
		var e Effects
		e.touch(in.touches[n])
		s.forbid(e.writes)
	}
	for _, inner := range in.Regions { // which works on copies of its variables
		if inner.Start == instruction {
			s.forbid(inline(in.contents(slices.Concat(inner.Outputs(), inner.Copies))...))
		}
	}
	if in.a.Merging {
		s.avoidMerging(in, instruction)
	}
}

// avoidMerging fails at a loop that may merge states which hold cells, since that writes them unnoted.
func (s *stores) avoidMerging(in *Instance, instruction ssa.Instruction) {
	splits := in.maySplitAt(instruction) && !slices.ContainsFunc(in.Regions, func(r *Region) bool { return r.Has(instruction) })
	writes := overlap(in.EffectsOf(instruction).writes, s.cells)
	for _, loop := range in.outline().loops {
		runs := slices.ContainsFunc(s.found[in].within, func(code ast.Node) bool { return ir.Within(loop.Pos(), code) })
		if key := (loopIn{loop, in}); runs && ir.Within(instruction.Pos(), loop) {
			c := conduct{s.loops[key].splits || splits, s.loops[key].writesCells || writes}
			s.loops[key], s.failed = c, s.failed || c.splits && c.writesCells
		}
	}
}

func (s *stores) store(in *Instance, to Place) {
	written := inline(to.Node)
	if s.settle(in, written); !overlap(written, s.cells) {
		return
	}
	for _, leaf := range leaves(to) {
		s.failed = s.failed || !adds(leaf.Type) || !s.cells[leaf.find()]
		s.numbers = append(s.numbers, leaf.Node)
	}
	for n := range written {
		s.covered[n], s.failed = true, s.failed || !s.cells[n]
	}
}

// settle decides whether the instance notes its stores to the nodes. It is printed once, so all regions must agree.
func (s *stores) settle(in *Instance, nodes map[*Node]bool) {
	for n := range nodes {
		noted, settled := in.logging.noted[n]
		s.found[in].noted[n], s.failed = s.cells[n], s.failed || settled && noted != s.cells[n]
	}
}

// commit has the stores noted.
func (s *stores) commit() {
	for in, found := range s.found {
		maps.Copy(found.noted, in.logging.noted)
		in.logging = logging{found.noted, append(in.logging.within, found.within...)}
	}
}
