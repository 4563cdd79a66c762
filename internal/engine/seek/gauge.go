package seek

import (
	"math"
	"slices"
)

// gauge changes all the units by one factor, if they are off by far more than pilots could find. They shrink while a step of
// the first scale raises the value manifold whichever way it leads, and grow while it shows no curvature. They stay if that never ends.
func (s *search) gauge() {
	const factor, most = 4, 32
	set, was := s.fresh(min(s.budget()/2000, 4)), slices.Clone(s.units)
	here := s.scoreAt(s.Start, set).value()
	// always reports whether the rises after one step and after two pass a test, in several directions.
	always := func(test func(one, two float64) bool) bool {
		for range 3 {
			both := s.scores(s.twoSteps(), set)
			if !test(both[0].value()-here, both[1].value()-here) {
				return false
			}
		}
		return true
	}
	ruined := func(one, two float64) bool { return min(one, two) > 10*math.Abs(here) && here != 0 }
	// The least value of a bowl that is so straight lies about so many steps away.
	straight := func(steps float64) func(one, two float64) bool {
		return func(one, two float64) bool {
			return steps*math.Abs(two-2*one) <= math.Abs(one)*math.Sqrt(float64(len(s.free))) && finite(two-one)
		}
	}
	test, change := ruined, 1.0/factor
	switch {
	case !finite(here):
		return
	case always(ruined):
	case s.widest() > 1 && always(straight(100)):
		test, change = straight(5), factor
	default:
		return
	}
	for tries := 0; tries < most && s.spent() < 0.1; tries++ {
		for _, i := range s.free {
			s.units[i] = min(s.units[i]*change, s.width(i), 1e300)
		}
		if change > 1 && s.widest() <= 1 || !always(test) {
			return
		}
	}
	s.units = was
}

// twoSteps returns the points after one step of the first scale and after two, in a random direction that has room.
func (s *search) twoSteps() [][]float64 {
	one, two := slices.Clone(s.Start), slices.Clone(s.Start)
	for _, i := range s.free {
		step := firstWide * s.units[i] * (0.5 + s.luck.Float64()) * float64(2*s.luck.IntN(2)-1)
		if far := s.Start[i] + 2*step; far != s.clamp(i, far) {
			step = -step
		}
		one[i], two[i] = s.clamp(i, one[i]+step), s.clamp(i, two[i]+2*step)
	}
	return [][]float64{one, two}
}
