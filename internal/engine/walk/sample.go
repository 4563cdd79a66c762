package walk

import "math"

// Draw prepares for a run along one random path. Its splits are appended to
// Splits, and Flipped says which side each took.
func (w *Walker) Draw() {
	w.count, w.at, w.known, w.alarm = 0, 0, 0, min(pollEvery, w.MaxComparisons)
}

// Seed selects the paths that follow, and forgets those before.
func (w *Walker) Seed(seed, sample uint64) {
	w.Sampling, w.start, w.favoursAtStart = true, Mix(Mix(seed)+sample), maxFavours
	w.redraw()
}

// redraw goes back to the start of the sampled run. The same numbers give the same path.
func (w *Walker) redraw() {
	w.stream, w.Splits, w.Ratio, w.favours = w.start, w.Splits[:0], 1, w.favoursAtStart
}

func (w *Walker) nextRandom() uint64 {
	w.stream += 0x9e3779b97f4a7c15
	return Mix(w.stream)
}

// Just inside a compact kernel's edge, a side of tiny weight can carry much of the slope, and no error
// bar would show that it was missed. So such a side is taken with the chance rare, and the run's Ratio
// makes up for that. Each favour adds about rare to the Ratio's variance, so a run has only so many.
const (
	rare       = 1.0 / 128
	maxFavours = 32
)

// sample takes a side with the probability of its weight. Every comparison uses
// one random number, and a small one means true, so that nearby points follow
// like paths under one seed.
func (w *Walker) sample(crisp bool, o odds) (bool, *Split) {
	u := float64(w.nextRandom()>>11) * 0x1p-53
	if o.other < 0x1p-53 {
		return crisp, nil
	}
	if crisp {
		u = 1 - 0x1p-53 - u
	}
	flipped := u < o.other
	if w.radius <= math.MaxFloat64 && min(o.own, o.other) < rare && w.favours > 0 {
		chance := min(max(o.other, rare), 1-rare)
		if w.favours, flipped = w.favours-1, u < chance; flipped {
			w.Ratio *= o.other / chance
		} else {
			w.Ratio *= o.own / (1 - chance)
		}
	}
	s := w.push()
	s.Own, s.Other, s.Slope, s.crisp, s.Flipped, s.Pinned = o.own, o.other, o.slope, crisp, flipped, false
	s.ordinal = w.count
	return s.Side(), s
}

// Ordinal says which comparison of its path s is.
func (s *Split) Ordinal() int { return s.ordinal }

// Luck is 1 for true or 0 for false, less the weight of true.
func (s *Split) Luck() float64 {
	rest := s.Other
	if s.Flipped {
		rest = s.Own
	}
	if s.Side() {
		return rest
	}
	return -rest
}

// TrueSlope is the derivative of the weight of true in the distance.
func (s *Split) TrueSlope() float64 {
	if s.crisp {
		return s.Slope
	}
	return -s.Slope
}
