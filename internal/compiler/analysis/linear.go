package analysis

import "slices"

// linearIn reports whether all that follows is linear in the numbers at the nodes, so that their
// means may stand for them. If so, it returns all that they lead to.
//
// It follows the graph's edges, and so may refuse a linear use but accepts no other.
func (in *Instance) linearIn(sums []*Node) (tainted map[*Node]bool, linear bool) {
	var means []*Node
	// The callers of a separate function see only its mean in any case.
	for outer := in; outer != nil; outer = outer.caller {
		if outer.Separate {
			means = append(means, outer.mean.find())
		}
		if outer.shared {
			break
		}
	}
	linear = true
	tainted = spread(sums, func(n *Node) []*Node {
		if !linear || slices.Contains(means, n) {
			return nil
		}
		linear = !n.bent && !n.pinned
		return slices.Concat(n.feeds, n.counts)
	})
	for n := range tainted {
		if !slices.Contains(means, n) && slices.ContainsFunc(n.factors, func(other *Node) bool { return tainted[other.find()] }) {
			return nil, false
		}
	}
	return tainted, linear
}

// average is linearIn, and if that holds makes all that the nodes lead to active: a mean depends on
// the inputs even where every path adds a constant. None of that is compared, so no split is added.
func (in *Instance) average(sums []*Node) bool {
	tainted, linear := in.linearIn(sums)
	for n := range tainted {
		n.active = n.active || linear
	}
	return linear
}
