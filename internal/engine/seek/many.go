package seek

import (
	"cmp"
	"math"
	"slices"
)

const (
	// firstWide is the scale of the first attempts, and ladder the factor between those of later ones.
	firstWide, ladder = 0.1, 4
	// A pilot has pilotPart of the budget but at least pilotRuns, and all end by pilotsEnd.
	pilotPart, pilotRuns, pilotsEnd = 0.025, 600, 0.3
	// A search with fewer runs has no pilots.
	ampleRuns = 20 * pilotRuns
	// These are the parts of the first descent, and of each method in the play-off.
	descentPart, playOffPart = 0.04, 0.08
)

// pilot is an attempt with the value that it reached.
type pilot struct {
	attempt
	value float64
}

func byValue(a, b pilot) int { return cmp.Compare(a.value, b.value) }

// many is the search on many inputs. Pilots from one point find the best method and scale. The two best methods then
// play off from the best point, since a fast starter may be a slow finisher, and the winner has most of the rest.
func (s *search) many() {
	origin := s.outcome.Point
	if !s.random && s.descendsTwice(descentPart) {
		return
	}
	if s.budget() < ampleRuns {
		s.hurry(origin)
		return
	}
	pilots := s.pilots(origin)
	if from := s.outcome.X; len(pilots) > 1 {
		for k, p := range pilots[:2] {
			pilots[k].value = s.try(p.attempt, from, playOffPart)
		}
		slices.SortStableFunc(pilots[:2], byValue)
	}
	// Short pilots favour a wide scale, so a narrower attempt follows.
	best, rest := pilots[0].attempt, s.end()-s.spent()
	if !s.random {
		rest *= 0.8
	}
	s.try(best, s.outcome.X, 0.6*rest)
	s.try(attempt{best.method, best.wide / 3}, s.outcome.X, 0.4*rest)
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
	for wide := firstWide; s.spent() < until; {
		y := s.judged(Differences, func() []float64 { return s.anneal(s.cheapest(), origin.X, s.spread(wide), until, worse) })
		if y == origin.Value {
			wide *= ladder
		} else {
			wide /= ladder
		}
	}
	s.hop([]Method{s.method}, firstWide/2)
}

// methods returns those that are worth a pilot, the likeliest first.
func (s *search) methods() (methods []Method) {
	if s.translates() {
		methods = append(methods, Boundaries)
	}
	methods = append(methods, Differences)
	// gonum's methods learn a shape, which takes runs and time by the square of the inputs.
	if n := float64(len(s.free)); s.budget() > 10*n*n && n <= 200 {
		if methods = append(methods, CMAES); !s.random && n <= 40 {
			methods = append(methods, NelderMead)
		}
	}
	return methods
}

// pilots returns one for each method that had room, the best first. All have the scale that served that one best.
func (s *search) pilots(origin Point) (pilots []pilot) {
	part := max(pilotPart, pilotRuns/s.budget())
	room := func() bool { return s.spent()+part < pilotsEnd }
	fly := func(a attempt) pilot { return pilot{a, s.try(a, origin.X, part)} }
	for _, method := range s.methods() {
		if pilots == nil || room() {
			pilots = append(pilots, fly(attempt{method, firstWide}))
		}
	}
	slices.SortStableFunc(pilots, byValue)
	// The ladder leads on while it gains. Where nothing has, the scale may be off by much, but a plateau calls for no narrower one.
	best := pilots[0]
	for _, factor := range []float64{1.0 / ladder, ladder} {
		for wide := firstWide * factor; room() && wide < s.widest(); wide *= factor {
			p := fly(attempt{best.method, wide})
			if p.value < best.value {
				best = p
			} else if best.value < origin.Value || (p.value == origin.Value) == (factor < 1) {
				break
			}
		}
		if best.wide != firstWide && best.value < origin.Value {
			break
		}
	}
	for k := range pilots {
		pilots[k].wide = best.wide
	}
	return pilots
}

// widest returns the scale past which the noise spans the box.
func (s *search) widest() (wide float64) {
	for _, i := range s.free {
		wide = max(wide, s.width(i)/s.units[i])
	}
	return wide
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
