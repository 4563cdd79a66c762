package analysis

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// confined reports whether code that gets the values leaves no trace of its effects, but
// in the nodes that are its own, and by drawing from at most one generator. It returns which
// value that is, or -1. The number of values stands for the global generator.
func (a *Analysis) confined(e Effects, values []Place, own map[*Node]bool) (drawn int, ok bool) {
	drawn, others := -1, []*Node{a.Outside, a.Draws["math/rand"].Node}
	for i, p := range append(values, a.Draws["math/rand/v2"]) {
		// A Rand's draws are recorded where they enter it, so nothing else may lead to its source.
		if (i == len(values) || IsRand(p.Type)) && drawn < 0 && overlap(reach(p.Node), e.writes) && !overlap(inline(p.Node), e.writes) && !overlap(inline(p.peek(-1)), e.writes) {
			drawn = i
		} else {
			others = append(others, p.Node)
		}
	}
	for n := range reach(others...) {
		if e.writes[n] && !own[n] {
			return -1, false
		}
	}
	return drawn, e.Unknown == ""
}

// isolate sorts the variables that the region takes from around it, and checks its other effects.
func (b *Body) isolate(r *Region) growth {
	in, inside := b.In, map[ssa.Instruction]bool{}
	var variables []ssa.Value
	for _, instruction := range r.instructions {
		inside[instruction] = true
	}
	for _, instruction := range r.instructions {
		for _, operand := range instruction.Operands(nil) {
			from, computed := (*operand).(ssa.Instruction)
			if _, free := (*operand).(*ssa.FreeVar); (free || computed && !inside[from]) && !slices.Contains(variables, *operand) {
				variables = append(variables, *operand)
			}
		}
	}
	for _, v := range variables {
		if additions := additionsTo(v, inside); additions != nil {
			r.Sums = append(r.Sums, v)
			for _, instruction := range additions {
				delete(inside, instruction)
			}
		}
	}
	e := in.EffectsOf(slices.DeleteFunc(slices.Clone(r.instructions), func(i ssa.Instruction) bool { return !inside[i] })...)
	var places []Place
	var own []*Node
	for _, v := range variables {
		place := in.Place(v)
		if _, ok := v.Type().Underlying().(*types.Pointer); ok {
			place = place.Part(0)
		}
		places = append(places, place)
		variable, _ := v.(*ssa.Alloc)
		switch cells := inline(place.Node); {
		case slices.Contains(r.Sums, v):
			if overlap(cells, e.reads) || overlap(cells, e.writes) {
				return hopeless
			}
		case variable == nil || variable.Heap || !overlap(cells, e.writes):
		case b.live(variable, r.Ends):
			return forward
		default:
			r.Copies, own = append(r.Copies, v), append(own, place.Node)
		}
	}
	drawn, ok := in.a.confined(in.a.lasting(e), places, inline(own...))
	switch {
	case !ok && e.Unknown == "":
		return backward
	case !ok || len(r.Sums) > 1 && drawn >= 0: // Each sum has a run of its own.
		return hopeless
	case in.a.Boundaries && drawn >= 0: // from a generator that the runtime cannot wind back
		return hopeless
	case r.Sums == nil:
		return forward
	case drawn >= 0 && drawn < len(variables):
		if !places[drawn].drawsFrom("PCG", "ChaCha8") { // which are the sources that can be wound back
			return hopeless
		}
		r.Generator = variables[drawn]
	}
	r.Global = drawn == len(variables)
	return complete
}

// OnlyAdded reports whether the instructions do nothing with a variable but add to it.
func OnlyAdded(variable ssa.Value, among map[ssa.Instruction]bool) bool {
	return additionsTo(variable, among) != nil
}

// additionsTo returns the loads and stores of a variable among the instructions, if they all
// just add to it.
func additionsTo(variable ssa.Value, among map[ssa.Instruction]bool) (additions []ssa.Instruction) {
	if _, phi := variable.(*ssa.Phi); phi || !adds(Place{Type: variable.Type()}.Part(0).Type) {
		return nil
	}
	var term func(v ssa.Value) ssa.Instruction
	term = func(v ssa.Value) ssa.Instruction {
		switch n := v.(type) {
		case *ssa.UnOp:
			if n.Op == token.MUL && n.X == variable {
				return n
			}
		case *ssa.BinOp:
			if load := term(n.X); load != nil && (n.Op == token.ADD || n.Op == token.SUB) {
				return load
			} else if n.Op == token.ADD {
				return term(n.Y)
			}
		}
		return nil
	}
	users := slices.DeleteFunc(ir.Users(variable), func(i ssa.Instruction) bool { return !among[i] })
	for _, user := range users {
		if store, ok := user.(*ssa.Store); ok && store.Addr == variable && term(store.Val) != nil {
			additions = append(additions, store, term(store.Val))
		}
	}
	if len(additions) != len(users) {
		return nil
	}
	return additions
}

// live reports whether a variable that nothing else refers to may be read after the starts,
// before it is set again.
func (b *Body) live(variable *ssa.Alloc, starts []ssa.Instruction) (read bool) {
	users := ir.Users(variable)
	b.after(starts, func(instruction ssa.Instruction) bool {
		if store, ok := instruction.(*ssa.Store); instruction == variable || ok && store.Addr == variable {
			return false
		}
		read = read || slices.Contains(users, instruction)
		return !read
	})
	return read || b.Func.Recover != nil && slices.ContainsFunc(users, func(i ssa.Instruction) bool { return i.Block() == b.Func.Recover })
}
