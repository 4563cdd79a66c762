package analysis

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// Place is a node with its type. This file is how the printers read the finished graph.
type Place struct {
	Type types.Type
	*Node
}

// Number is the node of an active number that is a T, and Boxed that of any value which has
// its own type, and boxes for its active floats.
var (
	Number = &Node{active: true, retyped: true}
	Boxed  = &Node{active: true, pinned: true, outside: true}
)

// IsFloat reports whether t is a float64 or a float32, by whatever name.
func IsFloat(t types.Type) bool { return isBasic(t, types.IsFloat) }

func isBasic(t types.Type, info types.BasicInfo) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && b.Info()&info != 0
}

// Retyped reports whether the node's type has a T in it.
func (n *Node) Retyped() bool { return n != nil && n.find().retyped }

// Varies reports whether a t at n is retyped, or is a float that may be a box.
func (n *Node) Varies(t types.Type) bool {
	return n.Retyped() || n != nil && n.find().active && IsFloat(t)
}

// IsOutside reports whether a function value or an interface may come from outside.
func (n *Node) IsOutside() bool { return n.peek(-1) != nil && n.peek(-1).outside }

// peek returns a field without making it, or for a negative index the target.
func (n *Node) peek(i int) *Node {
	switch n = n.find(); {
	case n == nil || n.outside:
		return n
	case i < 0:
		return n.target.find()
	case i < len(n.fields):
		return n.fields[i].find()
	}
	return nil
}

// Part returns the element, or the field with the given index. The parts of a function
// are its parameters and then its results.
func (p Place) Part(i int) Place {
	switch t := p.Type.Underlying().(type) {
	case *types.Struct:
		return Place{t.Field(i).Type(), p.peek(i)}
	case *types.Tuple:
		return Place{t.At(i).Type(), p.peek(i)}
	case *types.Array:
		return Place{t.Elem(), p.peek(0)}
	case *types.Map:
		return Place{t.Elem(), p.peek(-1).peek(0)}
	case *types.Signature:
		slot := Place{Type: slices.Concat(ir.Types(t.Params()), ir.Types(t.Results()))[i]}
		if target := p.peek(-1); target != nil && target.outside {
			slot.Node = target
		} else if target != nil && target.object != nil && i < len(target.object.slots) {
			slot.Node = target.object.slots[i].find()
		}
		return slot
	case interface{ Elem() types.Type }:
		return Place{t.Elem(), p.peek(-1)}
	}
	return Place{Type: types.Typ[types.Byte]} // of a string
}

// Parts returns all the parts.
func (p Place) Parts() (parts []Place) {
	count := 0
	switch t := p.Type.Underlying().(type) {
	case *types.Struct:
		count = t.NumFields()
	case *types.Tuple:
		count = t.Len()
	case *types.Signature:
		count = t.Params().Len() + t.Results().Len()
	case interface{ Elem() types.Type }:
		count = 1
	}
	for i := range count {
		parts = append(parts, p.Part(i))
	}
	return parts
}

// IsAggregate reports whether a value of the type has its parts within it.
func IsAggregate(t types.Type) bool {
	switch t.Underlying().(type) {
	case *types.Struct, *types.Array, *types.Tuple:
		return true
	}
	return false
}

// Pattern is equal for two nodes of one type only if they have their Ts in the same places.
// It is equal for all that refer to one target, so that those can be assigned to each other.
func (n *Node) Pattern() string {
	var text strings.Builder
	numbers := map[*Node]int{}
	var write func(n *Node)
	write = func(n *Node) {
		switch n = n.find(); {
		case !n.Retyped():
			text.WriteString("-")
		case n.active:
			text.WriteString("T")
		case n.target != nil: // It gets no number, or one that lies on a cycle would differ from one that leads there.
			text.WriteString("*")
			write(n.target)
		case numbers[n] > 0:
			fmt.Fprint(&text, "^", numbers[n])
		default:
			numbers[n] = len(numbers) + 1
			parts := n.fields
			if n.object != nil {
				parts = slices.Concat(parts, n.object.slots)
			}
			for i, part := range parts {
				if part.Retyped() {
					fmt.Fprint(&text, "(", i, ":")
					write(part)
					text.WriteString(")")
				}
			}
		}
	}
	write(n)
	return text.String()
}

// Carries reports whether an active number may be in the place or be reached from it.
func (p Place) Carries() bool { return p.carries(false) }

// carries is Carries, for which with closures even a function that computes with one will do.
func (p Place) carries(closures bool) bool {
	type key struct {
		*Node
		typ string
	}
	seen := map[key]bool{}
	var visit func(p Place) bool
	visit = func(p Place) bool {
		n := p.find()
		if n == nil || n.outside && !n.active && n.object == nil {
			return false
		}
		k := key{Node: n}
		if n.outside {
			k.typ = p.Type.String()
		}
		if seen[k] {
			return false
		}
		seen[k] = true
		if n.Varies(p.Type) || slices.ContainsFunc(p.Parts(), visit) {
			return true
		}
		target := n.peek(-1)
		if target == nil || target.object == nil {
			return false
		}
		switch t := p.Type.Underlying().(type) {
		case *types.Interface:
			return slices.ContainsFunc(target.object.held, func(h *held) bool { return h.made && types.Implements(h.typ, t) && visit(Place{h.typ, h.node}) })
		case *types.Signature:
			return closures && slices.ContainsFunc(target.object.closures, func(b *Body) bool { return b.Translated && b.fits(t) })
		}
		return false
	}
	return visit(p)
}

// HoldsActive reports whether an active float may lie within the place itself.
func (p Place) HoldsActive() bool {
	return IsFloat(p.Type) && p.Varies(p.Type) || IsAggregate(p.Type) && slices.ContainsFunc(p.Parts(), Place.HoldsActive)
}

// holdsNumbers reports whether a number lies within a t.
func holdsNumbers(t types.Type) bool {
	return isBasic(t, types.IsNumeric) || IsAggregate(t) && slices.ContainsFunc(Place{Type: t}.Parts(), func(p Place) bool { return holdsNumbers(p.Type) })
}

// refers reports whether a copy of a t can share memory with it.
func refers(t types.Type) bool {
	if IsAggregate(t) {
		return slices.ContainsFunc(Place{Type: t}.Parts(), func(p Place) bool { return refers(p.Type) })
	}
	b, basic := t.Underlying().(*types.Basic)
	return !basic || b.Kind() == types.UnsafePointer
}
