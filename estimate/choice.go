package estimate

import (
	"errors"
	"math"
)

// errSlower is no fault, and needs no word to the user.
var errSlower = errors.New("differences are faster")

// fewInputs is the number under which windows are not worth their risk. Differences then meet a rare jump sooner,
// and the checks are weak.
const fewInputs = 12

// tooFew reports whether that rules boundaries out.
func (c *contest) tooFew() bool {
	return c.Method != Boundaries && len(c.x) < fewInputs && c.tuner.Windowed()
}

// slower reports whether differences promise a smaller error than a group of boundaries.
func (c *contest) slower(g *group) bool {
	pilot := c.differences.pilot
	if c.Method == Boundaries || c.tooFew() || len(pilot.batches) < 2 {
		return c.tooFew()
	}
	// A pilot that has met few jumps is too sure of itself, so each input that has some is taken to have met one more.
	jump, _ := c.tuner.Known().Jumps()
	theirs := pilot.variance()
	for _, s := range g.spreads {
		if s.changes > 0 {
			theirs += math.Pow(jump/float64(4*pilot.samples), 2)
		}
	}
	// Differences will do better than their pilot by dividing their effort, and gain more from quasi-random noise than windows do.
	_, gain := c.differences.regroup()
	if !c.random && c.tuner.Windowed() {
		gain *= 1 + 20/float64(len(c.x))
	}
	// Both pilots are rough. With few inputs, differences are never far from the best, so boundaries must win clearly.
	gain *= 1 + 8/float64(len(c.x))
	price := func(g *group) float64 {
		if c.Time > 0 {
			return float64(g.runs) * float64(max(g.pace(), 1))
		}
		return float64(g.runs)
	}
	return (g.variance()+g.tally.Bias()*g.tally.Bias())*price(g)*gain >= theirs*price(pilot)
}
