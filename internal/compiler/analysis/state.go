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
	// Parts are some of its fields, its element, its target, what an interface holds, or what a function captures.
	Parts []*Cell
	// Field says which field it is, or which of the Captures of a Closure.
	Field   int
	Closure *Body
	// Mean is set for a number in which all that follows is linear. Otherwise Use is one that is not, if known.
	Mean bool
	Use  token.Pos
	// Entries is set for a map whose entries may be written, and Draws for a generator.
	Entries, Draws bool
}

// Named reports whether some memory within the place is written, so that its address says which place this is.
func (c *Cell) Named() bool {
	return IsAggregate(c.Type) && slices.ContainsFunc(c.Parts, (*Cell).Named) || !IsAggregate(c.Type) && c.Written
}

// Changes reports whether the place holds state itself, and does not just lead to it.
func (c *Cell) Changes() bool { return c.Written && !IsAggregate(c.Type) || c.Entries || c.Draws }

// Each calls visit for c and its parts, and theirs. c may be nil.
func (c *Cell) Each(visit func(*Cell)) {
	if c == nil {
		return
	}
	visit(c)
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
		if IsGenerator(c.Type) {
			if c.Draws = true; c.Written || s.written[target] {
				s.refuse("is a generator that the loop replaces")
			}
			break
		}
		// Memory that a written reference leads to may be new, and then all of it tells states apart.
		add(s.cell(c.Part(0), c.Written && Within(c.Part(0)).Overlaps(s.written)))
	case *types.Interface:
		if c.Draws = IsGenerator(c.Type); c.Draws {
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
	case *types.Signature:
		for _, code := range target.object.closures {
			for i, captured := range code.Captures() {
				if s.name = code.Func.FreeVars[i].Name(); code.Func.Parent() == nil {
					s.name = c.Name
				}
				if part := s.cell(captured, false); part != nil && yields(code) {
					panic(obstacle("it calls the body of a range over its function, and only that range can merge"))
				} else if part != nil {
					part.Field, part.Closure = i, code
					add(part)
				}
			}
		}
	default:
		s.refuse("is a channel")
	}
}

// Captures returns the variables that a literal captures, or the receiver of a method value.
func (b *Body) Captures() (places []Place) {
	for _, v := range b.Func.FreeVars {
		if places = append(places, b.In.Place(v)); b.Func.Parent() != nil {
			places[len(places)-1] = b.In.Place(v).Part(0)
		}
	}
	return places
}

// findState lists the memory that the loop may write, and picks the numbers that can be means.
func (l *Loop) findState() {
	in, s := l.in.In, &surveyor{written: l.written()}
	var own, others []Place // the loop's own variables, and all that outlasts a turn
	for _, v := range l.variables() {
		place := in.Place(v.address).Part(0)
		if ir.Within(v.Pos(), l) {
			own = append(own, place)
		}
		if _, ranges := l.Stmt.(*ast.RangeStmt); ranges && ir.Within(v.Pos(), l) {
			continue
		}
		s.name, others = v.Name(), append(others, place)
		if c := s.cell(place, false); c != nil {
			l.Variables = append(l.Variables, Variable{v.Var, c, l.liveAfter(v)})
		}
	}
	if l.Returns() != 0 {
		for _, result := range l.Function().Interface()[len(l.Function().Params):] {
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
	l.cells(func(c *Cell) {
		if code := c.Closure; code != nil && code.Listed == 0 && in.a.Merging {
			in.a.listed++
			code.Listed, in.a.forced = in.a.listed, append(in.a.forced, code.users...)
		}
	})
}

// variable is one that a turn uses.
type variable struct {
	*types.Var
	address ssa.Value
}

// variables returns those that are declared outside the body. An address for which the source has no name
// there is the body's, the compiler's own, or a result that a return sets.
func (l *Loop) variables() (list []variable) {
	at := ir.LoopBody(l.Stmt).Lbrace
	scope := l.in.In.Types.Scope().Innermost(at)
	for _, instruction := range l.instructions {
		for _, operand := range instruction.Operands(nil) {
			switch address := (*operand).(type) {
			case *ssa.Alloc, *ssa.FreeVar, *ssa.Phi:
				_, o := scope.LookupParent(NameOf(address), at)
				if v, ok := o.(*types.Var); ok && v.Pos() == address.Pos() && !slices.ContainsFunc(list, func(known variable) bool { return known.Var == v }) {
					list = append(list, variable{v, address})
				}
			}
		}
	}
	return list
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
		if _, c.Use, c.Mean = in.linearIn(append(means, c.Node)); c.Mean {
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
