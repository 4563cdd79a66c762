package estimate

import (
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// Boundaries rest on more than differences do, so they are held to those: along the gradient, which
// is one direction and so cheap, and input by input as far as the pilot of differences can tell.

// along does a task of differences in the group's one direction, as if that were an input.
func (w *worker) along(t *task) {
	t.sums, t.spreads = make([]ratio, 1), make([]spread, 1)
	direction := t.group.direction
	t.runs = t.samples * sampleRuns(1)
	for index := t.first; index < t.first+t.samples; index++ {
		key := sobol.Derive(t.key, uint64(index))
		w.draw(key)
		u := floats.Dot(w.noise, direction)
		other, weight := partner(u, sobol.Derive(key, 4))
		// odd returns the result at the noise, less that at its mirror image.
		odd := func() (y float64) {
			for side, sign := range [2]float64{1, -1} {
				w.place(sign, sobol.Derive(key, uint64(side)))
				y += sign * w.run()
			}
			return y
		}
		base := odd()
		floats.AddScaled(w.noise, other-u, direction)
		t.sums[0].add(ratio{weight * (base - odd()), 2 * weight * (u - other)})
	}
}

// slope is an estimate of one, in units of the scale.
type slope struct {
	mean, stdErr float64
	batches      int
	samples      float64
}

// slope returns the group's estimate of the sum that project makes of a batch.
func (g *group) slope(project func([]ratio) ratio) slope {
	s, column := slope{batches: len(g.batches), samples: float64(g.samples)}, make([]ratio, len(g.batches))
	for index, b := range g.batches {
		column[index] = project(b.sums)
	}
	s.mean, s.stdErr = combine(column)
	return s
}

func (g *group) input(k int) slope { return g.slope(func(sums []ratio) ratio { return sums[k] }) }

// differs reports whether two honest estimates would be so far apart with less than the given chance. The second is by
// differences, whose error does not show the jumps that they have yet to meet. slack is for rounding and known bias.
func differs(a, b slope, chance, largestJump, slack float64) bool {
	if min(a.batches, b.batches) < 2 {
		return false
	}
	allowed := func(s slope) float64 {
		return s.stdErr * distuv.StudentsT{Sigma: 1, Nu: float64(s.batches - 1)}.Quantile(1-chance/2)
	}
	gap := math.Abs(a.mean-b.mean) - 4*largestJump/b.samples - slack - 1e-9*math.Abs(b.mean)
	return gap > 3*math.Hypot(a.stdErr, b.stdErr) && gap > math.Hypot(allowed(a), allowed(b))
}

// falseAlarm is the chance that a check fails although nothing is wrong.
const falseAlarm = 5e-5

// disagreement returns an error if a group of boundaries does not agree with the differences so far.
func (c *contest) disagreement(g *group) error {
	_, largest := c.tuner.Known().Jumps()
	_, latest := g.tally.Jumps()
	largest = max(largest, latest)
	// Neither error shows the jumps that it has yet to meet, so each side is allowed a few.
	slack := g.tally.Bias() + 2*max(g.tally.Heaviest, c.tuner.Known().Heaviest)/float64(g.samples) + 1e-12*math.Abs(g.batches[0].value.above/g.batches[0].value.below)
	word := func(where string, a, b slope) error {
		return fmt.Errorf("they disagree with differences %s: %.4g ± %.2g against %.4g ± %.2g", where, a.mean, a.stdErr, b.mean, b.stdErr)
	}
	if c.check != nil {
		a, b := g.slope(func(sums []ratio) (r ratio) {
			for i, sum := range sums {
				r = ratio{r.above + c.check.direction[i]*sum.above, sum.below}
			}
			return r
		}), c.check.input(0)
		if differs(a, b, falseAlarm, largest, slack) {
			return word("along the gradient, in units of the scale", a, b)
		}
	}
	pilot := c.differences.pilot
	for i := range pilot.spreads {
		if pilot.spreads[i].changes < 2*fewChanges {
			continue
		}
		if a, b := g.input(i), pilot.input(i); differs(a, b, falseAlarm/10/float64(len(c.x)), largest, slack) {
			a.mean, a.stdErr, b.mean, b.stdErr = a.mean/c.Scale[i], a.stdErr/c.Scale[i], b.mean/c.Scale[i], b.stdErr/c.Scale[i]
			return word(fmt.Sprintf("on the slope in x[%d]", i), a, b)
		}
	}
	return nil
}
