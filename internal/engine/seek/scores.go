package seek

import (
	"cmp"
	"math"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// scenarios is a run of consecutive ones.
type scenarios struct {
	first uint64
	count int
}

// fresh returns scenarios that no run has had. A program that draws no numbers needs only one.
func (s *search) fresh(count float64) scenarios {
	set := scenarios{s.drawn, 1}
	if s.random {
		set.count = int(min(max(count, 1), 1e15))
	}
	s.drawn += uint64(set.count)
	return set
}

func (s *search) scenario(set scenarios, k int) uint64 {
	return sobol.Derive(sobol.Derive(s.Seed, 0), set.first+uint64(k))
}

// score sums up a point's runs.
type score struct {
	// mean is that of the runs that had a value, and squares the sum of their squared distances from it.
	mean, squares  float64
	valid, invalid int
}

func (c *score) add(y float64) {
	if !finite(y) {
		c.invalid++
		return
	}
	c.valid++
	gap := y - c.mean
	c.mean += gap / float64(c.valid)
	c.squares += gap * (y - c.mean)
}

// value is +Inf unless all runs had one.
func (c score) value() float64 {
	if c.invalid > 0 || c.valid == 0 || !finite(c.mean) {
		return math.Inf(1)
	}
	return c.mean
}

func (c score) stdErr() float64 {
	return math.Sqrt(c.squares / float64(max(c.valid-1, 1)) / float64(max(c.valid, 1)))
}

// compare orders the scores of the same scenarios, the better first.
func (c score) compare(d score) int {
	return cmp.Or(cmp.Compare(d.valid, c.valid), cmp.Compare(c.mean, d.mean))
}

// scores runs all the points in all the scenarios.
func (s *search) scores(points [][]float64, set scenarios) []score {
	scores := make([]score, len(points))
	s.eachScenario(points, set, math.Inf(1), func(jobs []job) {
		for k, j := range jobs {
			scores[k].add(j.y)
		}
	})
	return scores
}

func (s *search) scoreAt(x []float64, set scenarios) score { return s.scores([][]float64{x}, set)[0] }

// eachScenario runs the points in each scenario, and passes on those runs. It leaves out the rest once a part of the time is gone.
func (s *search) eachScenario(points [][]float64, set scenarios, until float64, visit func([]job)) {
	for done := 0; done == 0 || done < set.count && !s.halted() && (done < 2 || s.elapsed() < until); {
		most := int(min(max(0.005/s.pace, 1)*float64(len(s.crew)), 1024))
		for s.jobs = s.jobs[:0]; done < set.count && len(s.jobs) < most; done++ {
			scenario := s.scenario(set, done)
			for _, x := range points {
				s.jobs = append(s.jobs, job{x: x, scenario: scenario})
			}
		}
		s.do(s.jobs)
		for k := 0; k < len(s.jobs); k += len(points) {
			if s.jobs[k+len(points)-1].made {
				visit(s.jobs[k : k+len(points)])
			}
		}
	}
}
