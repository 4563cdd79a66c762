package estimate

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"time"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// A model with a translation goes through these stages, which take such parts of the budget.
// All but the last only steer, and stay out of the result.
const (
	// Differences make half of their pilot.
	rivalPart = 1.0 / (2 * pilotParts)
	// Boundaries count the comparisons, survey what the scenarios do to them, and then flip them in two rounds
	// that each tune the windows.
	censusPart, surveyPart, firstPart, secondPart = 1.0 / 1024, 1.0 / 100, 1.0 / 128, 1.0 / 48
	// A survey of rare boundaries takes up to so many of its parts.
	surveyParts = 6
	// Settings.Lines adds a round.
	linesPart = 1.0 / 8
	// If boundaries seem faster, differences are taken along their gradient. Then boundaries have the rest.
	checkPart = 1.0 / 24
)

// looks are the parts of that rest after which boundaries are checked again.
var looks = []float64{1.0 / 8, 1.0 / 2, 15.0 / 16, 1}

// fewRuns is the budget under which the stages have no room.
const fewRuns = 300

// One taped run in so many is followed by an audit.
const pilotAudits, laterAudits = 12, 128

// contest finds out whether boundaries serve a model, and if so makes the estimate.
type contest struct {
	*schedule
	differences *differencing
	tuner       *boundary.Tuner
	rounds      uint64
	// direction is that of the gradient as far as it is known, in units of the scale.
	direction []float64
	check     *group
}

// direct makes the estimate.
func (s *schedule) direct() {
	d := newDifferencing(s)
	switch exists, why := s.translation.Exists(); {
	case s.Method == Differences && !s.Lines:
	case exists:
		c := &contest{schedule: s, differences: d}
		err := c.try()
		if s.stopped.Load() || err == nil {
			return
		}
		for _, w := range s.crew { // The collector would walk their buffers, at the cost of a model that allocates.
			w.sampler = nil
		}
		if !errors.Is(err, errSlower) {
			s.locked(func() { s.fallback, s.lines = err.Error(), nil })
		}
	case why != "":
		s.locked(func() { s.fallback = "the model cannot be translated, because " + why })
	}
	d.finish()
}

// try makes the estimate by boundaries, or says why not.
func (c *contest) try() error {
	budget := c.budget(c.probed)
	least, asked := leastRuns(len(c.x)), c.Method == Boundaries || c.Lines
	switch cramped := c.Runs > 0 && c.Runs < fewRuns+least; {
	case c.irregular && !c.unseeded:
		return errors.New("the model does not repeat itself")
	case cramped && asked:
		return fmt.Errorf("they need at least %d runs here", fewRuns+least)
	case cramped, !asked && max(budget, float64(least)) < fewRuns:
		return errSlower
	}
	if float64(least) <= budget*rivalPart {
		c.differences.advance(rivalPart)
	}
	c.tuner = boundary.NewTuner(c.translation, len(c.x), max(budget, fewRuns))
	g, err := c.pilot()
	if err != nil {
		return err
	}
	if c.Method == Differences || c.slower(g) {
		return errSlower
	}
	c.learn(g)
	c.check = &group{inputs: []int{0}, share: 1, key: sobol.Derive(c.Seed, 4), cost: float64(sampleRuns(1)), width: boundaryBatches, do: (*worker).along, direction: c.direction}
	_ = c.run(stage{plan: plan{c.check}, until: c.spent(c.runs) + checkPart, least: 2, spare: c.differences.owed()}) // whose tasks have no faults
	return c.finish()
}

// pilot tunes the windows, and returns the last round.
func (c *contest) pilot() (g *group, err error) {
	round := func(part float64, survey bool) *group {
		g := c.round(pilotAudits)
		if g.Survey = survey; err == nil {
			err = c.advance(g, c.spent(c.runs)+part)
		}
		return g
	}
	parts := []float64{firstPart, secondPart}
	if c.Lines {
		parts = append(parts, linesPart)
	}
	if g = round(censusPart, false); c.random && len(c.x) >= fewInputs {
		survey := round(surveyPart, true)
		for parts := 1.0; err == nil && survey.tally.Undecided(surveyParts/parts); parts++ {
			err = c.advance(survey, c.spent(c.runs)+surveyPart)
		}
		c.tuner.Surveyed(survey.tally)
	}
	for _, part := range parts {
		if err != nil {
			return nil, err
		}
		if c.learn(g); !c.Lines && c.tooFew() {
			return nil, errSlower
		}
		g = round(part, false)
	}
	return g, err
}

// finish spends the rest of the budget on boundaries. It starts again if its own samples show that other windows would be better.
func (c *contest) finish() error {
	var g *group
	start := c.spent(c.runs)
	for _, look := range looks {
		until := 1 - (1-look)*max(1-start, 0)
		if g == nil {
			g = c.round(laterAudits)
		}
		c.show(g)
		if err := c.advance(g, until); err != nil {
			return err
		}
		if err := c.disagreement(g); err != nil {
			return err
		}
		switch {
		case look == looks[0] && c.slower(g):
			return errSlower
		case look <= looks[1] && (c.tuner.Outdated(g.tally) || g.tally.Bias() > math.Sqrt(g.variance()*look)/2):
			c.learn(g)
			g = nil
		}
	}
	return nil
}

// budget returns the runs that the estimate has, if one takes so long.
func (c *contest) budget(run time.Duration) float64 {
	runs := cmp.Or(float64(c.Runs), math.Inf(1))
	if c.Time > 0 {
		runs = min(runs, float64(c.Time)*float64(len(c.crew))/float64(max(run, 1)))
	}
	return runs
}

// round returns a group that follows the tuner's plan.
func (c *contest) round(auditEvery int) *group {
	c.rounds++
	p, width := c.tuner.Plan(), boundaryBatches
	if !c.random {
		width = steadyBatches / 2
	}
	return &group{
		inputs: c.differences.pilot.inputs, share: 1, key: sobol.Derive(sobol.Derive(c.Seed, 3), c.rounds),
		cost: 2 * p.Cost, width: width, do: (*worker).boundaries,
		flipping: flipping{Plan: p, auditEvery: auditEvery, tally: boundary.NewTally(c.translation)},
	}
}

// advance runs a group of boundaries, and returns any reason to give them up.
func (c *contest) advance(g *group, until float64) error {
	if c.Lines {
		g.Along = c.direction
	}
	err := c.run(stage{plan: plan{g}, until: until, least: max(2-len(g.batches), 0), spare: c.differences.owed()})
	switch {
	case err != nil:
		return err
	case c.stopped.Load():
		return errors.New("the estimate was stopped")
	case len(g.batches) < 2:
		return errors.New("their flips take more runs than there are")
	}
	if g.cost = float64(g.runs) / float64(g.samples); !g.Survey {
		c.aim(g)
	}
	c.locked(func() {
		c.lines = nil
		for _, line := range g.tally.Lines(c.translation) {
			c.lines = append(c.lines, Line(line))
		}
	})
	return c.tuner.Refusal(g.tally)
}

// learn has the tuner take what a group has found.
func (c *contest) learn(g *group) {
	c.tuner.Learn(g.tally, c.direction, g.variance()*float64(2*g.samples), max(c.budget(g.pace()), fewRuns))
}

// aim takes the direction from a group's gradient.
func (c *contest) aim(g *group) {
	c.direction = make([]float64, len(c.x))
	for _, b := range g.batches {
		for i, sum := range b.sums {
			c.direction[i] += sum.above
		}
	}
	if floats.Norm(c.direction, 2) == 0 {
		floats.AddConst(1, c.direction)
	}
	floats.Scale(1/floats.Norm(c.direction, 2), c.direction)
}

// show has the result come from a group of boundaries, once it has one. Its errors are widened by any bias that it shows.
func (c *contest) show(g *group) {
	// The kernels' own bias is a part of the error of independent samples, and quasi-random ones do not lessen it.
	unseen := 0.0
	if !c.random && c.tuner.Windowed() {
		unseen = boundary.BiasShare
	}
	c.locked(func() {
		c.report = func(r *Result) {
			if len(g.batches) < 2 {
				c.differences.report(r)
				return
			}
			plan{g}.report(r)
			r.Method = Boundaries
			wider := 1.0
			if variance := g.variance(); variance > 0 {
				wider = math.Hypot(1, g.tally.Bias()/math.Sqrt(variance))
			}
			for i, s := range g.spreads {
				r.GradientStdErr[i] = math.Hypot(r.GradientStdErr[i]*wider, unseen*s.stdErr(r.Gradient[i]*r.Scale[i], g.samples)/r.Scale[i])
			}
		}
	})
}
