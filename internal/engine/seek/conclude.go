package seek

import (
	"math"
	"slices"
	"time"

	"gonum.org/v1/gonum/stat/distuv"
)

// conclude settles the best point, and its value.
func (s *search) conclude() {
	switch {
	case s.turned:
	case s.random:
		s.final()
		s.measure()
	case len(s.free) == 0:
		s.rule(Verdict{Ending: Converged})
	case s.spent() < 1 && s.outcome.Ending == Open:
		s.polish()
	}
	s.report()
	s.locked(func() {
		if s.outcome.Runs = s.runs(); !s.varies && len(s.free) > 0 && s.used > 100 {
			s.outcome.Verdict = Verdict{Ending: Flat}
		} else if s.outcome.Ending == Open && s.Runs > 0 && (s.Time == 0 || s.used/float64(s.Runs) > float64(time.Since(s.began))/float64(s.Time)) {
			s.outcome.Ending = Spent
		}
	})
}

// final has the finalists compete in fresh scenarios. Each round drops the worst.
func (s *search) final() {
	left := slices.Clone(s.finalists)
	if len(left) < 2 || s.spent() > 1-measurePart {
		return
	}
	for k := range left {
		left[k].score = score{}
	}
	for len(left) > 1 {
		var points [][]float64
		for _, c := range left {
			points = append(points, c.X)
		}
		part := (1 - measurePart - s.spent()) / float64(len(left)-1)
		if !(part*s.budget() >= float64(len(left))) {
			break
		}
		s.eachScenario(points, s.fresh(part*s.budget()/float64(len(left))), s.elapsed()+part, func(jobs []job) {
			for k, j := range jobs {
				left[k].add(j.y)
			}
		})
		// The trials count too, for what they are worth.
		slices.SortStableFunc(left, func(a, b candidate) int { return s.pooled(a).compare(s.pooled(b)) })
		left = left[:len(left)-1]
	}
	s.publish(left[0].Point)
}

// pooled returns a finalist's score with that of its trial.
func (s *search) pooled(c candidate) score {
	weight := float64(s.trials.count) / 2
	c.mean += (c.Value - c.mean) * weight / (weight + float64(c.valid))
	return c.score
}

// lastLook is how long the best point is measured for, if the search was cut short.
const lastLook = 150 * time.Millisecond

// measure finds the value of the best point, in scenarios that had no part in its choice.
func (s *search) measure() {
	count, until := 1e15, 1.0
	if s.Runs > 0 {
		count = float64(s.Runs - s.runs())
	}
	if s.spent() > 1-measurePart/4 {
		count, until = min(count, max(s.used*measurePart, 2)), math.Inf(1)
		if s.Time > 0 || s.stopped.Load() {
			count = min(count, max(lastLook.Seconds()/s.pace, 2))
		}
	}
	var all score
	s.measuring = true
	s.eachScenario([][]float64{s.outcome.X}, s.fresh(count), until, func(jobs []job) { all.add(jobs[0].y) })
	s.locked(func() {
		if s.outcome.Invalid = all.invalid; all.valid < 2 && s.outcome.StdErr == 0 {
			s.outcome.StdErr = math.Inf(1)
		} else if all.valid > 1 {
			s.outcome.Value, s.outcome.StdErr, s.outcome.Scenarios = all.mean, all.stdErr()*doubt(all.valid), all.valid
		}
	})
}

// doubt widens the standard error of few scenarios, so that two of it cover the truth as often as with many.
func doubt(scenarios int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(scenarios - 1)}.Quantile(distuv.UnitNormal.CDF(2)) / 2
}
