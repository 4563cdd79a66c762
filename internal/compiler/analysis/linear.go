package analysis

import (
	"slices"

	"golang.org/x/tools/go/ssa"
)

// reachLinearly reports whether all that follows is linear in the variables, so that their
// means may stand for them. If so, it makes all that they lead to active: a mean depends on the
// inputs even where every path adds a constant. None of that is compared, so no split is added.
//
// It follows the graph's edges, and so may refuse a linear use but accepts no other.
func (in *Instance) reachLinearly(variables []ssa.Value) bool {
	var sums, means []*Node
	for _, v := range variables {
		sums = append(sums, in.Place(v).Part(0).Node)
	}
	// The callers of a separate function see only its mean in any case.
	for outer := in; outer != nil; outer = outer.caller {
		if outer.Separate {
			means = append(means, outer.mean.find())
		}
		if outer.shared {
			break
		}
	}
	linear := true
	tainted := spread(sums, func(n *Node) []*Node {
		if !linear || slices.Contains(means, n) {
			return nil
		}
		linear = !n.bent && !n.pinned
		return slices.Concat(n.feeds, n.counts)
	})
	for n := range tainted {
		if !slices.Contains(means, n) && slices.ContainsFunc(n.factors, func(other *Node) bool { return tainted[other.find()] }) {
			return false
		}
	}
	for n := range tainted {
		n.active = n.active || linear
	}
	return linear
}
