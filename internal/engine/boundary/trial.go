package boundary

import "math/rand/v2"

// Trial is what a translation does at one point. It is for tests of the compiler.
type Trial struct {
	Value float64
	// Slopes is the ordinary derivative.
	Slopes []float64
	// Steps is the cost of the unflipped run.
	Steps int
	Flips []Flipped
}

// Flipped is a comparison, and what flipping it alone did.
type Flipped struct {
	Site     int
	Distance float64
	// Change is that of the result. Within a region it is that of the sums, times what those are worth.
	Change          float64
	Valid, Confined bool
	Steps           int
}

// Try tapes a run at x, and flips each of its comparisons that depends on an input. Those with the same distance
// go with it if tied is set.
func Try(translation Translation, x []float64, source rand.PCG, awake, tied bool) (trial Trial) {
	r := newRunner(translation, nil)
	r.wake(awake)
	trial.Value, trial.Steps = r.record(x, source), r.tape.steps()
	var flips []*flip
	for k, c := range r.tape.comparisons {
		if c.a|c.b != 0 && c.distance != 0 && c.distance-c.distance == 0 {
			flips = append(flips, &flip{index: int32(k), last: int32(k)})
			if one := flips[len(flips)-1]; tied {
				one.ties, one.last = []float64{max(c.distance, -c.distance)}, int32(len(r.tape.comparisons))
			}
		}
	}
	r.flipper.run(r.code, flips)
	r.back(r.seedResult(), 1+len(x))
	trial.Slopes = r.adjoints[1 : 1+len(x)]
	for _, one := range flips {
		c := r.tape.comparisons[one.index]
		trial.Flips = append(trial.Flips, Flipped{int(c.site), c.distance, r.change(one), one.from >= 0, c.region != 0, one.steps})
	}
	return trial
}
