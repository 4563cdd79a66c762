package analysis

import (
	"go/token"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// confined reports whether code that gets the values leaves no trace of its effects, but
// in the nodes that are its own, and by drawing from at most one generator. It returns which
// value that is, or -1. The number of values stands for the global generator.
func (a *Analysis) confined(e Effects, values []Place, own map[*Node]bool) (drawn int, ok bool) {
	drawn, written := a.traces(e, values, own)
	if len(written) > 0 {
		return -1, false
	}
	return drawn, e.Unknown == ""
}

// traces is confined, but returns the nodes in which the code does leave a trace.
func (a *Analysis) traces(e Effects, values []Place, own map[*Node]bool) (drawn int, written map[*Node]bool) {
	drawn, others := -1, []*Node{a.Outside, a.Draws["math/rand"].Node}
	for i, p := range append(values, a.Draws["math/rand/v2"]) {
		// A Rand's draws are recorded where they enter it, so nothing else may lead to its source.
		if (i == len(values) || IsRand(p.Type)) && drawn < 0 && overlap(reach(p.Node), e.writes) && !overlap(inline(p.Node), e.writes) && !overlap(inline(p.peek(-1)), e.writes) {
			drawn = i
		} else {
			others = append(others, p.Node)
		}
	}
	written = reach(others...)
	maps.DeleteFunc(written, func(n *Node, _ bool) bool { return !e.writes[n] || own[n] })
	return drawn, written
}

func (r *Region) inside() map[ssa.Instruction]bool {
	inside := map[ssa.Instruction]bool{}
	for _, instruction := range r.instructions {
		inside[instruction] = true
	}
	return inside
}

// variables returns the values that the region takes from around it. Most are the addresses of variables.
func (r *Region) variables() (variables []ssa.Value) {
	inside := r.inside()
	for _, instruction := range r.instructions {
		for _, operand := range instruction.Operands(nil) {
			from, computed := (*operand).(ssa.Instruction)
			if _, free := (*operand).(*ssa.FreeVar); (free || computed && !inside[from]) && !slices.Contains(variables, *operand) {
				variables = append(variables, *operand)
			}
		}
	}
	return variables
}

// placesOf returns the places of such variables.
func (in *Instance) placesOf(variables []ssa.Value) (places []Place) {
	for _, v := range variables {
		place := in.Place(v)
		if _, ok := v.Type().Underlying().(*types.Pointer); ok {
			place = place.Part(0)
		}
		places = append(places, place)
	}
	return places
}

// isolate sorts the variables that the region takes from around it, and checks its other effects.
func (b *Body) isolate(r *Region) growth {
	in, inside, variables := b.In, r.inside(), r.variables()
	for _, v := range variables {
		if additions := additionsTo(v, inside); additions != nil {
			r.Sums = append(r.Sums, v)
			for _, instruction := range additions {
				delete(inside, instruction)
			}
		}
	}
	e := in.EffectsOf(slices.DeleteFunc(slices.Clone(r.instructions), func(i ssa.Instruction) bool { return !inside[i] })...)
	places := in.placesOf(variables)
	for i, v := range variables {
		variable, _ := v.(*ssa.Alloc)
		switch cells := inline(places[i].Node); {
		case slices.Contains(r.Sums, v):
			if overlap(cells, e.reads) || overlap(cells, e.writes) {
				return hopeless
			}
		case variable == nil || variable.Heap || !overlap(cells, e.writes):
		case b.live(variable, r.Ends):
			return forward
		default:
			r.Copies = append(r.Copies, v)
		}
	}
	drawn, ok := in.a.confined(in.a.lasting(e), places, inline(in.contents(r.Copies)...))
	switch {
	case !ok && e.Unknown == "":
		return backward
	case !ok || in.a.Boundaries && drawn >= 0: // from a generator that the runtime cannot wind back
		return hopeless
	case r.Sums == nil:
		return forward
	case !r.drawsFrom(variables, places, drawn):
		return hopeless
	}
	return complete
}

// drawsFrom notes the generator that confined has found, and reports whether its source can be wound back.
func (r *Region) drawsFrom(variables []ssa.Value, places []Place, drawn int) bool {
	if r.Global = drawn == len(variables); drawn < 0 || r.Global {
		return true
	}
	r.Generator = variables[drawn]
	return places[drawn].drawsFrom("PCG", "ChaCha8")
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
