package analysis

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/engine/submodel"
)

// A Region may leave behind more than sums. Let all that differs between its paths be some numbers, and all
// that follows be linear in those jointly. Then no later comparison depends on the path, the result's mean
// is a linear function of the numbers, and so their means may stand for them.
//
// The numbers are in variables, or are appended to a slice (appends.go), or are in cells of memory (cells.go).

// OnlyAdds reports whether the region leaves nothing behind but its Sums.
func (r *Region) OnlyAdds() bool { return !r.Stores && len(r.Outputs()) == len(r.Sums) }

// Outputs returns the addresses of the variables by which the region hands on a number.
func (r *Region) Outputs() []ssa.Value { return slices.Concat(r.Sums, r.Sets, r.Lists, r.Declared) }

// numbers returns the nodes of the Outputs' numbers.
func (in *Instance) numbers(r *Region) []*Node {
	nodes := in.contents(slices.Concat(r.Sums, r.Sets, r.Declared))
	for _, list := range in.contents(r.Lists) {
		nodes = append(nodes, list.peek(-1))
	}
	return nodes
}

// gather is isolate for a region that may leave any linear numbers behind, among them the
// declared ones that the rest of its loop uses. If it is complete, their means are provided for.
func (b *Body) gather(r *Region, declared []types.Object) growth {
	in := b.In
	for _, name := range declared {
		found := ir.At[*ssa.Alloc](in.Syntax, name.Pos())
		if len(found) != 1 || found[0].Heap || !adds(name.Type()) || !r.Has(found[0]) || !b.live(found[0], r.Ends) {
			return forward
		}
		r.Declared = append(r.Declared, found[0])
	}
	variables := r.variables()
	e := b.setAside(r, variables)
	if e.Unknown != "" {
		return hopeless
	}
	places, others := in.placesOf(variables), backward // which is where other memory may be made
	for i, v := range variables {
		switch variable, _ := v.(*ssa.Alloc); {
		case variable == nil || variable.Heap || !overlap(inline(places[i].Node), e.writes):
		case !b.live(variable, r.Ends):
			r.Copies = append(r.Copies, v)
		case adds(places[i].Type):
			r.Sets = append(r.Sets, v)
		default:
			others = forward
		}
	}
	drawn, cells := in.a.traces(e, places, inline(in.contents(slices.Concat(r.Copies, r.Sets))...))
	stores, ok := b.storesInto(r, cells)
	if !ok {
		return others
	}
	r.Stores = len(cells) > 0
	switch numbers := append(in.numbers(r), stores.numbers...); {
	case !r.drawsFrom(variables, places, drawn) || r.hides(in.Info) || len(r.Outputs()) > submodel.FewCells:
		return hopeless
	case numbers == nil || !in.average(numbers):
		return forward
	}
	stores.commit()
	return complete
}

// setAside finds the region's Sums and Lists, and returns its other effects.
func (b *Body) setAside(r *Region, variables []ssa.Value) (e Effects) {
	in, inside := b.In, r.inside()
	for variables = slices.Clone(variables); ; {
		var aside []ssa.Instruction
		r.Sums, r.Lists = nil, nil
		for _, v := range variables {
			if additions := additionsTo(v, inside); additions != nil {
				r.Sums, aside = append(r.Sums, v), append(aside, additions...)
			} else if appends := b.appendsTo(v, r); appends != nil {
				r.Lists, aside = append(r.Lists, v), append(aside, appends...)
			}
		}
		e = in.EffectsOf(slices.DeleteFunc(slices.Clone(r.instructions), func(i ssa.Instruction) bool { return slices.Contains(aside, i) })...)
		// A variable that is also reached by another route is ordinary memory.
		variables = slices.DeleteFunc(slices.Concat(r.Sums, r.Lists), func(v ssa.Value) bool {
			memory := reach(in.Place(v).Part(0).Node)
			return overlap(memory, e.reads) || overlap(memory, e.writes)
		})
		if len(variables) == len(r.Sums)+len(r.Lists) {
			return e
		}
	}
}
