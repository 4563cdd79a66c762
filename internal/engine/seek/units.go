package seek

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// chooseUnits gives each input the width of its box, unless that is far more than the start suggests. One that has no
// box gets a unit from its own size.
func (s *search) chooseUnits() {
	var parts, sizes []float64
	// A box as wide as this says no more than none.
	boxed := func(i int) bool { return s.width(i) < 1e4*math.Abs(s.Start[i]) || s.Start[i] == 0 && s.width(i) < 1e6 }
	for _, i := range s.free {
		if size := math.Abs(s.Start[i]); size > 0 && boxed(i) {
			parts = append(parts, size/s.width(i))
		} else if size > 0 {
			sizes = append(sizes, size)
		}
	}
	part := cmp.Or(median(parts), 1)
	s.units = make([]float64, len(s.Start))
	var open []int
	for _, i := range s.free {
		size := math.Abs(s.Start[i])
		if boxed(i) {
			s.units[i] = min(s.width(i), 10*max(size, part*s.width(i)))
		} else {
			s.units[i], open = min(2*cmp.Or(size, median(sizes), 1), s.width(i), 1e300), append(open, i)
		}
	}
	if len(open) > 0 && len(s.free) > 1 {
		s.balance(open)
	}
	if len(s.free) > 0 && s.budget() > 200 {
		s.gauge()
	}
}

// median returns 0 for no numbers.
func median(v []float64) float64 {
	if len(v) == 0 {
		return 0
	}
	return slices.Sorted(slices.Values(v))[len(v)/2]
}

// balance changes the units of some inputs until a step in each moves the result about as much as one in
// the others, since a start at or near 0 hides an input's size. It stops at a twentieth of the budget.
func (s *search) balance(inputs []int) {
	const factor, most = 4, 20
	n := float64(len(s.free))
	if s.budget() < 100*n {
		return
	}
	set := s.fresh(min(s.budget()/(1000*n), 16))
	here := s.scoreAt(s.Start, set).value()
	effect := func(i int) float64 {
		plus, minus := slices.Clone(s.Start), slices.Clone(s.Start)
		plus[i], minus[i] = s.clamp(i, plus[i]+s.units[i]/10), s.clamp(i, minus[i]-s.units[i]/10)
		both := s.scores([][]float64{plus, minus}, set)
		a, b := math.Abs(both[0].value()-here), math.Abs(both[1].value()-here)
		if finite(a) && finite(b) {
			return max(a, b)
		}
		return min(a, b)
	}
	effects, logs := make([]float64, len(s.Start)), []float64{}
	for _, i := range s.free {
		if effects[i] = effect(i); effects[i] > 0 && finite(effects[i]) {
			logs = append(logs, math.Log(effects[i]))
		}
	}
	if len(logs) == 0 {
		return
	}
	slices.Sort(logs)
	usual := math.Exp(logs[(len(logs)-1)/2]/2 + logs[len(logs)/2]/2)
	for _, i := range inputs {
		was, change := s.units[i], float64(factor)
		if effects[i] > usual {
			change = 1 / change
		}
		off := func() bool {
			return change > 1 && effects[i] < usual/factor || change < 1 && effects[i] > usual*factor
		}
		for tries := 0; off() && tries < most && s.spent() < 0.05; tries++ {
			s.units[i] = min(s.units[i]*change, s.width(i))
			effects[i] = effect(i)
		}
		// An input may have no effect at any size, and a jump does not shrink with the step.
		if off() && (effects[i] == 0 || change < 1) || !finite(s.units[i]) {
			s.units[i] = was
		}
	}
}

// spread returns a part of each input's unit. An input that has come far from the start has a unit of that size by now.
func (s *search) spread(part float64) []float64 {
	spread := slices.Clone(s.units)
	for _, i := range s.free {
		spread[i] = min(max(spread[i], math.Abs(s.outcome.X[i]-s.Start[i])), s.width(i), 1e300)
	}
	floats.Scale(part, spread)
	for _, i := range s.free {
		spread[i] = max(min(spread[i], s.width(i)/2), 1e-300)
	}
	return spread
}

// widest returns the scale past which the noise spans the box.
func (s *search) widest() (wide float64) {
	for _, i := range s.free {
		wide = max(wide, s.width(i)/s.units[i])
	}
	return wide
}
