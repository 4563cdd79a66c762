package boundary

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"
)

// Plan says how to take samples. A Tuner makes it.
type Plan struct {
	// Along is a direction in units of the scale, or nil. A Tally then has each line's part of the slope along it.
	Along []float64
	// Cost is the runs that a sample is expected to take.
	Cost float64
	// Survey asks for all samples to be taken at one point. They then estimate nothing.
	Survey bool

	awake   bool
	windows []window
	reach   float64
	// signs are those of the gradient, as far as it is known. A bias that shrinks or swells all slopes adds up along them.
	signs []float64
	// most is the number of flips in one sample past which they are thinned out.
	most int
}

// The cost of a sample is counted in runs. A taped run counts as tapedRuns, and a flip as the part of a
// run that it repeats, with flipSteps on top.
const (
	tapedRuns = 4
	flipSteps = 100
)

// candidate is a comparison that lies near its boundary.
type candidate struct {
	index        int32
	away, spread float64 // away is the size of its distance, in spreads
}

// term is a candidate that is flipped.
type term struct {
	candidate
	flip
	window
	// boost is 1 over the chance with which it was chosen, and weight has that in it.
	boost, weight float64
}

// Sampler takes samples, on one goroutine.
type Sampler struct {
	*runner
	scale      []float64
	signs      []float64 // of the current Plan
	lines      []int     // the first site of each site's line
	directions []lanes
	luck       rand.PCG

	lanes      []lanes
	candidates []candidate
	terms      []term
	order      []*term
	flips      []*flip
	sizes      []float64
	slopes     []float64
	parts      []part
	touched    []int
	smooth     float64 // the share that no site has
}

// NewSampler returns a Sampler for inputs of the given scales. look is called now and then while
// translated code runs, and may panic with a Halt.
func NewSampler(t Translation, scale []float64, look func()) *Sampler {
	return &Sampler{runner: newRunner(t, look), scale: scale, lines: firstOfLines(t.sites), directions: newDirections(len(scale)), parts: make([]part, len(t.sites))}
}

// Sample runs the model at x, with a generator that starts as source. It returns the result, and adds to gradient an
// estimate of the gradient in units of the scale. key selects the flips that are left to chance.
func (s *Sampler) Sample(p *Plan, x []float64, source rand.PCG, key uint64, gradient []float64, tally *Tally) (y float64, err error) {
	defer guard(&err)
	s.luck.Seed(key, ^key)
	s.wake(p.awake)
	s.signs = p.signs
	y = s.record(x, source)
	s.terms, s.candidates, tally.tied = s.terms[:0], s.candidates[:0], tally.tied || s.tape.tied
	switch {
	case len(s.tape.comparisons) == 0:
	case p.Survey:
		s.carry(0)
		s.survey(key, tally)
	default:
		s.carry(key)
		s.choose(p, tally)
		s.thin(p.most)
	}
	tally.Runs += tapedRuns + s.flipAll(tally)
	s.sweep(s.terms, func(t *term, change float64) float64 { return s.note(t, change, tally) })
	for i, scale := range s.scale {
		gradient[i] += scale * s.adjoints[1+i]
	}
	s.attribute(p.Along)
	tally.samples++
	return y, nil
}

// Ordinary runs the model at x, returns the result, and stores its ordinary gradient.
func (s *Sampler) Ordinary(x []float64, source rand.PCG, gradient []float64) (y float64, err error) {
	defer guard(&err)
	s.wake(false)
	y = s.record(x, source)
	s.back(s.seedResult(), 1+len(x))
	copy(gradient, s.adjoints[1:])
	return y, nil
}

// reach is how near a comparison must be to count as a candidate, in spreads, unless a window is wider.
const reach = 2

// tolerance is the most that a program is taken to allow for rounding. A distance within that is a tie, if no input moves it.
const tolerance = 1e-6

func (s *Sampler) uniform() float64 { return float64(s.luck.Uint64()>>11) * 0x1p-53 }

// choose finds the candidates and the terms.
func (s *Sampler) choose(p *Plan, tally *Tally) {
	t := &s.tape
	for k := range t.comparisons {
		c := &t.comparisons[k]
		variance, kind := s.variance(c), t.sites[c.site].Kind
		switch {
		case kind.draws():
			spread := math.Sqrt(variance)
			weight := math.Abs(c.distance) * spread
			if c.distance == 0 || weight == 0 {
				continue
			} else if weight-weight != 0 {
				panic(ErrNotFinite)
			}
			tally.sites[c.site].weight += weight
			tally.sites[c.site].inside[high]++
			if chance := weight * p.windows[c.site].width; s.uniform() < chance {
				boost := max(1/chance, 1)
				s.terms = append(s.terms, term{candidate: candidate{int32(k), 0, spread}, boost: boost, weight: weight * boost})
			}
		case math.Abs(c.distance) <= tolerance && (c.distance == 0 || s.cancels(c, variance)):
			tally.tied = tally.tied || kind != Kink
		case c.distance*c.distance > p.reach*p.reach*variance, c.distance-c.distance != 0:
		case variance-variance != 0:
			panic(ErrNotFinite)
		case !s.cancels(c, variance):
			spread := math.Sqrt(variance)
			near, w := candidate{int32(k), math.Abs(c.distance) / spread, spread}, p.windows[c.site]
			if s.candidates = append(s.candidates, near); kind == Rounding {
				w = w.within(spread)
			}
			tally.sites[c.site].count(near, sideOf(c.distance), kind)
			if w.covers(near.away, sideOf(c.distance)) {
				s.terms = append(s.terms, term{candidate: near, window: w, boost: 1, weight: w.weight(near.away)})
			}
		}
	}
}

// thin keeps about the given number of terms, and has those stand for the others.
func (s *Sampler) thin(most int) {
	if len(s.terms) <= most {
		return
	}
	boost, kept := float64(len(s.terms))/float64(most), s.terms[:0]
	for _, t := range s.terms {
		if s.uniform()*boost < 1 {
			t.boost, t.weight = t.boost*boost, t.weight*boost
			kept = append(kept, t)
		}
	}
	s.terms = kept
}

// flipAll makes the flips of the terms, and returns their cost in runs.
func (s *Sampler) flipAll(tally *Tally) (runs float64) {
	if s.tie(tally); len(s.terms) == 0 {
		return 0
	}
	s.flips = s.flips[:0]
	for k := range s.terms {
		s.flips = append(s.flips, &s.terms[k].flip)
	}
	s.flipper.run(s.code, s.flips)
	for _, one := range s.flips {
		runs += s.cost(one)
	}
	if s.code.Resumes || slices.ContainsFunc(s.flips, func(one *flip) bool { return s.flipper.regionOf(one).outer >= 0 }) {
		runs++ // the unflipped path
	}
	return runs
}

// cost is bounded, so that a few endless flips cannot use up a budget of runs.
func (s *Sampler) cost(one *flip) float64 {
	return min(float64(one.steps+flipSteps)/float64(s.tape.steps()+flipSteps), flipLimit)
}

// sweep finds the adjoints. Each term's distance gets the one that seed returns for the change that its
// flip made. Within a region, that change is known once the sweep has come to the region's sums.
func (s *Sampler) sweep(terms []term, seed func(t *term, change float64) float64) {
	s.order = s.order[:0]
	for k := range terms {
		s.order = append(s.order, &terms[k])
	}
	end := func(t *term) int {
		r := s.flipper.regionOf(&t.flip)
		return int(s.tape.sums[r.sum+r.count-1].I) + 1
	}
	slices.SortStableFunc(s.order, func(a, b *term) int { return cmp.Compare(end(b), end(a)) })
	at := s.seedResult()
	for _, t := range s.order {
		s.back(at, end(t))
		at = end(t)
		c, bar := &s.tape.comparisons[t.flip.index], seed(t, s.change(&t.flip))
		s.adjoints[c.a] += bar
		s.adjoints[c.b] -= bar
	}
	s.back(at, 1+len(s.scale))
}
