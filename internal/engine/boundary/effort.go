package boundary

import "math"

// The aim is the least product of a sample's variance and its cost. A window of the width c holds about span·c·m
// comparisons, where m is their density, and adds roughness·m·jump²/c to the variance. So where flips are many and dear,
// a narrow window is a sample of them, weighted by site, and it has less bias into the bargain. Given a price for a
// run in terms of variance, each site's best window follows, and best tries one price after another.

// prospect is what is expected of a site in one sample.
type prospect struct {
	// density is that of its comparisons at the boundary, per spread. It has at most so many near it.
	density, count float64
	// square is the mean square of a jump, and runs the cost of a flip.
	square, runs float64
	traits
	draws bool
	// barred is set for a side from which it cannot be flipped.
	barred [2]bool
}

// prospects returns those of the sites. Each is taken to have had one more comparison and one more flip than was seen.
func (t *Tuner) prospects(awake bool) []prospect {
	typical, _ := t.known.Jumps()
	if typical == 0 {
		typical = 1
	}
	samples, all := float64(t.known.samples), make([]prospect, len(t.known.sites))
	for i, s := range t.known.sites {
		kind, flips := t.translation.sites[i].Kind, float64(s.flips+1)
		if kind == Kink && !awake {
			continue
		}
		all[i] = prospect{
			density: math.Max(s.weight, float64(s.near+1)/(8*reach)) / samples, count: float64(s.inside[low]+s.inside[high]+1) / samples,
			square: (s.squares + typical*typical) / flips, runs: (s.runs + 1) / flips,
			traits: t.sites[i], draws: kind.draws(),
			barred: [2]bool{s.invalid[low] > 0 || t.sites[i].unseen[low], s.invalid[high] > 0 || t.sites[i].unseen[high]},
		}
		if all[i].density *= flips / (flips + float64(s.led)); kind.draws() && s.weight > 0 {
			all[i].density = s.weight / samples
		}
	}
	return all
}

// flips returns how many a window makes.
func (p prospect) flips(w window) float64 {
	if p.draws {
		return min(w.width*p.density, p.count)
	}
	return min(kernels[w.shape].span*w.width*p.density, 2*max(w.width, 1)*p.count)
}

// variance returns what they add to that of a sample.
func (p prospect) variance(w window) float64 {
	if p.draws {
		return p.square * p.density * p.density / p.flips(w)
	}
	return p.square * p.density * kernels[w.shape].roughness / w.width
}

// BiasShare is the most of a site's standard error that its kernel's bias may be.
const BiasShare = 0.3

// window returns the best one at a price, for so many samples. caution is the part of the widths that is used.
func (p prospect) window(price, samples, caution float64) (best window) {
	if p.draws {
		return window{width: math.Sqrt(p.square / (price * p.runs))}
	}
	shapes, from := []shape{flat, curved}, low
	if p.barred[low] || p.barred[high] { // A guard often keeps a singularity, which calls for a narrower window.
		shapes, caution = []shape{leaning}, caution/3
	}
	if p.barred[low] {
		from = high
	}
	least, safe, hits := math.Inf(1), 0.0, p.density*samples
	for _, s := range shapes {
		k := kernels[s]
		// The relative error is √(roughness/(width·hits)). Caution must not leave a rare boundary unseen.
		unbiased := p.smooth * math.Pow(BiasShare/k.bias*math.Sqrt(k.roughness/(p.smooth*hits)), 1/(k.order+0.5))
		if unbiased = min(unbiased, max(caution*unbiased, 25/hits), p.widest); s == flat {
			safe = unbiased
		}
		w := window{s, min(math.Sqrt(k.roughness*p.square/(k.span*price*p.runs)), unbiased), from, safe}
		if loss := p.variance(w) + price*p.runs*p.flips(w); loss < least {
			best, least = w, loss
		}
	}
	return best
}

// best returns the Plan for sites beside which a sample has the given variance.
func (t *Tuner) best(sites []prospect, other float64) *Plan {
	// Samples must be many, and the tests for bias are weak beside the error of a few inputs.
	dearest, caution := max(t.runs/2000, 4*tapedRuns), min(math.Sqrt(float64(t.inputs))/4, 1)
	plan := func(price float64) (p *Plan, loss float64) {
		p = &Plan{Cost: tapedRuns, reach: reach, windows: make([]window, len(sites))}
		for range 2 { // The cost decides the number of samples.
			samples, variance, flips := t.runs/p.Cost, other, 0.0
			p.Cost = tapedRuns
			for i, s := range sites {
				if s.density > 0 {
					w := s.window(price, samples, caution)
					p.windows[i], variance, flips, p.Cost = w, variance+s.variance(w), flips+s.flips(w), p.Cost+s.runs*s.flips(w)
					if !s.draws {
						p.reach = max(p.reach, w.width+2*tieSlack)
					}
				}
			}
			p.Cost += min(flips, 1)
			p.most, loss = int(4*flips)+32, variance*p.Cost
		}
		return p, loss
	}
	// At the first price, flips cost less than a sixteenth of a run.
	price := 0.0
	for _, s := range sites {
		price += s.density * math.Sqrt(s.square*s.runs)
	}
	price *= 1024 * price
	var plans []*Plan
	var losses []float64
	least := math.Inf(1)
	for range 32 {
		p, loss := plan(price)
		if plans != nil && p.Cost > dearest {
			break
		}
		plans, losses, least, price = append(plans, p), append(losses, loss), min(least, loss), price/2.5
	}
	for k, loss := range losses { // The cheapest that is nearly as good leaves more samples, and less bias.
		if loss <= 1.08*least {
			return plans[k]
		}
	}
	return plans[0]
}
