package analysis

import "go/types"

// Memory is a set of nodes, by which a printer asks what may be the same memory.
type Memory map[*Node]bool

// Within returns the memory that lies within the places.
func Within(places ...Place) Memory {
	var nodes []*Node
	for _, p := range places {
		nodes = append(nodes, p.Node)
	}
	return inline(nodes...)
}

// Beyond returns all the memory that can be reached by way of what the place refers to.
func (p Place) Beyond() Memory { return reach(targets(inline(p.Node))...) }

// Held returns the values that the model may have put in an interface.
func (p Place) Held() (places []Place) {
	if target := p.peek(-1); target != nil && target.object != nil {
		for _, h := range target.object.held {
			if h.made && types.AssignableTo(h.typ, p.Type) {
				places = append(places, Place{h.typ, h.node})
			}
		}
	}
	return places
}

// Overlaps reports whether the two may have memory in common.
func (m Memory) Overlaps(other Memory) bool { return overlap(m, other) }

// MayRead reports whether the code may read any of the memory.
func (e *Effects) MayRead(m Memory) bool { return e.Unknown != "" || overlap(e.reads, m) }

// Address returns a place that points to p.
func (p Place) Address() Place { return Place{types.NewPointer(p.Type), &Node{target: p.Node}} }

// Entries returns the place of all that a map holds.
func (p Place) Entries() Place { return Place{p.Type, p.peek(-1)} }

// Refers reports whether a copy of the place's value can share memory with it.
func (p Place) Refers() bool { return refers(p.Type) }
