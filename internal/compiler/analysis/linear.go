package analysis

import (
	"cmp"
	"go/token"
	"slices"
)

// bend notes a use of a number that is not linear.
func (in *Instance) bend(n *Node, at token.Pos) {
	n = n.find()
	n.bent, n.bentAt = true, cmp.Or(n.bentAt, in.blame(at))
}

// blame returns pos if that is in the user's code, and otherwise the user's call that leads there.
func (in *Instance) blame(pos token.Pos) token.Pos {
	if (!in.Own || in.Rule.Kind != Code) && in.caller != nil {
		return in.caller.blame(in.called)
	}
	return pos
}

// linearIn reports whether all that follows is linear in the numbers at the nodes, so that their
// means may stand for them. If so, it returns all that they lead to, and if not a use that is
// in the way, if one is known.
//
// It follows the graph's edges, and so may refuse a linear use but accepts no other.
func (in *Instance) linearIn(sums []*Node) (tainted map[*Node]bool, against token.Pos, linear bool) {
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
		linear, against = !n.bent && !n.pinned, n.bentAt
		return slices.Concat(n.feeds, n.counts)
	})
	if !linear {
		return nil, against, false
	}
	for n := range tainted {
		for _, f := range n.factors {
			if tainted[f.other.find()] && !slices.Contains(means, n) {
				linear, against = false, max(against, f.at)
			}
		}
	}
	return tainted, against, linear
}

// average is linearIn, and if that holds makes all that the nodes lead to active: a mean depends on
// the inputs even where every path adds a constant. None of that is compared, so no split is added.
func (in *Instance) average(sums []*Node) bool {
	tainted, _, linear := in.linearIn(sums)
	for n := range tainted {
		n.active = n.active || linear
	}
	return linear
}
