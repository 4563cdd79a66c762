package walk

// Draw prepares for a run along one random path. Its splits are appended to
// Splits, and Flipped says which side each took.
func (w *Walker) Draw() {
	w.count, w.at, w.known, w.alarm = 0, 0, 0, min(pollEvery, w.MaxComparisons)
}

// Seed selects the paths that follow, and forgets those before.
func (w *Walker) Seed(seed, sample uint64) {
	w.Sampling, w.stream, w.Splits = true, Mix(Mix(seed)+sample), w.Splits[:0]
	w.start = w.stream
}

func (w *Walker) nextRandom() uint64 {
	w.stream += 0x9e3779b97f4a7c15
	return Mix(w.stream)
}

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
	s := w.push()
	s.Own, s.Other, s.Slope, s.crisp, s.Flipped, s.Pinned = o.own, o.other, o.slope, crisp, u < o.other, false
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
