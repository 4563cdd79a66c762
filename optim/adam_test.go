package optim_test

import (
	"errors"
	"fmt"
	"math"
	"testing"

	"gonum.org/v1/gonum/optimize"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/optim"
)

func TestAConstantGradientOfAnySizeMovesAdamByItsRate(t *testing.T) {
	for _, g := range []float64{1e3, 1e160, math.MaxFloat64} {
		adam, x := optim.Adam{Rate: 10}, []float64{0, 0}
		for range 3 {
			adam.Step(x, []float64{g, -g})
			adam.Step(x, []float64{math.Inf(1), 1})
			adam.Step(x, []float64{1, math.NaN()})
		}
		approx.All(t, fmt.Sprint(g), x, []float64{-30, 30}, 1e-6)
	}
}

// ramp has the slope 1, and no value below 0.
var ramp = optimize.Problem{
	Func: func(x []float64) float64 { return math.Pow(math.Sqrt(x[0]), 2) },
	Grad: func(dst, _ []float64) { dst[0] = 1 },
}

func TestAdamEndsAsGonumsMethodsDo(t *testing.T) {
	var adam optim.Adam
	r, err := optimize.Minimize(ramp, []float64{-1}, nil, &adam)
	if _, ok := errors.AsType[optimize.ErrFunc](err); !ok || r.Status != optimize.Failure {
		t.Errorf("an invalid start: %v, %v", r.Status, err)
	}
	r, err = optimize.Minimize(ramp, []float64{1}, nil, &adam)
	if !errors.Is(err, optimize.ErrNoProgress) || !(r.X[0] >= 0 && r.F < 1e-9) {
		t.Errorf("at the edge: %v at %v, %v", r.F, r.X, err)
	}
	known := &optimize.Location{F: 1, Gradient: []float64{1}}
	r, err = optimize.Minimize(ramp, []float64{1}, &optimize.Settings{InitValues: known, MajorIterations: 3}, &adam)
	if err != nil || r.FuncEvaluations != 2 || math.Abs(r.X[0]-0.98) > 1e-6 {
		t.Errorf("a known start: %v after %d evaluations, %v", r.X, r.FuncEvaluations, err)
	}
}
