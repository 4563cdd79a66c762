package seek

import (
	"math"
	"slices"
)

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

func (s *search) width(i int) float64 { return s.Max[i] - s.Min[i] }

// margin is the part of an attempt's spread by which its walls stand outside the box.
const margin = 1.0 / 32

// place returns the point that lies at y from another, where y has a number for each free input, in spreads.
func (s *search) place(from, spread, y []float64) []float64 {
	x := slices.Clone(from)
	for k, i := range s.free {
		x[i] = s.fold(i, from[i]+spread[i]*y[k], margin*math.Abs(spread[i]))
	}
	return x
}

// near returns a random point around x.
func (s *search) near(x, spread []float64) []float64 {
	y := make([]float64, len(s.free))
	for k := range y {
		y[k] = s.luck.NormFloat64()
	}
	return s.place(x, spread, y)
}
