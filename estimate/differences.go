package estimate

import (
	"math"

	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// A sample of differences runs the function at a base point x + scale∘ξ, and then
// once for each input, with that input alone moved to the other side of x. All
// these runs share a scenario. So n inputs cost n+1 runs, where central
// differences cost 2n, and the base run also estimates the value.
//
// In units of the scale, let h be the result as a function of one input's noise,
// and φ the normal density. The slope that we want is ∫ u·φ(u)·h(u) du. If the base
// has the noise u > 0, its partner has -t, where
//
//	exp(-t²/2) + exp(-u²/2) = 1,
//
// and the two have the weight u·exp(-u²/2); u < 0 is the mirror image. Weighted so,
// the bases have the density u·φ(u)·exp(-u²/2) and the partners the rest of u·φ(u).
// Hence the mean of weight·(h(u) - h(-t)) is the slope, exactly and for any h. The
// pair is always at least 2.35 apart, so no jump is divided by a small step.
//
// The mean of weight·(u + t) is 1. Dividing by its sum, rather than by the number of
// samples, makes a linear function exact. Each sample is also taken at -ξ in a
// second scenario, which cancels all even terms.

// rare is the noise below which partners are thinned out. Their weight is tiny
// there, and they would otherwise stray much farther than normal noise does.
const rare = 0.01

// partner returns the noise that goes with u, and the weight of h(u) - h(that).
// luck is a random number.
func partner(u float64, luck uint64) (noise, weight float64) {
	gap := -math.Expm1(-u * u / 2)
	noise, weight = -math.Copysign(math.Sqrt(-2*math.Log(gap)), u), u*(1-gap)
	switch chance := math.Abs(u) / rare; {
	case chance >= 1:
		return noise, weight
	case float64(luck>>11)*0x1p-53 < chance:
		return noise, weight / chance
	}
	return -u, 0
}

// sampleRuns returns the runs that one sample of k inputs costs.
func sampleRuns(k int) int { return 2 * (k + 1) }

// differences does a task.
func (w *worker) differences(t *task) {
	inputs := t.group.inputs
	t.sums, t.spreads = make([]ratio, len(inputs)), make([]spread, len(inputs))
	pairs := make([]struct {
		noise, weight float64
		term          ratio
	}, len(inputs))
	noiseKey, scenarioKey := sobol.Derive(t.key, 0), sobol.Derive(t.key, 1)

	for index := t.first; index < t.first+t.samples; index++ {
		key := sobol.Derive(scenarioKey, uint64(index))
		w.quasi(noiseKey, index)
		for k, i := range inputs {
			pairs[k].noise, pairs[k].weight = partner(w.noise[i], sobol.Derive(key, uint64(2+k)))
			pairs[k].term = ratio{}
		}
		for side, sign := range [2]float64{1, -1} {
			w.place(sign, sobol.Derive(key, uint64(side)))
			base := w.run()
			t.value.add(ratio{base, 1})
			audit := t.audit && index == t.first && side == 0
			if audit && t.number%3 == 0 { // at once, or a state that toggles could be back
				t.irregular, audit = !scenario.Same(base, w.run()), false
			}
			for k, i := range inputs {
				from, weight := w.point[i], sign*pairs[k].weight
				w.point[i] = w.x[i] + sign*w.Scale[i]*pairs[k].noise
				rise := base - w.run()
				pairs[k].term.add(ratio{weight * rise, weight * (from - w.point[i]) / w.Scale[i]})
				if w.point[i] = from; rise != 0 {
					t.spreads[k].changes++
				}
			}
			if audit {
				t.irregular = !scenario.Same(base, w.run())
			}
		}
		for k := range pairs {
			t.sums[k].add(pairs[k].term)
			t.spreads[k].add(pairs[k].term)
		}
	}
}
