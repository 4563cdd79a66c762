package seek

func (s *search) many() {
	wide := knob("wide", 0.1)
	var slopes sloper = &differences{search: s}
	method := Differences
	if s.translates() && knob("diff", 0) == 0 {
		slopes, method = s.newBoundaries(), Boundaries
	}
	s.attempt(method, func() []float64 {
		if knob("cma", 0) > 0 {
			return s.evolve(s.Start, s.spread(wide), int(knob("cma", 0))*s.population(), s.end())
		}
		return s.anneal(slopes, s.Start, s.spread(1), wide, wide/knob("fall", 30), s.end(), nil)
	})
}
