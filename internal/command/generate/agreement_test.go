package generate

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/smoothad/smooth/estimate"
)

// The limits on a gap between two estimates, in standard errors.
//
// Two methods on 500 programs compare some 25,000 slopes, whose errors follow Student's t with 31
// degrees of freedom or more. One limit that chance never reached would let much bias through. So
// a low limit picks suspects, and each is estimated again with fresh seeds and more runs, where a
// bias stands out further and bad luck does not repeat. An honest estimator then fails a run of
// 500 programs less than once in 100.
const (
	suspectGap   = 3.5 // by chance, 1 in 700
	confirmedGap = 5   // 1 in 50,000
	blatantGap   = 8   // 1 in 200 million, which needs no second look
)

// A comparison sets an estimate against an independent one by differences.
type comparison struct{ got, want estimate.Result }

// length is the norm of slopes times their scales, in which inputs of any units count alike.
func (c comparison) length(slopes []float64) (norm float64) {
	for i, v := range slopes {
		norm = math.Hypot(norm, v*c.want.Scale[i])
	}
	return norm
}

// gaps returns, by input, how many standard errors lie between the slopes that both sides trust.
// Slopes that are equal but for rounding are left out, since they say nothing of the error bars.
func (c comparison) gaps() map[int]float64 {
	gaps := map[int]float64{}
	rounding := 1e-9 * c.length(c.want.Gradient)
	for i, want := range c.want.Gradient {
		gap := math.Abs(c.got.Gradient[i] - want)
		if c.got.Trust[i] == estimate.Trusted && c.want.Trust[i] == estimate.Trusted && gap*c.want.Scale[i] > rounding {
			gaps[i] = gap / math.Hypot(c.got.GradientStdErr[i], c.want.GradientStdErr[i])
		}
	}
	return gaps
}

func (c comparison) worst() (gap float64) {
	for _, g := range c.gaps() {
		gap = max(gap, g)
	}
	return gap
}

// distance is that between the two gradients, with the slopes that are not trusted too.
func (c comparison) distance() float64 {
	apart := slices.Clone(c.got.Gradient)
	for i, want := range c.want.Gradient {
		apart[i] -= want
	}
	return c.length(apart)
}

// reach is how long a vector of independent errors gets, with the given number of deviations to spare.
func (c comparison) reach(deviations float64, sides ...estimate.Result) float64 {
	var sum, squares float64
	for i, scale := range c.want.Scale {
		variance := 0.0
		for _, r := range sides {
			stdErr := r.GradientStdErr[i] * scale
			variance += stdErr * stdErr
		}
		sum, squares = sum+variance, squares+variance*variance
	}
	if sum == 0 {
		return 0
	}
	freedom := sum * sum / squares
	return math.Sqrt(sum) * (1 + deviations/math.Sqrt(freedom))
}

// exceeds reports whether over 1% of the gradient lies beyond the allowed distance.
func (c comparison) exceeds(allowed float64) bool {
	return c.distance()-allowed > c.length(c.want.Gradient)/100
}

// strays is the test of the whole gradient that picks suspects. It finds a bias that is spread thinly.
func (c comparison) strays() bool { return c.exceeds(c.reach(2.5, c.got, c.want)) }

// straysBy is like strays, but chance passes it no more often than a single slope does that gap.
// One flip moves many slopes, so the errors of boundaries may all be one and the same.
func (c comparison) straysBy(gap float64) bool {
	if c.got.Method == estimate.Boundaries {
		return c.exceeds(math.Hypot(gap*c.length(c.got.GradientStdErr), c.reach(gap-1, c.want)))
	}
	return c.exceeds(c.reach(gap-1, c.got, c.want))
}

func (c comparison) suspect() bool { return c.worst() > suspectGap || c.strays() }

func (c comparison) blatant() bool { return c.worst() > blatantGap }

// confirms reports whether c, a second look, finds the fault of which first was suspected.
func (c comparison) confirms(first comparison) bool {
	before := first.gaps()
	for i, gap := range c.gaps() {
		if gap > confirmedGap && before[i] > suspectGap {
			return true
		}
	}
	return c.blatant() || c.straysBy(confirmedGap)
}

// String shows the whole gradient's distance, and the slopes that are furthest apart.
func (c comparison) String() string {
	var text strings.Builder
	size := c.length(c.want.Gradient) / 100
	fmt.Fprintf(&text, "%d runs by %s are %.2g%% away, with errors of %.2g%% and %.2g%%",
		c.got.Runs, c.got.Method, c.distance()/size, c.length(c.got.GradientStdErr)/size, c.length(c.want.GradientStdErr)/size)
	gaps, worst := c.gaps(), c.worst()
	for i := range c.want.Gradient {
		if gap, ok := gaps[i]; ok && (gap == worst || gap > suspectGap) {
			fmt.Fprintf(&text, "\n  x[%d]: %.5g ± %.2g against %.5g ± %.2g, %.1f errors",
				i, c.got.Gradient[i], c.got.GradientStdErr[i], c.want.Gradient[i], c.want.GradientStdErr[i], gap)
		}
	}
	return text.String()
}

// coverage is the share of the compared slopes that lie within two standard errors.
type coverage struct {
	programs, slopes int
	share, stdErr    float64
}

// coverageOf takes its own error from the spread between programs, since the slopes of one err together.
func coverageOf(comparisons []comparison) (c coverage) {
	var inside, compared []float64
	for _, one := range comparisons {
		gaps, n := one.gaps(), 0.0
		for _, gap := range gaps {
			if gap <= 2 {
				n++
			}
		}
		inside, compared = append(inside, n), append(compared, float64(len(gaps)))
		c.slopes += len(gaps)
		c.share += n
	}
	slopes := float64(max(c.slopes, 1))
	c.programs, c.share = len(comparisons), c.share/slopes
	for i := range inside {
		c.stdErr = math.Hypot(c.stdErr, (inside[i]-c.share*compared[i])/slopes)
	}
	c.stdErr = max(c.stdErr, math.Sqrt(0.05*0.95/slopes))
	return c
}

// honest holds the share between 93% and 98%, so that padded error bars fail as narrow ones do.
// Under ten programs show too little of their spread to be judged.
func (c coverage) honest() bool {
	return c.programs < 10 || c.share+3*c.stdErr >= 0.93 && c.share-3*c.stdErr <= 0.98
}

func (c coverage) String() string {
	return fmt.Sprintf("%.1f%% ± %.1f%% of %d trusted slopes lie within two standard errors", 100*c.share, 100*c.stdErr, c.slopes)
}

// TestAgreementTellsBiasFromChance tries the limits on made-up estimates of 40 slopes, whose faults are known.
func TestAgreementTellsBiasFromChance(t *testing.T) {
	t.Parallel()
	const inputs, programs = 40, 500
	for _, test := range []struct {
		name        string
		biased      int     // how many slopes are off
		bias        float64 // by how many of the first look's errors
		shared      bool    // whether all slopes have the same noise
		stated      float64 // the stated error over the true one
		least, most int     // how many programs may fail
		honest      bool
	}{
		{name: "honest", stated: 1, honest: true},
		{name: "honest, with shared noise", shared: true, stated: 1, honest: true},
		{name: "one slope is off", biased: 1, bias: 6, stated: 1, least: 480, most: programs, honest: true},
		{name: "all are a little off", biased: inputs, bias: 2.2, stated: 1, least: 480, most: programs},
		{name: "narrow error bars", stated: 0.8, most: programs},
		{name: "padded error bars", stated: 1.5},
	} {
		rng := rand.New(rand.NewPCG(1, 2))
		look := func(stdErr float64) comparison {
			ones := slices.Repeat([]float64{1}, inputs)
			side := func(method estimate.Method, stated float64) estimate.Result {
				return estimate.Result{Method: method, Scale: ones, Gradient: slices.Clone(ones),
					GradientStdErr: slices.Repeat([]float64{stated}, inputs), Trust: make([]estimate.Trust, inputs)}
			}
			c := comparison{side(estimate.Boundaries, test.stated*stdErr), side(estimate.Differences, stdErr/3)}
			noise := rng.NormFloat64()
			for i := range inputs {
				if !test.shared {
					noise = rng.NormFloat64()
				}
				if i < test.biased {
					c.got.Gradient[i] += test.bias
				}
				c.got.Gradient[i] += stdErr * noise
				c.want.Gradient[i] += stdErr / 3 * rng.NormFloat64()
			}
			return c
		}
		var all []comparison
		failed := 0
		for range programs {
			first := look(1)
			all = append(all, first)
			if first.blatant() || first.suspect() && look(1/math.Sqrt(recheckFactor)).confirms(first) {
				failed++
			}
		}
		if c := coverageOf(all); failed < test.least || failed > test.most || c.honest() != test.honest {
			t.Errorf("%s: %d programs fail, and %v", test.name, failed, c)
		}
	}
}
