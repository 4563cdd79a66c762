package optim_test

import (
	"errors"
	"fmt"
	"math"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/optim"
)

type vector = []float64

func of(f func(number) number) func([]number) number {
	return func(x []number) number { return f(x[0]) }
}

// misfit is 0 where the product of the inputs is -1. At the origin it has a saddle.
func misfit(x []number) number {
	product := c(1)
	for _, v := range x {
		product = product.Mul(v)
	}
	return sq(product.AddConst(1))
}

// rootCost is least at (3, 0), where its slope in x[1] is infinite.
func rootCost(x []number) number {
	return sq(x[0].AddConst(-3)).Add(sq(x[1].AddConst(1))).Add(num.Sqrt(x[1]))
}

// inBall is least at -(2, 2, 1)/3, where it is -3. Outside the unit ball it is the penalty.
func inBall(penalty float64, crisp bool) func([]number) number {
	return func(x []number) number {
		if r := sq(x[0]).Add(sq(x[1])).Add(sq(x[2])); crisp && r.Float64() > 1 || !crisp && r.Greater(c(1)) {
			return c(penalty)
		}
		return x[0].Add(x[1]).MulConst(2).Add(x[2])
	}
}

// fee reads past its table on a flipped path.
func fee(x number) number {
	band := 0
	for x.Greater(c(float64(band + 1))) {
		band++
	}
	return c(vector{0, 10, 20}[band])
}

func TestHardStartsAndEdgesDoNotStopTheSearch(t *testing.T) {
	for _, p := range []struct {
		name            string
		f               func([]number) number
		start, min, max vector
		minimum         float64
	}{
		{name: "saddle", f: misfit, start: vector{0, 0}},
		{name: "saddle without curvature", f: misfit, start: vector{0, 0, 0, 0}},
		{name: "saddle in a corner", f: misfit, start: vector{0, 0, 0}, max: vector{0, 0, 0}},
		{name: "fifty saddles", start: make(vector, 100), f: func(x []number) (y number) {
			for i := range 50 {
				y = y.Add(misfit(x[2*i : 2*i+2]))
			}
			return y
		}},
		{name: "narrow saddle on the way", start: vector{3, 3}, f: func(x []number) number {
			return sq(x[0].Add(x[1])).MulConst(1e4).Add(sq(sq(x[0].Sub(x[1])).AddConst(-1)))
		}},
		{name: "maximum", f: of(num.Cos), start: vector{0}, minimum: -1},
		{name: "saturated", f: of(func(x number) number { return sq(num.Tanh(x).AddConst(-0.5)) }), start: vector{1e20}},
		{name: "distant well", f: of(func(x number) number { return num.Expm1(sq(x.AddConst(-20)).Neg()).Neg() }), start: vector{0}},
		{name: "near overflow", f: coshes, start: vector{710}, minimum: 1},
		{name: "least float", f: valley, start: vector{5e-324, 0}},
		{name: "widest box", f: valley, start: vector{5, 5}, min: vector{-1.7e308, -1.7e308}, max: vector{1.7e308, 1.7e308}},
		{name: "infinite slope at the start", f: of(func(x number) number { return x.Sub(num.Sqrt(x).MulConst(2)) }), start: vector{0}, min: vector{0}, minimum: -1},
		{name: "infinite slope against a bound", f: rootCost, start: vector{0, 5}, min: vector{-10, 0}, minimum: 1},
		{name: "from the tip of a cone that is least", f: func(x []number) number { return num.Sqrt(squares(x)) }, start: vector{0, 1, 2}},
		{name: "from the tip of one that is not", start: vector{0, 0}, minimum: -0.25, f: func(x []number) number {
			// Along (0.6, 0.8) this is r² - r.
			r2 := sq(x[0]).Add(sq(x[1]))
			return num.Sqrt(r2).Add(r2).Sub(x[0].MulConst(1.2)).Sub(x[1].MulConst(1.6))
		}},
		{name: "beside invalid points", f: of(func(x number) number { return barrier(x.MulConst(1e12)) }), start: vector{3}, minimum: 1},
		{name: "vast penalty", f: inBall(1e30, false), start: vector{0.1, -0.3, 0.2}, minimum: -3},
		{name: "crisp penalty", f: inBall(10, true), start: vector{0.1, -0.3, 0.2}, minimum: -3},
		{name: "invalid smoothing", f: of(fee), start: vector{2.8}, min: vector{0}, max: vector{2.9}},
		{name: "local minimum of an unbounded function", f: of(func(x number) number { return sq(x.AddConst(-1)).Sub(sq(sq(x.AddConst(-1))).MulConst(4)) }), start: vector{1.1}},
		{name: "nothing free", f: lq, start: vector{1, 1}, min: vector{1, 1}, max: vector{1, 1}, minimum: -1},
	} {
		r, err := optim.Minimize(t.Context(), p.f, p.start, optim.Settings{Min: p.min, Max: p.max})
		if err != nil || r.Stop != optim.Converged || !(math.Abs(r.Value-p.minimum) < 1e-8) {
			t.Errorf("%s: %s with %v, want %v; %s %v", p.name, r.Stop, r.Value, p.minimum, r.Reason, err)
		}
	}
}

func TestTheReasonSaysWhatEndedTheSearch(t *testing.T) {
	for k, p := range []struct {
		f      func([]number) number
		start  vector
		stop   optim.Stop
		reason string
	}{
		{of(func(x number) number { return num.Exp(x).Neg() }), vector{1}, optim.Unbounded, "overflow"},
		{of(func(x number) number { return x.Mul(sq(x)) }), vector{1}, optim.Unbounded, "overflow"},
		{of(func(x number) number { return num.Log(x).Neg() }), vector{1}, optim.Unbounded, "x[0]"},
		{of(func(x number) number { return x.MulConst(1e-30).AddConst(1) }), vector{1}, optim.Unbounded, "x[0]"},
		{of(func(x number) number { return num.Sqrt(sq(x).AddConst(1)).Neg() }), vector{1}, optim.Unbounded, "until the model fails"},
		{func(x []number) number { return num.Abs(across(x)).MulConst(10).Sub(along(x)) }, vector{1, 1}, optim.Unbounded, "overflow"},
		{func(x []number) number { return sq(across(x)).Sub(num.Log(along(x))) }, vector{1, 5}, optim.Stalled, "rounding"},
		{of(num.Log), vector{1}, optim.Blocked, "invalid path"},
		{rootCost, vector{0, 5}, optim.Blocked, "invalid path"},
		{of(num.Tan), vector{0}, optim.Stalled, "pole"},
		{of(func(x number) number { return num.Log(sq(sq(x).AddConst(-2))) }), vector{3}, optim.Stalled, "pole"},
		{func(x []number) number { return num.Sqrt(num.Abs(across(x))).Add(sq(along(x))) }, vector{3, 1}, optim.Stalled, "cusp"},
		{func([]number) number { return c(2) }, vector{1, 1}, optim.Flat, "never moved"},
		{of(func(x number) number { return num.Exp(sq(x.AddConst(-1e6)).Neg()).Neg() }), vector{0}, optim.Flat, "never moved"},
		{of(func(x number) number { return num.Sqrt(num.Max(x, c(0))) }), vector{-1}, optim.Flat, "invalid path"},
		{of(sq), vector{1, 1}, optim.Converged, "x[1] had no effect"},
	} {
		r, err := optim.Minimize(t.Context(), p.f, p.start, optim.Settings{})
		if err != nil || r.Stop != p.stop || !strings.Contains(r.Reason, p.reason) {
			t.Errorf("%d: %s at %v (%s), %v; want %s (%s)", k, r.Stop, r.X, r.Reason, err, p.stop, p.reason)
		}
	}
}

func TestAPlateauWhoseSmoothingFailsIsAnError(t *testing.T) {
	f := of(func(x number) number {
		// Every other side is invalid, at any sharpness.
		same := x.MulConst(0)
		if same.Less(c(0)) {
			panic("unreachable")
		}
		return c(1)
	})
	for _, samples := range []int{0, 64} {
		r, err := optim.Minimize(t.Context(), f, vector{1}, optim.Settings{Options: smooth.Options{Samples: samples}, MaxEvaluations: 1000})
		if !errors.Is(err, smooth.ErrInvalidPath) || r.Stop != optim.Failed {
			t.Errorf("%d samples: %s, %v", samples, r.Stop, err)
		}
	}
}

func TestTheFirstSharpnessFollowsTheKernelsWidth(t *testing.T) {
	first := func(k kernel.Kernel) float64 {
		r, err := optim.Minimize(t.Context(), lq, vector{3, 3}, optim.Settings{Options: smooth.Options{Kernel: k}})
		if err != nil || math.Abs(r.Value+math.Sqrt2) > 1e-8 {
			t.Fatalf("%v: %v, %v", k, r.Value, err)
		}
		return r.History[0].Sharpness
	}
	for _, sigma := range []float64{1e-4, 1, 1e4} {
		k, err := kernel.FromDistribution(distuv.Normal{Sigma: sigma})
		if err != nil {
			t.Fatal(err)
		}
		// The upper quartiles are 0.67449σ, and ln 3 for the logistic kernel.
		if got := first(k) / first(nil); math.Abs(got/(0.67449*sigma/math.Log(3))-1) > 1e-3 {
			t.Errorf("σ = %v: %v times the default kernel's", sigma, got)
		}
	}
}

func TestASampledSearchLeavesHardStarts(t *testing.T) {
	bowl := func(x []number) number { return sq(across(x)).Add(sq(along(x))) }
	s := optim.Settings{Options: smooth.Options{Samples: 2}}
	for _, start := range []vector{{1e-17, 0}, {1e17, 0}} {
		solve(t, problem{fmt.Sprint("bowl", start), bowl, start, 0, 1e-4}, 1, 1, s, math.MaxInt)
	}
	solve(t, problem{"saddle", misfit, vector{0, 0}, 0, 1e-4}, 1, 1, s, math.MaxInt)
}
