package seek

import "math"

// clamp returns the nearest value that input i may have.
func (s *search) clamp(i int, v float64) float64 {
	return min(max(v, s.Min[i], -math.MaxFloat64), s.Max[i], math.MaxFloat64)
}

// fold mirrors a value of input i into the box, at walls that stand a margin outside it. So the bounds
// can be reached, but the space beyond them is not flat.
func (s *search) fold(i int, v, margin float64) float64 {
	switch lo, hi := s.Min[i]-margin, s.Max[i]+margin; {
	case v >= lo && v <= hi:
	case finite(2*(hi-lo)) && finite(v-lo) && hi > lo:
		v = lo + math.Abs(math.Remainder(v-lo, 2*(hi-lo)))
	case v < lo:
		v = lo + (lo - v)
	default:
		v = hi - (v - hi)
	}
	return s.clamp(i, v)
}
