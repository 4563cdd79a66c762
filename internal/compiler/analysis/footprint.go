package analysis

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// footprint is the Effects of some code and all that it calls, with those on the memory that it makes itself.
type footprint struct {
	Effects
	splits bool
	seen   map[*Body]bool
}

func (f *footprint) follow(in *Instance, instructions []ssa.Instruction) {
	for _, instruction := range instructions {
		if t, ok := in.touches[instruction]; ok {
			f.touch(t)
		}
		if call, ok := instruction.(ssa.CallInstruction); ok && in.calls[call] != nil {
			f.enter(in.calls[call])
		}
		f.splits = f.splits || in.reached[instruction.Block()] && in.compares(instruction)
	}
}

func (f *footprint) enter(s *Site) {
	f.callUnseen(s)
	for _, b := range s.Bodies() {
		if f.seen[b] {
			continue
		}
		f.seen[b] = true
		if fullName(b.Func) == "(*math/rand.Rand).Seed" { // which may replace a source, where the analysis cannot see that
			f.touch(touch{unknown: "seeds a generator of math/rand"})
		}
		if b.In.Rule.Kind == Code {
			for _, block := range b.Func.Blocks {
				f.follow(b.In, block.Instrs)
			}
			continue
		}
		if f.splits = f.splits || b.In.comparesByRule(); b.In.Rule.Kind == Clones {
			f.touch(touch{written: b.Results[0].peek(-1)})
		}
		for _, t := range b.touched {
			f.touch(t)
		}
		for _, implied := range b.sites {
			f.enter(implied)
		}
	}
}

// WritesInputs reports whether the model may write to the slice of its inputs.
func (a *Analysis) WritesInputs() bool {
	f := footprint{seen: map[*Body]bool{}}
	for _, block := range a.Root.Func.Blocks {
		f.follow(a.Root, block.Instrs)
	}
	return slices.ContainsFunc(a.Root.sites, func(s *Site) bool {
		return s.Callee != nil && s.Callee.Rule.Kind == Hands && f.Writes(s.Callee.Results[0].peek(-1))
	})
}

// MayChangeData reports whether the model may write to its data or to a global.
func (a *Analysis) MayChangeData() bool { return a.Root.Unknown != "" || a.Root.Writes(a.Outside) }

// written returns all the memory that a turn may write or make.
func (l *Loop) written() Memory {
	f := footprint{seen: map[*Body]bool{}}
	switch f.follow(l.in.In, l.instructions); {
	case f.Unknown != "":
		panic(obstacle("it " + f.Unknown + ", which may do anything"))
	case f.Writes(l.in.In.a.Outside):
		panic(obstacle("it may write to " + l.outsideName() + ", which is a global or part of the model's data; keep the state in the model's own variables"))
	}
	return f.writes
}

// operand checks that all paths may share the header of a range. It returns what that ranges over, if
// its elements refer to other memory.
func (l *Loop) operand(s *surveyor) (none Place) {
	in := l.in.In
	over, ok := l.Stmt.(*ast.RangeStmt)
	if !ok || in.Value(over.X) == nil {
		return none
	}
	s.name = types.ExprString(over.X)
	place, values := in.Place(in.Value(over.X)), over.Value != nil && types.ExprString(over.Value) != "_"
	switch t := place.Type.Underlying().(type) {
	case *types.Map:
		if !HasOrder(t) {
			s.refuse("is a map whose keys have no order")
		} else if Within(place.Entries()).Overlaps(s.written) {
			s.refuse("is written while the loop ranges over it")
		}
	case *types.Slice, *types.Pointer:
		if values && Within(place.Part(0)).Overlaps(s.written) {
			s.refuse("is written while the loop ranges over its elements; range over its indices")
		}
	case *types.Chan:
		s.refuse("is a channel")
	case *types.Signature:
		l.checkIterator(s)
		return none
	}
	if !values || !refers(in.Value(over.Value).Type()) {
		return none
	}
	return place
}

// checkIterator checks that the function which a loop ranges over does the same for every state, and leaves no trace.
func (l *Loop) checkIterator(s *surveyor) {
	in := l.in.In
	call := ir.Users(ir.Users(l.in.Func)[0].(*ssa.MakeClosure))[0]
	f, whole := footprint{seen: map[*Body]bool{l.in: true}}, in.EffectsOf(call)
	f.follow(in, []ssa.Instruction{call})
	yieldsChanging := slices.ContainsFunc(l.in.Interface(), func(p Place) bool { return p.Beyond().Overlaps(s.written) || p.Beyond().Overlaps(f.writes) })
	switch {
	case f.splits:
		s.refuse("makes comparisons of its own")
	case f.Unknown != "" || f.Unrepeatable != "" || overlap(f.writes, whole.writes) || overlap(f.reads, s.written) || yieldsChanging:
		s.refuse("is a function that shares changing memory with the loop")
	}
}

// outsideName names what the loop writes outside the model by.
func (l *Loop) outsideName() string {
	in := l.in.In
	for _, instruction := range l.instructions {
		if e := in.EffectsOf(instruction); !e.Writes(in.a.Outside) {
			continue
		}
		for _, operand := range instruction.Operands(nil) {
			if _, global := (*operand).(*ssa.Global); global || *operand != nil && in.Place(*operand).Beyond()[in.a.Outside] {
				if name := originOf(*operand); name != "" {
					return name
				}
			}
		}
		if call, ok := instruction.(*ssa.Call); ok && call.Call.StaticCallee() != nil {
			return "what " + call.Call.StaticCallee().Name() + " changes"
		}
	}
	return "something"
}

// originOf names the variable that a value or an address is taken from, or is "".
func originOf(v ssa.Value) string {
	switch v := v.(type) {
	case *ssa.Alloc, *ssa.Phi, *ssa.FreeVar, *ssa.Global:
		return NameOf(v)
	case *ssa.FieldAddr:
		if name := originOf(v.X); name != "" {
			return name + "." + Place{Type: v.X.Type()}.Part(0).Type.Underlying().(*types.Struct).Field(v.Field).Name()
		}
	case *ssa.IndexAddr, *ssa.Slice, *ssa.UnOp:
		return originOf(*v.(ssa.Instruction).Operands(nil)[0])
	}
	return ""
}
