package seek

import (
	"cmp"
	"math"
	"slices"
)

// trial is a method with the scale that it starts at, in units, and the value that it reached.
type trial struct {
	method Method
	wide   float64
	value  float64
}

func byValue(a, b trial) int { return cmp.Compare(a.value, b.value) }

const (
	// firstWide is the scale of the first pilots, and ladder the factor between those of the others.
	firstWide, ladder = 0.1, 4
	// A pilot has pilotPart of the budget but at least pilotRuns, and all end by pilotsEnd.
	pilotPart, pilotRuns, pilotsEnd = 0.025, 150, 0.3
	// CMA-ES and Nelder–Mead take the square of the inputs to learn a shape. They get a pilot if the search has so many times that in runs.
	shapeRuns = 10
)

// many is the search on many inputs. Pilots from the start find the best method and scale. The two best methods then go
// on from the best point, since a fast starter may be a slow finisher, and the winner has the rest.
func (s *search) many() {
	origin := s.outcome.Point
	if !s.random && knob("solo", 0) == 0 && s.descendsTwice(knob("bfgs", 0.05)) {
		return
	}
	if solo := knob("solo", 0); solo > 0 {
		s.try([]Method{"", Boundaries, Differences, CMAES}[int(solo)], origin.X, knob("wide", 0.1), 1)
		return
	}
	trials := s.pilots(origin)
	if len(trials) > 1 && knob("semi", 0.08) > 0 {
		from := s.outcome.X
		for k := range trials[:2] {
			trials[k] = s.try(trials[k].method, from, trials[k].wide*knob("semiw", 1), knob("semi", 0.08))
			trials[k].wide /= knob("semiw", 1)
		}
		slices.SortStableFunc(trials[:2], byValue)
	}
	best := trials[0]
	rest := (s.end() - s.spent()) * knob("rest", 1)
	if !s.random {
		rest *= knob("drest", 0.7)
	}
	s.try(best.method, s.outcome.X, best.wide, rest*knob("main", 0.6))
	s.try(best.method, s.outcome.X, best.wide/knob("fin", 3), rest*(1-knob("main", 0.6)))
	for s.random && s.spent() < s.end() { // A translation may have been given up on the way.
		s.try(best.method, s.outcome.X, best.wide/knob("fin", 3), 1)
	}
	s.hop(trials)
}

// methods returns those that are worth a pilot, the likeliest first.
func (s *search) methods() (methods []Method) {
	if s.translates() {
		methods = append(methods, Boundaries)
	}
	methods = append(methods, Differences)
	if n := float64(len(s.free)); s.budget() > knob("shape", shapeRuns)*n*n && n <= 200 {
		if methods = append(methods, CMAES); !s.random && n <= 40 {
			methods = append(methods, NelderMead)
		}
	}
	return methods
}

// pilots returns the best trial of each method, in order.
func (s *search) pilots(origin Point) (trials []trial) {
	part, methods := max(knob("pilot", pilotPart), pilotRuns/s.budget()), s.methods()
	room := func() bool { return s.spent()+part < pilotsEnd }
	if part > pilotsEnd/3 {
		return []trial{{method: methods[0], wide: firstWide}}
	}
	from, start := origin.X, origin.Value
	for _, method := range methods {
		if trials == nil || room() {
			trials = append(trials, s.try(method, from, firstWide, part))
		}
	}
	slices.SortStableFunc(trials, byValue)
	// The ladder leads on while it gains. Where nothing has, the scale may be off by much.
	best := &trials[0]
	for _, factor := range []float64{1.0 / ladder, ladder} {
		for wide := best.wide * factor; room() && wide < s.widest() && wide > 1e-6; wide *= factor {
			t := s.try(best.method, from, wide, part)
			if t.value < best.value {
				*best = t
			} else if best.value < start || t.value == start {
				break
			}
		}
		if best.wide != firstWide && best.value < start {
			break
		}
	}
	for k := range trials {
		trials[k].wide = best.wide
	}
	return trials
}

// widest returns the scale past which the noise spans the box.
func (s *search) widest() (wide float64) {
	for _, i := range s.free {
		wide = max(wide, s.width(i)/s.units[i])
	}
	return wide
}

// try makes an attempt with a part of the budget.
func (s *search) try(method Method, from []float64, wide, part float64) trial {
	if method == Boundaries && !s.translates() {
		method = Differences
	}
	spread, until := s.spread(wide), min(s.spent()+part, s.end())
	debugf("wide %.3g", wide)
	return trial{method, wide, s.attempt(method, func() []float64 {
		switch method {
		case Boundaries:
			return s.anneal(s.newBoundaries(), from, spread, until)
		case Differences:
			return s.anneal(&differences{search: s}, from, spread, until)
		case CMAES:
			return s.evolve(from, spread, s.affordable(int(knob("mpop", 2)), until-s.spent()), until)
		case NelderMead:
			return s.simplex(from, spread, until)
		}
		s.descend(from, until)
		return s.outcome.X
	})}
}

// hop spends the rest of the budget of a program that is not random, on attempts from the best point at random scales.
// A method goes on while it gains.
func (s *search) hop(trials []trial) {
	methods := []Method{BFGS}
	for _, t := range trials {
		methods = append(methods, t.method)
	}
	n := float64(len(s.free))
	for turn, idle := 0, 0; s.spent() < s.end(); {
		before := s.outcome.Value
		s.try(methods[turn%len(methods)], s.outcome.X, trials[0].wide*math.Pow(knob("hopw", 0.05), s.luck.Float64()), min(knob("hop", 0.05), 2000*n/s.budget()))
		gain := before - s.outcome.Value
		if gain < 3e-3*(s.first-before) {
			turn++
		}
		if idle++; gain > 1e-9*(s.first-before) {
			idle = 0
		}
		if idle == idleRounds*len(methods) {
			s.settle()
			return
		}
	}
}
