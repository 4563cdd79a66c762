package boundary

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A flip stands for what the program does when its inputs cross the boundary. That is wrong if two comparisons turn
// together in a way that ties.go cannot see, or if the flipped path computes nonsense without failing. An audit moves
// the point to just beside a boundary, flips there, and compares that with a real run on the other side.

// Audit tries a boundary that the latest sample flipped, and reports whether there was one.
func (s *Sampler) Audit(tally *Tally) (tried bool) {
	var sites []int32
	for _, t := range s.terms {
		if site := s.tape.comparisons[t.flip.index].site; t.away > 0 && t.flip.from >= 0 && !slices.Contains(sites, site) {
			sites = append(sites, site)
		}
	}
	if sites == nil {
		return false
	}
	a := audit{Sampler: s, tally: tally, site: sites[s.luck.Uint64()%uint64(len(sites))], x: slices.Clone(s.flipper.x)}
	nearest := math.Inf(1)
	for _, t := range s.terms {
		if c := s.tape.comparisons[t.flip.index]; c.site == a.site && t.flip.from >= 0 && t.away < nearest {
			a.from, a.target, nearest = sideOf(c.distance), t.candidate, t.away
		}
	}
	var outside error // A point that was moved may lie outside the model's domain, and then there is no verdict.
	defer guard(&outside)
	tried = true

	// The gap is so narrow that another boundary seldom lies in it. Such a one drops out of the second try, and so
	// does most of what the result changes smoothly.
	gap := min(0x1p-10, 0x1p-7/float64(len(s.candidates)))
	miss, ok := a.miss(gap)
	closer := 0.0
	if ok && miss > 0 {
		closer, ok = a.miss(gap / 16)
	}
	if ok {
		if tally.sites[a.site].audits++; closer > 0.4*miss {
			tally.sites[a.site].failed++
		}
	}
	return true
}

type audit struct {
	*Sampler
	tally  *Tally
	site   int32
	from   side
	x      []float64
	target candidate
	normal []float64 // of its boundary, in units of the scale
}

// miss returns how far the flips at a gap of so many spreads from the boundary are off, or 0 if that is negligible.
func (a *audit) miss(gap float64) (miss float64, ok bool) {
	y := 0.0
	for step := 0; step == 0 || math.Abs(a.target.away/gap-1) > 0.25; step++ {
		if step == 5 || !a.move(a.x, a.from.sign()*gap*a.target.spread) {
			return 0, false
		}
		if y = a.run(a.x); !a.find() {
			return 0, false
		}
	}
	if sideOf(a.tape.comparisons[a.target.index].distance) != a.from {
		return 0, false
	}
	a.terms = a.terms[:0]
	for _, near := range a.candidates {
		if math.Abs(near.away/a.target.away-1) < 1.0/64 {
			a.terms = append(a.terms, term{candidate: near})
		}
	}
	a.tally.Runs += a.flipAll(a.tally)
	flipped := 0.0
	ok = true
	a.sweep(a.terms, func(t *term, change float64) float64 {
		// If a region's flip draws otherwise, a real run gets other numbers from there on, and agrees only in the mean.
		within := a.flipper.regionOf(&t.flip)
		flipped, ok = flipped+change, ok && t.flip.from >= 0 && (within.outer < 0 || within.print == t.print)
		return 0
	})
	across := slices.Clone(a.x)
	if !ok || !a.move(across, -a.tape.comparisons[a.target.index].distance) {
		return 0, false
	}
	change := a.run(across) - y
	if miss = math.Abs(change - flipped); miss <= math.Abs(change)/100+0x1p-36*math.Abs(y) {
		return 0, true
	}
	a.run(a.x)
	return miss, miss-miss == 0
}

func (a *audit) run(x []float64) float64 {
	a.tally.Runs += tapedRuns
	return a.record(x, a.flipper.source)
}

// move takes a step of Newton's method from the taped point x, to where the target has the given distance.
func (a *audit) move(x []float64, distance float64) bool {
	c := a.tape.comparisons[a.target.index]
	a.adjoints[a.seedResult()-1] = 0
	a.adjoints[c.a]++
	a.adjoints[c.b]--
	a.back(len(a.tape.entries), 1+len(x))
	normal := floats.MulTo(make([]float64, len(x)), a.scale, a.adjoints[1:1+len(x)])
	spread := floats.Norm(normal, 2)
	floats.Scale(1/spread, normal)
	step := (distance - c.distance) / spread
	for i, scale := range a.scale {
		x[i] += step * scale * normal[i]
	}
	// If another number has taken the target's place, as in a minimum, further steps would line the two up.
	same := a.normal == nil || floats.Dot(a.normal, normal) > 0.9
	a.normal = normal
	return same && math.Abs(step) < 2*blur*widest
}

// find lists the candidates of the taped run, and makes the site's nearest the target.
func (a *audit) find() (found bool) {
	a.carry(0)
	a.candidates = a.candidates[:0]
	for k := range a.tape.comparisons {
		c := &a.tape.comparisons[k]
		variance := a.variance(c)
		if c.distance == 0 || !(c.distance*c.distance < variance) || a.tape.sites[c.site].Kind.draws() || a.cancels(c, variance) {
			continue
		}
		near := candidate{int32(k), math.Abs(c.distance) / math.Sqrt(variance), math.Sqrt(variance)}
		if a.candidates = append(a.candidates, near); c.site == a.site && (!found || near.away < a.target.away) {
			a.target, found = near, true
		}
	}
	return found
}
