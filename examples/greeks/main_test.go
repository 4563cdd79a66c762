package main

import (
	"math"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
)

func must(e estimate, err error) estimate {
	if err != nil {
		panic(err)
	}
	return e
}

func TestTheDigitalMatchesItsClosedForm(t *testing.T) {
	o, want := options[0], closedForm()
	approx.Equal(t, "the closed form", want[0], 0.019333, 1e-6)
	got, blunt := must(o.smoothed(1)), must(o.smoothed(0.1))
	approx.Equal(t, "delta over the closed form", got.mean[0]/want[0], 1, 0.01)
	approx.Equal(t, "vega over the closed form", got.mean[1]/want[1], 1, 0.02)
	if ordinary := must(o.smoothed(math.Inf(1))); ordinary.mean != [2]float64{} {
		t.Errorf("ordinary differentiation gave %v", ordinary.mean)
	}
	if blunt.stdErr[0] >= got.stdErr[0] || math.Abs(blunt.mean[0]-want[0]) <= math.Abs(got.mean[0]-want[0]) {
		t.Errorf("sharpness 0.1 gave %v, and 1 gave %v", blunt, got)
	}
}

func TestTheBarrierMatchesBumping(t *testing.T) {
	o := options[1]
	want := must(o.bumped(0.01))
	approx.Equal(t, "delta over that of bumping", must(o.smoothed(3)).mean[0]/want.mean[0], 1, 0.03)
	if ordinary := must(o.smoothed(math.Inf(1))); ordinary.mean[0] > 0.8*want.mean[0] {
		t.Errorf("ordinary differentiation gave %v, which should miss the barrier", ordinary.mean)
	}
}
