package optim_test

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
	"gonum.org/v1/gonum/spatial/r1"
	"gonum.org/v1/gonum/stat/distmv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/optim"
)

func TestProblemServesGonumsMethodsWithOneEvaluationAPoint(t *testing.T) {
	runs := 0
	e, _ := smooth.New(func(x []number) number { runs++; return q2(x, 0, 1, 2, -2, 4) }, smooth.Options{})
	for _, method := range []optimize.Method{&optimize.BFGS{}, &optimize.Newton{}, &optim.Adam{Rate: 0.1}} {
		runs = 0
		r, err := optimize.Minimize(optim.Problem(t.Context(), e), []float64{0, 0}, &optimize.Settings{MajorIterations: 500}, method)
		if err != nil || runs > r.FuncEvaluations+r.HessEvaluations {
			t.Fatalf("%T: %d runs for %+v, %v", method, runs, r.Stats, err)
		}
		approx.All(t, fmt.Sprintf("%T", method), r.X, []float64{1, -1}, 1e-4)
	}
}

func problemOf(t *testing.T, f func(x number) number) optimize.Problem {
	t.Helper()
	e, err := smooth.New(func(x []number) number { return f(x[0]) }, smooth.Options{})
	if err != nil {
		t.Fatal(err)
	}
	return optim.Problem(t.Context(), e)
}

// barrier has its minimum at 1, and no value at 0 or below.
func barrier(x number) number { return x.Sub(num.Log(x)) }

// gradientMethods are those that can back away from a point without a value.
func gradientMethods() []optimize.Method {
	return []optimize.Method{
		&optimize.BFGS{}, &optimize.LBFGS{}, &optimize.Newton{}, &optimize.GradientDescent{},
		&optimize.CG{Linesearcher: &optimize.Bisection{CurvatureFactor: 0.1}}, &optim.Adam{Rate: 12},
	}
}

func samplers() []optimize.Method {
	return []optimize.Method{
		&optimize.CmaEsChol{Src: rand.NewPCG(1, 1), Population: 20},
		&optimize.GuessAndCheck{Rander: distmv.NewUniform([]r1.Interval{{Min: -1, Max: 2}}, rand.NewPCG(1, 1))},
	}
}

func TestEachMethodBacksAwayFromInvalidPoints(t *testing.T) {
	p := problemOf(t, barrier)
	methods := append(gradientMethods(), &optimize.NelderMead{}, &optimize.ListSearch{Locs: mat.NewDense(4, 1, []float64{3, -1, 1, 0})})
	for _, method := range append(methods, samplers()...) {
		for _, concurrent := range []int{0, 4} {
			if _, ok := method.(*optimize.ListSearch); ok && concurrent > 0 {
				continue // it panics if its first answer is +Inf
			}
			settings := &optimize.Settings{FuncEvaluations: 4000, Concurrent: concurrent, Converger: optimize.NeverTerminate{}, GradientThreshold: 1e-6}
			if r, err := optimize.Minimize(p, []float64{10}, settings, method); err != nil || !(math.Abs(r.X[0]-1) < 0.01) {
				t.Errorf("%T: %v at %v, %v", method, r.Status, r.X, err)
			}
		}
	}
}

func TestAMethodThatCannotBackAwayEndsWithTheModelsError(t *testing.T) {
	p := problemOf(t, barrier)
	r, err := optimize.Minimize(p, []float64{10}, nil, &optimize.CG{})
	if !errors.Is(err, smooth.ErrInvalidPath) || !(r.X[0] > 0) {
		t.Errorf("at %v: %v", r.X, err)
	}
	if _, err := optimize.Minimize(p, []float64{2}, nil, &optimize.NelderMead{}); err != nil {
		t.Errorf("the next run: %v", err)
	}
}

func TestARunWithNoValidPointEndsWithTheModelsError(t *testing.T) {
	p := problemOf(t, func(x number) number { return num.Log(sq(x).Neg()) })
	for _, method := range append(gradientMethods(), samplers()...) {
		if _, err := optimize.Minimize(p, []float64{1}, nil, method); !errors.Is(err, smooth.ErrInvalidPath) {
			t.Errorf("%T: %v", method, err)
		}
	}
}

func TestAPointWithoutASlopeHasItsValue(t *testing.T) {
	p := problemOf(t, func(x number) number { return x.Sub(num.Sqrt(x).MulConst(2)) })
	for _, method := range gradientMethods() {
		if _, err := optimize.Minimize(p, []float64{0}, nil, method); !errors.Is(err, smooth.ErrNotFinite) {
			t.Errorf("%T: %v", method, err)
		}
		if r, err := optimize.Minimize(p, []float64{4}, &optimize.Settings{GradientThreshold: 1e-6, Converger: optimize.NeverTerminate{}}, method); err != nil || math.Abs(r.F+1) > 1e-9 {
			t.Errorf("%T: %v, %v", method, r.F, err)
		}
	}
	r, err := optimize.Minimize(p, []float64{0}, nil, &optimize.NelderMead{})
	if err != nil || math.Abs(r.F+1) > 1e-9 {
		t.Errorf("Nelder–Mead: %v, %v", r.F, err)
	}
}

func TestAFailedHessianSpoilsNothingElse(t *testing.T) {
	// The second derivative of x^1.5 is infinite at 0.
	p, x := problemOf(t, func(x number) number { return num.Pow(x, c(1.5)).Sub(x.MulConst(3)) }), []float64{0}
	hessian, gradient := mat.NewSymDense(1, nil), []float64{0}
	p.Hess(hessian, x)
	if p.Grad(gradient, x); !math.IsNaN(hessian.At(0, 0)) || gradient[0] != -3 || p.Func(x) != 0 {
		t.Errorf("Hessian %v, gradient %v, value %v", hessian.At(0, 0), gradient, p.Func(x))
	}
	r, err := optimize.Minimize(p, x, &optimize.Settings{GradientThreshold: 1e-7}, &optimize.Newton{})
	if err != nil || math.Abs(r.X[0]-4) > 1e-6 {
		t.Errorf("at %v: %v", r.X, err)
	}
}

func TestACancelledContextEndsEveryMethod(t *testing.T) {
	ctx, cancel := context.WithCancel(t.Context())
	cancel()
	e, _ := smooth.New(squares, smooth.Options{})
	for _, method := range append(gradientMethods(), samplers()...) {
		if _, err := optimize.Minimize(optim.Problem(ctx, e), []float64{1}, &optimize.Settings{Concurrent: 3}, method); !errors.Is(err, context.Canceled) {
			t.Errorf("%T: %v", method, err)
		}
	}
}
