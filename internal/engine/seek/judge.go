package seek

import (
	"math"
	"slices"
)

// These are parts of the budget of a random program: for the trial of one point, for the final among the best, and for measuring its winner.
const trialPart, finalPart, measurePart = 1.0 / 200, 0.05, 0.04

// candidate is a point with its score in the trials.
type candidate struct {
	Point
	score
}

// judge keeps the best points. Those of a random program all have their trial in the same scenarios.
type judge struct {
	trials scenarios
	// finalists are the best candidates, in order.
	finalists []candidate
	// method is that of the attempt in progress, and reported the last point that became a step.
	method   Method
	reported Point
	// credited is the least value that the best point's method has found.
	credited float64
}

const finalists = 4

// end returns the part of the budget by which attempts are over.
func (s *search) end() float64 {
	if s.random {
		return 1 - finalPart - measurePart - max(trialPart, 4/s.budget())
	}
	return 0.95
}

// openTrials starts those of a phase, with the best point so far.
func (s *search) openTrials() {
	s.trials = s.fresh(max(trialPart*s.budget(), min(s.budget()/50, 16)))
	if s.finalists, s.method = nil, s.outcome.Method; s.random {
		s.offer(s.outcome.X)
	}
}

// offer tries a point, and returns its value.
func (s *search) offer(x []float64) float64 {
	c := candidate{Point{X: slices.Clone(x), Method: s.method}, s.scoreAt(x, s.trials)}
	if !s.random || c.valid+c.invalid < s.trials.count {
		return c.value()
	}
	c.Value, c.StdErr = c.mean, c.stdErr()
	place := slices.IndexFunc(s.finalists, func(f candidate) bool { return c.compare(f.score) < 0 })
	if place < 0 {
		place = len(s.finalists)
	}
	if c.valid > 0 && !slices.ContainsFunc(s.finalists, func(f candidate) bool { return slices.Equal(f.X, x) }) {
		s.finalists = slices.Insert(s.finalists, place, c)
		s.finalists = s.finalists[:min(len(s.finalists), finalists)]
		if place == 0 {
			s.publish(c.Point)
		}
	}
	return c.value()
}

// consider takes a run of a program that is not random.
func (s *search) consider(x []float64, y float64) {
	if !(y < s.outcome.Value) {
		return
	}
	// A method that only adds the last digits gets no credit.
	method := s.outcome.Method
	if method == "" || method == s.method || s.credited-y > (s.first-y)/100 {
		method, s.credited = s.method, y
	}
	s.publish(Point{X: slices.Clone(x), Value: y, Method: method})
}

// publish makes p the best point. That is a step too, unless the last was very recent.
func (s *search) publish(p Point) {
	p.Runs = s.runs()
	s.locked(func() { s.outcome.Point = p })
	if s.random || p.Runs > s.reported.Runs+s.reported.Runs/64 {
		s.report()
	}
	if s.outruns(p) {
		s.rule(Verdict{Ending: Unbounded})
	}
}

// report makes the best point a step, unless it is one. It waits until that is passed on, since the next run may end the process.
func (s *search) report() {
	if p := s.outcome.Point; p.Value != s.reported.Value || !slices.Equal(p.X, s.reported.X) {
		s.reported = p
		select {
		case s.steps <- p:
			<-s.taken
		case <-s.unwatched:
		}
	}
}

// rule gives the search its verdict.
func (s *search) rule(v Verdict) { s.locked(func() { s.outcome.Verdict = v }) }

// outruns reports whether a better point has left all sizes that the start and the bounds suggest.
func (s *search) outruns(p Point) bool {
	vast := 1e100
	if s.random { // whose attempts get less far
		vast = 1e12
	}
	for i, unit := range s.units {
		v := p.X[i]
		if far := math.Abs(v) > vast*max(math.Abs(s.Start[i]), unit, 1); far && (v > 0 && math.IsInf(s.Max[i], 1) || v < 0 && math.IsInf(s.Min[i], -1)) {
			return true
		}
	}
	return p.Value < -1e305 && p.Value < 2*s.first
}
