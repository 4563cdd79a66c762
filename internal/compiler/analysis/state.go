package analysis

import (
	"go/ast"
	"go/types"
	"maps"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Variable is declared outside a loop's body, and holds or leads to some of its state.
type Variable struct {
	Var *types.Var
	*Cell
	// Live has a bit for each way after which it may be read.
	Live uint64
}

// Cell says where within or beyond a place there is memory that a loop may write.
type Cell struct {
	Place
	// Name is that of its variable, with the fields that lead to it.
	Name string
	// Written is set if the place itself may be. For a struct or an array only its parts count.
	Written bool
	// Parts are some of its fields, its element, its target, or what an interface holds. Field says which field it is.
	Parts []*Cell
	Field int
	// Mean is set for a number in which all that follows is linear.
	Mean bool
	// Entries is set for a map whose entries may be written, and Draws for a generator.
	Entries, Draws bool
}

// Named reports whether some memory within the place is written, so that its address says which place this is.
func (c *Cell) Named() bool {
	return IsAggregate(c.Type) && slices.ContainsFunc(c.Parts, (*Cell).Named) || !IsAggregate(c.Type) && c.Written
}

// Each calls visit for each part of c that is written. c may be nil.
func (c *Cell) Each(visit func(*Cell)) {
	if c == nil {
		return
	} else if c.Written && !IsAggregate(c.Type) || c.Entries || c.Draws {
		visit(c)
	}
	for _, part := range c.Parts {
		part.Each(visit)
	}
}

// surveyor makes the Cells of a loop.
type surveyor struct {
	written Memory
	name    string  // of the place
	path    []*Node // the targets on the way from that
}

func (s *surveyor) refuse(why string) { panic(obstacle(s.name + " " + why)) }

// cell returns nil if nothing within or beyond the place is written.
func (s *surveyor) cell(p Place, written bool) *Cell {
	c := &Cell{Place: p, Name: s.name, Written: written || s.written[p.find()]}
	beyond := p.Beyond().Overlaps(s.written)
	switch t := p.Type.Underlying().(type) {
	case *types.Struct, *types.Array:
		for i, part := range p.Parts() {
			if fields, ok := t.(*types.Struct); ok && fields.Field(i).Name() == "_" {
				continue
			} else if ok {
				s.name = c.Name + "." + fields.Field(i).Name()
			}
			if inner := s.cell(part, c.Written); inner != nil {
				inner.Field, c.Parts = i, append(c.Parts, inner)
			}
		}
		if array, ok := t.(*types.Array); c.Parts == nil || ok && array.Len() == 0 {
			return nil
		}
	case *types.Basic:
		if t.Kind() == types.UnsafePointer && c.Written {
			s.refuse("holds an unsafe pointer")
		}
	default:
		if beyond {
			s.follow(c)
		}
	}
	if !c.Written && !beyond && c.Parts == nil {
		return nil
	}
	return c
}

// follow adds to a reference the written memory that it leads to.
func (s *surveyor) follow(c *Cell) {
	target := c.peek(-1)
	if slices.Contains(s.path, target) {
		s.refuse("is a linked structure that the loop writes to")
	}
	s.path = append(s.path, target)
	defer func() { s.path = s.path[:len(s.path)-1] }()
	add := func(part *Cell) {
		if part != nil {
			c.Parts = append(c.Parts, part)
		}
	}
	switch t := c.Type.Underlying().(type) {
	case *types.Pointer, *types.Slice:
		if isGenerator(c.Type) {
			if c.Draws = true; c.Written || s.written[target] {
				s.refuse("is a generator that the loop replaces")
			}
			break
		}
		// Memory that a written reference leads to may be new, and then all of it tells states apart.
		add(s.cell(c.Part(0), c.Written && Within(c.Part(0)).Overlaps(s.written)))
	case *types.Interface:
		if c.Draws = isGenerator(c.Type); c.Draws {
			break
		} else if target.object != nil && target.object.source {
			s.refuse("holds the source of a generator")
		}
		for _, held := range c.Held() {
			s.name = c.Name
			if part := s.cell(held, false); part != nil && part.Named() { // What an interface holds cannot be set.
				s.refuse("holds memory that the loop may write, where it has no address")
			} else {
				add(part)
			}
		}
	case *types.Map:
		if c.Entries = true; !isBasic(t.Key(), types.IsOrdered) || IsFloat(t.Key()) || !isBasic(t.Elem(), types.IsBoolean|types.IsNumeric) {
			s.refuse("is a map with entries that change, and are more than numbers under ordered keys")
		}
	default:
		s.refuse("is a function that changes variables from elsewhere")
	}
}

// findState lists the memory that the loop may write, and picks the numbers that can be means.
func (l *Loop) findState() {
	in, s := l.in.In, &surveyor{written: l.written()}
	var own, others []Place // the loop's own variables, and all that outlasts a turn
	for _, v := range l.variables(s) {
		place := in.Place(v.address).Part(0)
		if ir.Within(v.Pos(), l) {
			own = append(own, place)
		}
		if _, ranges := l.Stmt.(*ast.RangeStmt); ranges && ir.Within(v.Pos(), l) {
			continue
		}
		s.name, others = v.Name(), append(others, place)
		if v.opened {
			continue
		} else if c := s.cell(place, false); c != nil {
			l.Variables = append(l.Variables, Variable{v.Var, c, l.liveAfter(v)})
		}
	}
	if l.Returns() != 0 {
		for _, result := range l.in.Interface()[len(l.in.Params):] {
			s.name = "what it returns"
			l.Results, others = append(l.Results, s.cell(result, true)), append(others, result)
		}
	}
	if over := l.operand(s); over.Node != nil {
		l.Over, others = s.cell(over, false), append(others, over)
	}
	// Each turn has variables of its own, which one function for all turns can only fake while nothing keeps them.
	for _, p := range others {
		if p.Beyond().Overlaps(Within(own...)) {
			panic(obstacle("it keeps the address of its own variable"))
		}
	}
	for _, pkg := range slices.Sorted(maps.Keys(in.a.Draws)) {
		if in.a.Draws[pkg].Beyond().Overlaps(s.written) {
			l.Generators = append(l.Generators, pkg)
		}
	}
	l.findMeans()
}

// operand returns what the loop ranges over, if its elements refer to other memory.
func (l *Loop) operand(s *surveyor) (none Place) {
	over, ok := l.Stmt.(*ast.RangeStmt)
	if !ok || l.in.In.Value(over.X) == nil {
		return none
	}
	s.name = types.ExprString(over.X)
	place, values := l.in.In.Place(l.in.In.Value(over.X)), over.Value != nil && types.ExprString(over.Value) != "_"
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
	}
	if !values || !refers(l.in.In.Info.TypeOf(over.Value)) {
		return none
	}
	return place
}

// variable is one that a turn uses. If it is a function literal, it is opened: what it captures are variables too.
type variable struct {
	*types.Var
	address ssa.Value
	opened  bool
}

// variables returns those that are declared outside the body, and that it or its closures use.
func (l *Loop) variables(s *surveyor) (list []variable) {
	in, body := l.in.In, ir.LoopBody(l.Stmt)
	var add func(address ssa.Value) bool
	add = func(address ssa.Value) bool {
		_, o := in.Types.Scope().Innermost(body.Lbrace).LookupParent(NameOf(address), body.Lbrace)
		v, ok := o.(*types.Var)
		if !ok || v.Pos() != address.Pos() {
			return false
		}
		if slices.ContainsFunc(list, func(known variable) bool { return known.Var == v }) {
			return true
		}
		literal := in.literalIn(address)
		if list = append(list, variable{v, address, literal != nil}); literal == nil {
			return true
		}
		for _, captured := range literal.Bindings {
			if s.name = v.Name(); !add(captured) && in.Place(captured).Beyond().Overlaps(s.written) {
				s.refuse("changes " + NameOf(captured) + ", which the loop cannot name")
			}
		}
		return true
	}
	for _, instruction := range l.instructions {
		for _, operand := range instruction.Operands(nil) {
			switch (*operand).(type) {
			case *ssa.Alloc, *ssa.FreeVar, *ssa.Phi:
				add(*operand) // If the source has no such name, it is the body's or the compiler's own.
			}
		}
	}
	return list
}

// literalIn returns the function literal that a variable is set to as it is declared, if nothing else sets it.
func (in *Instance) literalIn(address ssa.Value) (literal *ssa.MakeClosure) {
	declared := ir.At[*ssa.Alloc](in.Syntax, address.Pos())
	if len(declared) != 1 {
		return nil
	}
	accesses, whole := ir.Accesses(declared[0])
	for _, access := range accesses {
		store, ok := access.(*ssa.Store)
		if !ok {
			continue
		}
		made, _ := store.Val.(*ssa.MakeClosure)
		if literal != nil || made == nil || made.Fn.(*ssa.Function).Parent() == nil || store.Block() != declared[0].Block() {
			return nil
		}
		literal = made
	}
	if !whole {
		return nil
	}
	return literal
}

// liveAfter returns the ways after which a variable may be read.
func (l *Loop) liveAfter(v variable) (ways uint64) {
	local, ok := v.address.(*ssa.Alloc)
	switch {
	case ir.Within(v.Pos(), l):
		return 1 << Again
	case !ok || local.Heap:
		return 1<<(FirstExit+len(l.Exits)) - 1
	}
	for way, ends := range l.ends {
		if l.in.live(local, ends) {
			ways |= 1 << way
		}
	}
	return ways
}

// cells calls visit for all the loop's cells.
func (l *Loop) cells(visit func(*Cell)) {
	for _, v := range l.Variables {
		v.Each(visit)
	}
	for _, c := range append(l.Results[:len(l.Results):len(l.Results)], l.Over) {
		c.Each(visit)
	}
}

// findMeans picks as many numbers as all that follows is linear in together. Where two are multiplied
// only one can be a mean, and that had best be one that builds on itself.
func (l *Loop) findMeans() {
	in := l.in.In
	var first, later []*Cell
	l.cells(func(c *Cell) {
		switch {
		case !c.Written || c.find() == nil || !adds(c.Type):
		case !spread(slices.Concat(c.find().feeds, c.find().counts), func(n *Node) []*Node { return slices.Concat(n.feeds, n.counts) })[c.find()]:
			later = append(later, c)
		case IsFloat(c.Type):
			first = slices.Insert(first, 0, c)
		default:
			first = append(first, c)
		}
	})
	var means []*Node
	for _, c := range append(first, later...) {
		if _, c.Mean = in.linearIn(append(means, c.Node)); c.Mean {
			means = append(means, c.Node)
		}
	}
	// A lookup tells a number's copies from its equals, which a merged state does not.
	lookups := slices.ContainsFunc(in.a.Instances, func(in *Instance) bool { return in.Rule.Kind == Apart })
	for _, v := range l.Variables {
		v.Each(func(c *Cell) {
			if lookups && !c.Mean && (c.Written && c.Varies(c.Type) || c.Entries && c.Part(0).HoldsActive()) {
				panic(obstacle(c.Name + " holds an input-dependent float, and the model looks such numbers up"))
			}
		})
	}
	if in.a.Merging {
		in.average(means)
	}
}
