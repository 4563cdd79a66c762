// Package contest tunes a simulation with package optim and with three rivals.
// Each rival gets the time that optim took, and all are judged on scenarios that
// none has seen.
package contest

import (
	"context"
	"fmt"
	"io"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/optim"
)

// Study is a cost to minimise within a box, over scenarios of type S.
type Study[S any] struct {
	Cost            func(x []float64, scenarios []S) float64
	New             func(scenarios []S, o smooth.Options) (*smooth.Evaluator[float64], error)
	Tuning, Unseen  []S
	Start, Min, Max []float64
	Evaluations     int // optim's budget
}

// Entry is one method's point, and its costs.
type Entry struct {
	Method         string
	X              []float64
	Tuning, Unseen float64
}

func (s Study[S]) entry(method string, x []float64) Entry {
	return Entry{method, x, s.Cost(x, s.Tuning), s.Cost(x, s.Unseen)}
}

// Smoothed tunes with package optim.
func (s Study[S]) Smoothed() (Entry, error) {
	e, err := s.New(s.Tuning, smooth.Options{Samples: 2})
	if err != nil {
		return Entry{}, err
	}
	r, err := optim.MinimizeEvaluator(context.Background(), e, s.Start, optim.Settings{Min: s.Min, Max: s.Max, MaxEvaluations: s.Evaluations})
	if err != nil {
		return Entry{}, err
	}
	return s.entry("smooth", r.X), nil
}

// Run prints the comparison, and returns its entries.
func (s Study[S]) Run(w io.Writer) ([]Entry, error) {
	began := time.Now()
	smoothed, err := s.Smoothed()
	if err != nil {
		return nil, err
	}
	allowed := time.Since(began)
	ordinary, err := s.ordinaryAdam(allowed)
	if err != nil {
		return nil, err
	}
	entries := []Entry{
		smoothed,
		s.entry("CMA-ES", s.gradientFree(allowed, cmaES(len(s.Start)))),
		s.entry("Nelder–Mead", s.gradientFree(allowed, &optimize.NelderMead{SimplexSize: 0.1})),
		s.entry("Adam, ordinary gradients", ordinary),
		s.entry("the start", s.Start),
	}
	fmt.Fprintf(w, "%d parameters, %.1f s for each method\n\n%-26s%10s%10s\n", len(s.Start), allowed.Seconds(), "mean cost", "tuning", "unseen")
	for _, e := range entries {
		fmt.Fprintf(w, "%-26s%10.3f%10.3f\n", e.Method, e.Tuning, e.Unseen)
	}
	return entries, nil
}

// cmaES spreads its first population by a tenth of the box. InitStepSize alone
// would leave the spread at 1.
func cmaES(n int) optimize.Method {
	var spread mat.Cholesky
	spread.Factorize(mat.NewDiagDense(n, slices.Repeat([]float64{0.01}, n)))
	return &optimize.CmaEsChol{InitStepSize: 1, InitCholesky: &spread, Src: rand.NewPCG(1, 1)}
}

// rival searches in the unit cube, so that its steps suit every input, and keeps
// its best point.
type rival struct {
	min, max, best []float64
	least          float64
}

func (s Study[S]) newRival() *rival {
	r := &rival{min: s.Min, max: s.Max, least: s.Cost(s.Start, s.Tuning)}
	for i, v := range s.Start {
		r.best = append(r.best, (v-s.Min[i])/(s.Max[i]-s.Min[i]))
	}
	return r
}

func (r *rival) place(u []float64) []float64 {
	x := make([]float64, len(u))
	for i := range u {
		x[i] = r.min[i] + (r.max[i]-r.min[i])*min(max(u[i], 0), 1)
	}
	return x
}

func (r *rival) note(u []float64, cost float64) float64 {
	if cost < r.least {
		r.best, r.least = slices.Clone(u), cost
	}
	return cost
}

// gradientFree runs a method on the plain model, and starts it again from its
// best point whenever it stops early.
func (s Study[S]) gradientFree(allowed time.Duration, method optimize.Method) []float64 {
	r := s.newRival()
	problem := optimize.Problem{Func: func(u []float64) float64 { return r.note(u, s.Cost(r.place(u), s.Tuning)) }}
	for end := time.Now().Add(allowed); time.Until(end) > 0; {
		settings := &optimize.Settings{Runtime: max(time.Until(end), 1), Converger: &optimize.FunctionConverge{Absolute: 1e-9, Iterations: 20 * len(r.best)}}
		_, _ = optimize.Minimize(problem, r.best, settings, method) // however it ends, r has its best
	}
	return r.place(r.best)
}

func (s Study[S]) ordinaryAdam(allowed time.Duration) ([]float64, error) {
	e, err := s.New(s.Tuning, smooth.Options{Sharpness: math.Inf(1)})
	if err != nil {
		return nil, err
	}
	var adam optim.Adam
	r := s.newRival()
	u := slices.Clone(r.best)
	for began := time.Now(); time.Since(began) < allowed; {
		result, err := e.Gradient(context.Background(), nil, r.place(u))
		if err != nil {
			return nil, err
		}
		r.note(u, result.Value)
		adam.Rate = 0.025 / math.Pow(30, float64(time.Since(began))/float64(allowed)) // as optim's falls
		adam.Step(u, result.Gradient)
		for i := range u {
			u[i] = min(max(u[i], 0), 1)
		}
	}
	return r.place(r.best), nil
}
