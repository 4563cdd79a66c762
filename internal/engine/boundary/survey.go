package boundary

import (
	"math"
	"slices"
)

// The inputs' noise makes the density of a distance smooth over about one spread, and that bounds a window. If the program's
// own draws move a boundary about by much more, the density is smooth over more, and the window may be wider. A draw
// that only picks among a few fixed boundaries does no such thing. So a survey runs many scenarios at one point, and
// looks whether a site's boundaries come back to the same places.

// sighting is a boundary as one run saw it: how many spreads away it lies, in the direction of normal.
type sighting struct {
	away   float64
	normal lanes
	run    uint64
}

const (
	// sightReach is how far a survey looks, in spreads.
	sightReach = 8
	// A site keeps so many sightings from one run and from all, and needs fewSightings for a verdict.
	runSightings, maxSightings, fewSightings = 16, 400, 64
	// blur is how many times wider a window may be if the boundaries do not come back.
	blur = 3
)

// survey notes the boundaries of the taped run, which has the given key.
func (s *Sampler) survey(key uint64, tally *Tally) {
	for k := range s.tape.comparisons {
		c := &s.tape.comparisons[k]
		site, variance := &tally.sites[c.site], s.variance(c)
		if n := len(site.sightings); c.distance == 0 || !(c.distance*c.distance < sightReach*sightReach*variance) || s.tape.sites[c.site].Kind.draws() ||
			n >= maxSightings || n >= runSightings && site.sightings[n-runSightings].run == key {
			continue
		}
		spread := math.Sqrt(variance)
		site.sightings = append(site.sightings, sighting{c.distance / spread, s.gap(c).times(1 / spread), key})
	}
}

// blurred reports whether the sightings of parallel boundaries in different runs lie as if they were spread evenly.
func blurred(sightings []sighting) bool {
	gaps := []float64{0.25, 2}
	pairs, within := 0.0, make([]float64, len(gaps))
	for i, a := range sightings {
		for _, b := range sightings[:i] {
			cosine := a.normal.a*b.normal.a + a.normal.b*b.normal.b + a.normal.c*b.normal.c
			if a.run == b.run || math.Abs(cosine) < 0.995 {
				continue
			}
			pairs++
			for k, gap := range gaps {
				if math.Abs(a.away-math.Copysign(1, cosine)*b.away) < gap {
					within[k]++
				}
			}
		}
	}
	for k, gap := range gaps {
		even := pairs * gap / sightReach * (1 - gap/(4*sightReach))
		within[k] -= 1.2*even + 3*math.Sqrt(even) + 1
	}
	return len(sightings) >= fewSightings && slices.Max(within) < 0
}

// Undecided reports whether a survey that went on for the given times as long would reach one more verdict.
func (t *Tally) Undecided(times float64) bool {
	return slices.ContainsFunc(t.sites, func(s siteTally) bool {
		return len(s.sightings) < fewSightings && times*float64(len(s.sightings)) >= fewSightings
	})
}
