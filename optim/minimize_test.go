package optim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/optim"
)

// solve minimises p with its inputs and its output scaled.
func solve(t *testing.T, p problem, in, out float64, s optim.Settings, budget int) {
	t.Helper()
	r, err := optim.Minimize(t.Context(), func(x []number) number {
		for i := range x {
			x[i] = x[i].MulConst(1 / in)
		}
		return p.f(x).MulConst(out)
	}, models.Tabulate(len(p.start), func(i int) float64 { return in * p.start[i] }), s)
	gap := r.Value/out - p.minimum
	if t.Logf("%s, inputs × %v, output × %v: off by %.1e after %d evaluations, %s", p.name, in, out, gap, r.Evaluations, r.Stop); err != nil || !(math.Abs(gap) <= p.tol) || r.Evaluations > budget {
		t.Errorf("%s missed: %v", p.name, err)
	}
}

func TestTheCollection(t *testing.T) {
	for _, p := range problems {
		solve(t, p, 1, 1, optim.Settings{}, 1000)
		for _, scale := range []float64{1e-3, 1e3} {
			solve(t, p, scale, 1, optim.Settings{}, 3000)
			solve(t, p, 1, scale, optim.Settings{}, 3000)
		}
	}
	for _, p := range larger {
		solve(t, p, 1, 1, optim.Settings{}, math.MaxInt)
	}
}

func TestTheStepFunctionReachesZero(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	for range 1000 {
		start := []float64{6*r.Float64() - 3, 6*r.Float64() - 3}
		if res, err := optim.Minimize(t.Context(), models.Step, start, optim.Settings{}); err != nil || res.Value != 0 {
			t.Errorf("from %v: %v at %v, %v", start, res.Value, res.X, err)
		}
	}
}

// beside is (x-1)² + |y| for positive x, and otherwise has the given branch.
func beside(branch func(number) number) func([]number) number {
	return func(x []number) number {
		if x[0].Less(c(0)) {
			return branch(x[0]).Add(num.Abs(x[1])).AddConst(1)
		}
		return sq(x[0].AddConst(-1)).Add(num.Abs(x[1]))
	}
}

func TestFalseMinimaAndInvalidPaths(t *testing.T) {
	for name, branch := range map[string]func(number) number{
		"steep":       func(x number) number { return x.MulConst(-1000) },
		"cubic":       func(x number) number { return x.Mul(sq(x)).MulConst(-1e6) },
		"exponential": func(x number) number { return num.Expm1(x.MulConst(30)).MulConst(-5).Sub(x) },
		"invalid":     func(x number) number { return num.Sqrt(x.Neg()) },
	} {
		for _, start := range [][]float64{{-1, 1}, {0.01, 0}, {5, -2}} {
			solve(t, problem{fmt.Sprint(name, start), beside(branch), start, 0, 1e-8}, 1, 1, optim.Settings{}, 3000)
		}
	}
}

func TestBounds(t *testing.T) {
	inf := math.Inf(1)
	s := optim.Settings{Min: []float64{-inf, -1}, Max: []float64{0.6, inf}, Progress: func(step optim.Step) {
		if step.X[0] > 0.6 || step.X[1] < -1 {
			t.Errorf("%v is outside the box", step.X)
		}
	}}
	solve(t, problem{"LQ", lq, []float64{3, -3}, -1.4, 1e-8}, 1, 1, s, 1000)
	solve(t, problem{"fixed", lq, []float64{0, 0}, -1.4, 1e-8}, 1, 1, optim.Settings{Min: []float64{0.6, 0}, Max: []float64{0.6, 2}}, 1000)
	solve(t, problem{"corner", lq, []float64{0, 0}, -1, 0}, 1, 1, optim.Settings{Max: []float64{0.5, 0.5}}, 1000)
}

func TestTooManyPathsAreSampled(t *testing.T) {
	// Each input should be positive, and the count couples all comparisons.
	f := func(x []number) number {
		wrong := 0.0
		for _, v := range x {
			if v.Less(c(0)) {
				wrong++
			}
		}
		return c(wrong * wrong)
	}
	for _, samples := range []int{0, 16} {
		solve(t, problem{"count", f, models.Wave(60, -1, 0.1), 0, 0}, 1, 1, optim.Settings{Options: smooth.Options{Samples: samples}, MaxEvaluations: 1000}, 1000)
	}
}

func TestReasonsToStop(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	start := []float64{-1.5, 2}
	r, err := optim.Minimize(ctx, models.Crescent, start, optim.Settings{Progress: func(s optim.Step) {
		if s.Best < 1 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || r.Stop != optim.Cancelled || r.Value >= 1 || r.History[len(r.History)-1].Best != r.Value {
		t.Errorf("cancelled: %v, %v, %v", r.Stop, r.Value, err)
	}
	if r, err := optim.Minimize(t.Context(), models.Crescent, start, optim.Settings{MaxEvaluations: 30}); err != nil || r.Stop != optim.Budget || r.Evaluations != 30 {
		t.Errorf("budget: %v after %d, %v", r.Stop, r.Evaluations, err)
	}
	if r, err := optim.Minimize(t.Context(), func(x []number) number { return x[0] }, start, optim.Settings{}); err != nil || r.Stop != optim.Unbounded {
		t.Errorf("unbounded: %v, %v", r.Stop, err)
	}
	root := func(x []number) number { return num.Sqrt(x[0]) }
	for _, s := range []optim.Settings{{}, {Min: []float64{0}}, {Min: []float64{1, 1}, Max: []float64{0, 0}}, {MaxEvaluations: -1}} {
		if r, err := optim.Minimize(t.Context(), root, start, s); err == nil || r.Stop != optim.Failed {
			t.Errorf("%+v: %v, %v", s, r.Stop, err)
		}
	}
}

func ExampleMinimize() {
	// The minimum lies where a jump ends a slope.
	fare := func(x []smooth.Number[float64]) smooth.Number[float64] {
		if x[0].Greater(num.Const[smooth.Number[float64]](3)) {
			return x[0]
		}
		return x[0].Neg()
	}
	res, err := optim.Minimize(context.Background(), fare, []float64{10}, optim.Settings{})
	fmt.Printf("%.6f %.6f %s %v\n", res.X, res.Value, res.Stop, err)
	// Output: [3.000000] -3.000000 converged <nil>
}
