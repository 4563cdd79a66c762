package boundary

import (
	"math"
	"slices"
)

// Tally is what some samples have shown of each site.
type Tally struct {
	// Runs is their cost.
	Runs float64

	// Heaviest is the most that one flip has added to a sample's gradient.
	Heaviest float64

	samples int
	// tied is set if a comparison met an exact tie.
	tied  bool
	sites []siteTally
	// along is the slope along the Plan's direction, and smooth the ordinary derivative's part of that.
	along  moments
	smooth share
}

// NewTally returns an empty Tally.
func NewTally(t Translation) *Tally { return &Tally{sites: make([]siteTally, len(t.sites))} }

type siteTally struct {
	// near counts the candidates, and inside those within one spread by their side. weight is what a window of
	// that width would weigh them at, or for draws the sum of density·spread.
	near   int
	inside [2]int
	weight float64

	// led counts the terms that an earlier comparison stood for.
	led int
	// Of the valid flips: their number, their cost, the sum of the jumps' squares and the largest jump.
	flips                  int
	runs, squares, largest float64
	// invalid is the weight of the others, by their side.
	invalid [2]float64

	// steps is the most steps to a spread of a rounding that was tied with it, if its window was too wide for that.
	steps float64

	sightings []sighting
	// healthy is what the symptoms' squares should add up to. Few flips may miss the large terms of those sums.
	symptoms [symptoms]moments
	healthy  [symptoms]float64
	// audits counts those that came to a verdict.
	audits, failed int
	// share is kept at the first site of each line.
	share share
}

// moments are the sums of a number and of its square, over the samples.
type moments struct{ sum, squares float64 }

func (m *moments) add(v float64) { m.merge(moments{v, v * v}) }

func (m *moments) merge(n moments) { m.sum, m.squares = m.sum+n.sum, m.squares+n.squares }

func (t *siteTally) count(near candidate, from side, kind Kind) {
	w := window{width: 1}
	if kind == Rounding {
		w = w.within(near.spread)
	}
	if near.away < reach {
		t.near++
	}
	if near.away < w.width {
		t.inside[from]++
		t.weight += w.weight(near.away)
	}
}

// lopsided is set for a side from which the boundary is hardly ever seen, although it often is from the other.
func (t *siteTally) lopsided() (unseen [2]bool) {
	const ratio = 48 // which a normal density has only beyond four spreads
	if t.flips > 0 && t.invalid == [2]float64{} && t.near > 0 && t.inside[low]+t.inside[high] >= ratio {
		unseen = [2]bool{ratio*t.inside[low] < t.inside[high], ratio*t.inside[high] < t.inside[low]}
	}
	return unseen
}

// Merge adds another Tally.
func (t *Tally) Merge(other *Tally) {
	t.Runs, t.samples, t.tied = t.Runs+other.Runs, t.samples+other.samples, t.tied || other.tied
	t.Heaviest = max(t.Heaviest, other.Heaviest)
	t.along.merge(other.along)
	t.smooth.merge(other.smooth)
	for i := range other.sites {
		s, o := &t.sites[i], &other.sites[i]
		s.near, s.weight, s.audits, s.failed = s.near+o.near, s.weight+o.weight, s.audits+o.audits, s.failed+o.failed
		s.flips, s.runs, s.squares, s.largest = s.flips+o.flips, s.runs+o.runs, s.squares+o.squares, max(s.largest, o.largest)
		for from := range s.inside {
			s.inside[from], s.invalid[from] = s.inside[from]+o.inside[from], s.invalid[from]+o.invalid[from]
		}
		s.led, s.steps = s.led+o.led, max(s.steps, o.steps)
		s.sightings = append(s.sightings, o.sightings[:min(len(o.sightings), maxSightings-len(s.sightings))]...)
		for k := range symptoms {
			s.symptoms[k].merge(o.symptoms[k])
			s.healthy[k] += o.healthy[k]
		}
		s.share.merge(o.share)
	}
}

// part is what the samples since the last Settle add to a site's moments.
type part struct {
	symptoms [symptoms]float64
	share    float64
}

// touch returns the part of a site.
func (s *Sampler) touch(site int) *part {
	if !slices.Contains(s.touched, site) {
		s.touched = append(s.touched, site)
	}
	return &s.parts[site]
}

// note tallies a term whose flip made the given change, and returns the adjoint of its distance.
func (s *Sampler) note(t *term, change float64, tally *Tally) float64 {
	c := &s.tape.comparisons[t.flip.index]
	site, from := &tally.sites[c.site], sideOf(c.distance)
	if t.flip.from < 0 || change-change != 0 {
		site.invalid[from] += math.Abs(t.weight)
		t.flip.from, t.weight = -1, 0
		return 0
	}
	jump := math.Abs(change)
	site.flips, site.runs, site.squares, site.largest = site.flips+1, site.runs+s.cost(&t.flip), site.squares+jump*jump, max(site.largest, jump)
	if t.away > 0 {
		slope := -from.sign() * change * s.gap(c).signed / t.spread
		narrowing, imbalance := t.narrowing(t.away), t.imbalance(t.away, from)
		narrowed, uneven := t.squares()
		p := s.touch(int(c.site))
		for k, v := range [symptoms]struct{ of, weight, square float64 }{
			narrowedSize: {jump, narrowing, narrowed}, narrowedSlope: {slope, narrowing, narrowed},
			unevenSize: {jump, imbalance, uneven}, unevenSlope: {slope, imbalance, uneven},
		} {
			p.symptoms[k] += t.boost * v.of * v.weight
			site.healthy[k] += t.boost * v.of * t.boost * v.of * v.square
		}
	}
	tally.Heaviest = max(tally.Heaviest, math.Abs(t.weight)*jump)
	t.weight *= -from.sign() * change / t.spread
	return t.weight
}

// Settle ends a run of samples that may depend on each other.
func (s *Sampler) Settle(tally *Tally) {
	whole := s.smooth
	for _, site := range s.touched {
		whole += s.parts[site].share
	}
	tally.along.add(whole)
	tally.smooth.add(s.smooth, whole)
	for _, site := range s.touched {
		tally.sites[site].share.add(s.parts[site].share, whole)
		for k, v := range s.parts[site].symptoms {
			tally.sites[site].symptoms[k].add(v)
		}
		s.parts[site] = part{}
	}
	s.touched, s.smooth = s.touched[:0], 0
}

// Jumps returns the root mean square of the jumps, and the largest.
func (t *Tally) Jumps() (typical, largest float64) {
	flips := 0
	for _, s := range t.sites {
		flips, typical, largest = flips+s.flips, typical+s.squares, max(largest, s.largest)
	}
	return math.Sqrt(typical / float64(max(flips, 1))), largest
}
