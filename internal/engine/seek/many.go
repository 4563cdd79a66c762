package seek

import (
	"cmp"
	"math"
	"slices"
)

const (
	// firstWide is the usual scale of an attempt, pilotWide that of the first pilot, and ladder the factor between those of later ones.
	firstWide, pilotWide, ladder = 0.1, 0.25, 4
	// These are parts of the budget: for each of the first two pilots, for later ones, and for each method in the play-off.
	longPilot, shortPilot, playOffPart = 0.11, 0.03, 0.06
	// An attempt shows little in fewer than pilotRuns, and a search with fewer than ampleRuns has no pilots.
	pilotRuns, ampleRuns = 600, 12000
)

// pilot is an attempt with the value that it reached.
type pilot struct {
	attempt
	value float64
}

func byValue(a, b pilot) int { return cmp.Compare(a.value, b.value) }

// many is the search on many inputs. Pilots from one point find the scale. The methods then play off from the best
// point, and the winner has most of the rest.
func (s *search) many(origin Point) {
	if s.budget() < ampleRuns {
		s.hurry(origin)
		return
	}
	pilots := s.playOff(s.climb(origin))
	best, rest := pilots[0].attempt, s.end()-s.spent()
	if !s.random { // Without noise, a longer attempt gains less than hops do.
		rest = min(0.8*rest, 1000*float64(len(s.free))/s.budget())
	}
	s.try(best, s.outcome.X, 0.6*rest)
	last := attempt{best.method, best.wide / 3}
	if s.random && last.ranks() {
		last.method = cheapest
	}
	s.try(last, s.outcome.X, 0.4*rest)
	var methods []Method
	for _, p := range pilots {
		methods = append(methods, p.method)
	}
	s.hop(methods, best.wide)
}

// hurry is the search whose budget is too small to divide. One long attempt does better than a choice among short ones.
// It starts again at another scale only if it gets nowhere.
func (s *search) hurry(origin Point) {
	until, worse := s.end(), origin.Value+2*origin.StdErr
	if !s.random {
		until -= 0.06
	}
	// Without noise, some runs for each input find a basin. Then several starts are worth more.
	if part := 70 * float64(len(s.free)) / s.budget(); !s.random && part < 0.3 {
		for k := 0; s.spent()+part < 0.7; k++ {
			s.try(attempt{cheapest, firstWide * []float64{1, 2.5, 0.25, 2.5, 1.5}[k%5]}, origin.X, part)
		}
		until = 0
	}
	for wide := firstWide; s.spent() < until; {
		y := s.judged(cheapest, func() []float64 { return s.anneal(s.newCheapest(), origin.X, s.spread(wide), until, worse) })
		if y == origin.Value {
			wide *= ladder
		} else {
			wide /= ladder
		}
	}
	s.hop([]Method{cheapest}, firstWide/2)
}

// methods returns those that are worth a pilot, the likeliest first.
func (s *search) methods() (methods []Method) {
	if s.translates() {
		methods = append(methods, Boundaries)
	}
	methods = append(methods, Differences)
	// gonum's methods learn a shape, which takes runs and time by the square of the inputs.
	if n := float64(len(s.free)); s.budget() > 10*n*n && n <= 200 {
		if methods = append(methods, CMAES); n <= 20 || !s.random && n <= 40 {
			methods = append(methods, NelderMead)
		}
	}
	return methods
}

// climb returns the best of some pilots of Adam at different scales. The first two are long, since
// a wide scale may do harm before it does good. Short ones lead on while they gain, or nothing has.
func (s *search) climb(origin Point) attempt {
	fly := func(wide, part float64) pilot {
		y := s.try(attempt{cheapest, wide}, origin.X, max(part, pilotRuns/s.budget()))
		return pilot{attempt{s.method, wide}, y}
	}
	wide := pilotWide
	best, factor := fly(wide, longPilot), float64(ladder)
	if p := fly(wide/ladder, longPilot); p.value < best.value || best.value > origin.Value {
		best, wide, factor = slices.MinFunc([]pilot{best, p}, byValue), p.wide, 1.0/ladder
	}
	for wide *= factor; s.spent() < 0.4 && wide < s.widest(); wide *= factor {
		if p := fly(wide, shortPilot); p.value < best.value {
			best = p
		} else if best.value < origin.Value {
			break
		}
	}
	return best.attempt
}

// playOff gives each method an attempt from the best point, and returns them with the best first.
func (s *search) playOff(leader attempt) (pilots []pilot) {
	from := s.outcome.X
	for _, method := range s.methods() {
		a := attempt{method, leader.wide / 2}
		y := s.try(a, from, playOffPart)
		if a.wide = leader.wide; a.ranks() {
			y += s.outcome.StdErr // so it must win clearly
		}
		pilots = append(pilots, pilot{a, y})
	}
	slices.SortStableFunc(pilots, byValue)
	return pilots
}

// hop spends what is left on short attempts from the best point, at random scales up to wide. A method goes on while it gains.
func (s *search) hop(methods []Method, wide float64) {
	part := 1.0
	if !s.random {
		methods, part = slices.Insert(methods, 0, BFGS), max(min(0.05, 2000*float64(len(s.free))/s.budget()), pilotRuns/2/s.budget())
	}
	for turn, idle := 0, 0; s.spent() < s.end(); {
		before := s.outcome.Value
		s.try(attempt{methods[turn%len(methods)], wide * math.Pow(0.05, s.luck.Float64())}, s.outcome.X, part)
		if !s.gained(before, 3e-3) {
			turn++
		}
		if idle++; s.gained(before, slight) {
			idle = 0
		}
		if idle == idleRounds*len(methods) && !s.random {
			s.settle()
			return
		}
	}
}
