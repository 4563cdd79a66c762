package analysis

import (
	"go/token"
	"go/types"
	"slices"
)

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
