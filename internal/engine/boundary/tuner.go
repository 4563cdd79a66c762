package boundary

import (
	"fmt"
	"math"
	"slices"
)

// Tuner makes Plans from what earlier samples have shown. Its first Plan flips nothing.
type Tuner struct {
	translation Translation
	inputs      int
	// runs is the budget of the whole estimate.
	runs  float64
	plan  *Plan
	known *Tally
	sites []traits
}

// traits are what the Tuner has concluded of a site.
type traits struct {
	// widest bounds its window. Its density is smooth over so many spreads.
	widest, smooth float64
	// unseen is set for a side from which it does not see its boundary.
	unseen [2]bool
}

const (
	// widest is the width past which the kernels' orders say little of their bias.
	widest = 1.5
	// smooth is the number of spreads over which a density is taken to be smooth. That of a linear distance is so over
	// one, but a curved boundary or a median leaves less.
	smooth = 0.7
)

// NewTuner returns a Tuner for an estimate that is to take about so many runs.
func NewTuner(t Translation, inputs int, runs float64) *Tuner {
	return &Tuner{
		translation: t, inputs: inputs, runs: runs, known: NewTally(t),
		plan:  &Plan{Cost: tapedRuns, reach: reach, windows: make([]window, len(t.sites)), signs: make([]float64, inputs)},
		sites: slices.Repeat([]traits{{widest: widest, smooth: smooth}}, len(t.sites)),
	}
}

// Plan returns a copy of the current one.
func (t *Tuner) Plan() *Plan { return new(*t.plan) }

// Surveyed takes samples whose Plan had Survey set. It must come before Learn.
func (t *Tuner) Surveyed(survey *Tally) {
	for i, s := range survey.sites {
		if blurred(s.sightings) {
			t.sites[i].smooth, t.sites[i].widest = blur, blur*widest
		}
	}
}

// Known returns the sum of all that the Tuner has learnt from.
func (t *Tuner) Known() *Tally { return t.known }

// Learn takes samples that followed the current Plan, and makes the next. gradient is their mean, and
// variance that of one of them, summed over the inputs in units of the scale. runs is the budget, as it now seems.
func (t *Tuner) Learn(latest *Tally, gradient []float64, variance, runs float64) {
	t.runs = runs
	t.known.Merge(latest)
	allowed := math.Sqrt(variance*latest.Runs/float64(latest.samples)/runs) / 4
	for i, s := range latest.sites {
		w, known := t.plan.windows[i], t.known.sites[i]
		switch seen, bias := latest.symptoms(i, 3.5); {
		case known.lopsided() != t.sites[i].unseen:
			t.sites[i].unseen = known.lopsided()
		case bias <= allowed:
		case seen[narrowedSize] < 0: // Jumps that vanish at the boundary are those of a kink, and a narrow window loses nothing.
			t.sites[i].widest = w.width * max(min(allowed/bias/4, 0.25), 1.0/16)
		default:
			t.sites[i].widest = w.width / 4
		}
		t.sites[i].widest = min(t.sites[i].widest, 0.45/s.steps)
	}
	t.replan(latest, variance)
	t.plan.signs = make([]float64, len(gradient))
	for i, slope := range gradient {
		t.plan.signs[i] = math.Copysign(1, slope)
	}
}

// Follow is Learn for a search. Its point moves, so earlier samples are forgotten, and a window's bias is only more smoothing.
func (t *Tuner) Follow(latest *Tally, variance, width float64) {
	t.known = latest
	for i, s := range latest.sites {
		t.sites[i] = traits{widest: width, smooth: width, unseen: s.lopsided()}
	}
	t.replan(latest, variance)
}

func (t *Tuner) replan(latest *Tally, variance float64) {
	awake, signs := t.plan.awake || t.stirs(latest), t.plan.signs
	sites := t.prospects(awake)
	for i, s := range sites {
		if w := t.plan.windows[i]; w.width > 0 {
			variance -= s.variance(w)
		}
	}
	t.plan = t.best(sites, max(variance, 0))
	t.plan.awake, t.plan.signs = awake, signs
}

// stirs reports whether some samples call for the kinks to be woken.
func (t *Tuner) stirs(latest *Tally) bool {
	return latest.tied && !t.plan.awake && slices.ContainsFunc(t.translation.sites, func(s Site) bool { return s.Kind == Kink })
}

// symptoms returns the means of those of a site, or 0 for each that lies within so many standard errors of that, and the largest size.
func (t *Tally) symptoms(site int, errors float64) (means [symptoms]float64, largest float64) {
	s := &t.sites[site]
	doubt := min(fewFlips/float64(s.flips), 1)
	for k, m := range s.symptoms {
		if square := m.sum * m.sum; square > errors*errors*max(m.squares-square/float64(t.samples+fewSamples), doubt*s.healthy[k]) {
			means[k] = m.sum / float64(t.samples)
			largest = max(largest, math.Abs(means[k]))
		}
	}
	return means, largest
}

// These keep a handful of samples that happen to agree, or of flips that happen to lie far out, from being significant.
const fewSamples, fewFlips = 16, 80

// Bias returns what some samples show of their own bias, as a length in units of the scale. It errs on the high side.
func (t *Tally) Bias() (bias float64) {
	typical, _ := t.Jumps()
	for i, s := range t.sites {
		_, seen := t.symptoms(i, 4)
		invalid := (s.invalid[low] + s.invalid[high]) / float64(t.samples) * math.Max(typical, s.largest)
		bias = math.Hypot(bias, seen+invalid)
	}
	return bias
}

// Outdated reports whether samples that followed the current Plan show that it misses boundaries.
func (t *Tuner) Outdated(latest *Tally) bool {
	for i, s := range latest.sites {
		if s.invalid != [2]float64{} || s.lopsided() != [2]bool{} && t.sites[i].unseen == [2]bool{} {
			return true
		}
	}
	return t.stirs(latest)
}

// Refusal returns why the samples so far, with some that the Tuner has yet to learn from, rule out any Plan.
func (t *Tuner) Refusal(latest *Tally) error {
	for i, site := range t.translation.sites {
		a, b := t.known.sites[i], latest.sites[i]
		barred := func(from side) bool { return a.invalid[from]+b.invalid[from] > 0 || t.sites[i].unseen[from] }
		// One audit in some thousands fails by chance.
		switch failed := a.failed + b.failed; {
		case barred(low) && barred(high), site.Kind.draws() && (barred(low) || barred(high)):
			return fmt.Errorf("runs fail when the comparison at %s:%d is flipped", site.File, site.Line)
		case failed > 0 && 2*failed > a.audits+b.audits, failed > 1+(a.audits+b.audits)/100:
			return fmt.Errorf("flipping the comparison at %s:%d does not give what crossing it does; another may turn at the same place", site.File, site.Line)
		}
	}
	return nil
}

// Windowed reports whether any comparison that needs a window has come near its boundary.
func (t *Tuner) Windowed() bool {
	return slices.ContainsFunc(t.known.sites, func(s siteTally) bool { return s.near > 0 })
}
