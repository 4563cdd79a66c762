package boundary

import (
	"cmp"
	"math"
	"slices"
)

// Comparisons that turn at the same place are one boundary, and none of them can flip alone. Their distances are
// multiples of each other, so they lie equally many spreads away. The first stands for all, and the others flip with it.
// A flip within a region ends there, and so takes along only those of that region.

// These are in spreads. The first allows for rounding. The second allows for a tolerance, as in max(x, 0) > 1e-9,
// and so holds only between distances that move alike.
const roundingSlack, tieSlack = 0x1p-40, 0x1p-20

// tied reports whether two candidates within tieSlack of each other are at one boundary.
func tied(a, b candidate) bool {
	return math.Abs(a.away-b.away) <= roundingSlack || math.Abs(a.spread-b.spread) <= roundingSlack*a.spread
}

// tie gives each term its flip, and drops those that an earlier comparison stands for.
func (s *Sampler) tie(tally *Tally) {
	const dropped = -1
	s.order = s.order[:0]
	for k := range s.terms {
		t := &s.terms[k]
		if t.flip = (flip{index: t.candidate.index, last: t.candidate.index}); t.away > 0 {
			t.slack = min(tieSlack/t.away, 0x1p-6)
			s.order = append(s.order, t)
		}
	}
	if len(s.order) == 0 {
		return
	}
	slices.SortFunc(s.order, func(a, b *term) int { return cmp.Compare(a.away, b.away) })
	s.sizes = slices.Grow(s.sizes[:0], len(s.order))
	for k, t := range s.order {
		s.sizes = append(s.sizes, math.Abs(s.tape.comparisons[t.flip.index].distance))
		t.ties = s.sizes[k : k+1 : k+1]
	}
	farthest := s.order[len(s.order)-1].away + tieSlack
	for _, near := range s.candidates {
		if near.away > farthest {
			continue
		}
		c := &s.tape.comparisons[near.index]
		k, _ := slices.BinarySearchFunc(s.order, near.away-tieSlack, func(t *term, away float64) int { return cmp.Compare(t.away, away) })
		for ; k < len(s.order) && s.order[k].away <= near.away+tieSlack; k++ {
			switch t := s.order[k]; {
			case t.last == dropped || !tied(near, t.candidate):
			case near.index < t.flip.index && t.flip.index < s.tape.regions[c.region].end:
				t.last = dropped
				tally.sites[s.tape.comparisons[t.flip.index].site].led++
			case near.index > t.flip.index && near.index < s.flipper.regionOf(&t.flip).end:
				// Half a step away a rounding has another boundary, so the window that stands for it must end sooner.
				if s.tape.sites[c.site].Kind == Rounding && t.width*near.spread > 0.5+0x1p-20 {
					leader := &tally.sites[s.tape.comparisons[t.flip.index].site]
					leader.steps = max(leader.steps, near.spread)
				}
				if t.last = near.index; !slices.Contains(t.ties, math.Abs(c.distance)) {
					t.ties = append(t.ties, math.Abs(c.distance))
				}
			}
		}
	}
	s.terms = slices.DeleteFunc(s.terms, func(t term) bool { return t.last == dropped })
}
