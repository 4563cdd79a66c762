package analysis

import (
	"cmp"
	"go/token"
	"go/types"
	"slices"
)

// Node is a set of places that hold values of one type. Its parts are made when they are
// first needed. A nil Node is a place that nothing has touched, and keeps its type.
type Node struct {
	a      *Analysis
	merged *Node
	// fields lie within it: those of a struct or a tuple, or the one for all the elements
	// of an array.
	fields []*Node
	// target is what it refers to. A map's has its elements and its keys as fields, and
	// that of a function or an interface has an object.
	target *Node
	object *object

	// A number is copied or computed into those that it feeds. An integer never depends on
	// an input, so its edges are counts, which only separating follows (linear.go).
	feeds, counts []*Node
	// factors are the numbers that it is multiplied with. bent is set if it is used in
	// any other way that is not linear, and bentAt is such a place in the user's code, if one is known.
	factors []factor
	bent    bool
	bentAt  token.Pos

	outside, active, pinned, retyped bool
}

// factor is the other operand of a product.
type factor struct {
	other *Node
	at    token.Pos
}

// object is what function values or interfaces may hold.
type object struct {
	closures []*Body
	// slots are the parameters and then the results that the closures must all have.
	slots []*Node
	held  []*held
	// source is set for the source of a generator that the model is given.
	source bool
	// wound is set for such a source if the runtime of boundaries makes it, and so winds it back.
	wound bool
	// watchers are run again whenever the object may hold something new.
	watchers []func()
	stale    bool
}

// held is the place for the values of one type in an interface.
type held struct {
	typ  types.Type
	node *Node
	made bool // otherwise it is only asked for
}

func (a *Analysis) newNode() *Node {
	n := &Node{a: a}
	a.nodes = append(a.nodes, n)
	return n
}

func (n *Node) find() *Node {
	for n != nil && n.merged != nil {
		if n.merged.merged != nil {
			n.merged = n.merged.merged
		}
		n = n.merged
	}
	return n
}

// part returns the node at *place, which it makes if need be.
func (n *Node) part(place **Node) *Node {
	if n.outside {
		return n
	}
	if *place == nil {
		*place = n.a.newNode()
	}
	return (*place).find()
}

func at(list *[]*Node, i int) **Node {
	for len(*list) <= i {
		*list = append(*list, nil)
	}
	return &(*list)[i]
}

func (n *Node) field(i int) *Node { return n.find().part(at(&n.find().fields, i)) }

func (n *Node) pointee() *Node { return n.find().part(&n.find().target) }

// contents returns what a function value or an interface may hold.
func (n *Node) contents() *object {
	target := n.pointee()
	if target.object == nil {
		target.object = new(object)
	}
	return target.object
}

func (n *Node) slot(i int) *Node { return n.pointee().part(at(&n.contents().slots, i)) }

// payload returns the place for a t in the interface n.
func (n *Node) payload(t types.Type) *held {
	o := n.contents()
	if i := slices.IndexFunc(o.held, func(h *held) bool { return types.Identical(h.typ, t) }); i >= 0 {
		return o.held[i]
	}
	h := &held{typ: t}
	h.node = n.pointee().part(&h.node)
	n.a.pin(h.node)
	o.held = append(o.held, h)
	return h
}

// watch has f run now, and again whenever the function or interface n may hold something new.
func (n *Node) watch(f func()) {
	o := n.contents()
	o.watchers = append(o.watchers, f)
	f()
}

// changed has the watchers of an object's node run soon.
func (n *Node) changed() {
	if o := n.object; o != nil && !o.stale {
		o.stale = true
		n.a.work = append(n.a.work, func() {
			o.stale = false
			for _, f := range o.watchers {
				f()
			}
		})
	}
}

// merge makes one node of two, and so of their parts.
func merge(a, b *Node) {
	if a, b = a.find(), b.find(); a == b {
		return
	}
	if b.outside || !a.outside && len(b.feeds)+len(b.counts) > len(a.feeds)+len(a.counts) {
		a, b = b, a
	}
	b.merged = a
	a.feeds, a.counts, a.factors, a.bent = append(a.feeds, b.feeds...), append(a.counts, b.counts...), append(a.factors, b.factors...), a.bent || b.bent
	a.bentAt = cmp.Or(a.bentAt, b.bentAt)
	var pairs [][2]*Node // merged last, since that can merge a away
	join := func(place **Node, other *Node) {
		switch {
		case other == nil:
		case a.outside:
			pairs = append(pairs, [2]*Node{a, other})
		case *place == nil:
			*place = other
		default:
			pairs = append(pairs, [2]*Node{*place, other})
		}
	}
	join(&a.target, b.target)
	for i, f := range b.fields {
		join(at(&a.fields, i), f)
	}
	if from := b.object; from != nil {
		if a.object == nil {
			a.object = new(object)
		}
		o := a.object
		o.closures, o.watchers, o.source, from.watchers = append(o.closures, from.closures...), append(o.watchers, from.watchers...), o.source || from.source, nil
		o.wound = o.wound || from.wound
		for i, s := range from.slots {
			join(at(&o.slots, i), s)
		}
		for _, h := range from.held {
			i := slices.IndexFunc(o.held, func(own *held) bool { return types.Identical(own.typ, h.typ) })
			if i < 0 {
				i, o.held = len(o.held), append(o.held, &held{typ: h.typ, node: h.node})
			}
			o.held[i].made = o.held[i].made || h.made
			join(&o.held[i].node, h.node)
		}
		a.changed()
	}
	for _, pair := range pairs {
		merge(pair[0], pair[1])
	}
}

// spread visits once each node that visit leads to from the roots, and returns them all.
func spread(roots []*Node, visit func(*Node) []*Node) map[*Node]bool {
	seen := map[*Node]bool{}
	for stack := slices.Clone(roots); len(stack) > 0; {
		n := stack[len(stack)-1].find()
		if stack = stack[:len(stack)-1]; n != nil && !seen[n] {
			seen[n] = true
			stack = append(stack, visit(n)...)
		}
	}
	return seen
}

// typeParts returns the nodes that the spelling of n's type depends on.
func (n *Node) typeParts() []*Node {
	parts := append(slices.Clone(n.fields), n.target)
	if n.object != nil {
		parts = append(parts, n.object.slots...)
	}
	return slices.DeleteFunc(parts, func(p *Node) bool { return p == nil })
}

func (n *Node) payloads() (nodes []*Node) {
	if n.object != nil {
		for _, h := range n.object.held {
			nodes = append(nodes, h.node)
		}
	}
	return nodes
}

// inline returns the nodes that lie within the roots.
func inline(roots ...*Node) map[*Node]bool {
	return spread(roots, func(n *Node) []*Node { return n.fields })
}

// reach returns all the memory that code which has the roots can get at.
func reach(roots ...*Node) map[*Node]bool { return spread(roots, (*Node).within) }

// within returns the nodes that are one step from n in memory.
func (n *Node) within() []*Node {
	if n.outside { // whose closures only an unknown call can run
		return nil
	}
	next := slices.Concat(n.fields, []*Node{n.target}, n.payloads())
	if n.object != nil {
		for _, b := range n.object.closures {
			next = append(next, b.Free...)
		}
	}
	return next
}
