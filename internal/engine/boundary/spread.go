package boundary

import (
	"math"
	"math/rand/v2"
	"slices"
)

// The spread of a distance is how far the inputs' noise moves it: the length of its gradient, in units of
// the scale. Windows are measured in spreads, so each is in its comparison's own units. One sweep forward
// finds them all, roughly, by carrying three random directions. A rough spread costs variance and no more,
// since δ(d) = δ(d/s)/s for any s > 0.

// lanes are a number's slopes in those directions, and in the Plan's signs.
type lanes struct{ a, b, c, signed float64 }

func (l lanes) square() float64 { return l.a*l.a + l.b*l.b + l.c*l.c }

// spareDirections lets each sample give the inputs other directions.
const spareDirections = 256

// newDirections returns unit vectors, from which each input takes one. So a distance that depends on
// one input has its exact spread, and with three inputs or fewer all have.
func newDirections(inputs int) []lanes {
	if inputs <= 3 {
		return []lanes{{a: 1}, {b: 1}, {c: 1}}[:inputs]
	}
	rng, all := rand.New(rand.NewPCG(1, 2)), make([]lanes, inputs+spareDirections)
	for i := range all {
		l := lanes{rng.NormFloat64(), rng.NormFloat64(), rng.NormFloat64(), 0}
		all[i] = l.times(1 / math.Sqrt(l.square()))
	}
	return all
}

// times leaves a slope of 0 as it is, even beside an infinite partial.
func (l lanes) times(factor float64) lanes {
	if l == (lanes{}) {
		return l
	}
	return lanes{l.a * factor, l.b * factor, l.c * factor, l.signed * factor}
}

// carry finds the lanes of all that the comparisons take. luck is a random number.
func (s *Sampler) carry(luck uint64) {
	t := &s.tape
	last := int32(len(s.scale))
	for _, c := range t.comparisons {
		last = max(last, c.a, c.b)
	}
	all := slices.Grow(s.lanes[:0], int(last)+1)[:last+1]
	s.lanes, all[0] = all, lanes{}
	directions := s.directions[luck%uint64(len(s.directions)-len(s.scale)+1):]
	for i, scale := range s.scale {
		l := &directions[i]
		all[1+i] = lanes{l.a * scale, l.b * scale, l.c * scale, s.signs[i] * scale}
	}
	entries := t.entries[:len(all)]
	for i := 1 + len(s.scale); i < len(all); i++ {
		e := &entries[i]
		a, b, da, db := &all[e.a], &all[e.b], e.da, e.db
		if sum := da + db; sum-sum != 0 {
			a, b, da, db = new(a.times(da)), new(b.times(db)), 1, 1
		}
		all[i] = lanes{da*a.a + db*b.a, da*a.b + db*b.b, da*a.c + db*b.c, da*a.signed + db*b.signed}
	}
}

// gap returns the lanes of a comparison's distance.
func (s *Sampler) gap(c *comparison) lanes {
	a, b := &s.lanes[c.a], &s.lanes[c.b]
	return lanes{a.a - b.a, a.b - b.b, a.c - b.c, a.signed - b.signed}
}

// variance returns the square of its spread.
func (s *Sampler) variance(c *comparison) float64 { return s.gap(c).square() }

// cancels reports whether the two sides of a comparison move alike, but for rounding.
func (s *Sampler) cancels(c *comparison, variance float64) bool {
	return variance <= 0x1p-70*s.lanes[c.a].square()
}
