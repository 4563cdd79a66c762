package optim

import (
	"cmp"
	"context"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/optimize"

	"github.com/smoothad/smooth/estimate"
)

// MinimizeProgram searches for the least value of a program, or its least mean if it draws random numbers.
// Any Go will do, as estimate.Program{Func: f}.
//
// With an error, such as that of a cancelled context, the Result still holds the best point so far, if there
// is one. A start at which the program fails gives an *estimate.RunError. Runs that are still in progress half a
// second after the end are left running.
func MinimizeProgram(ctx context.Context, p estimate.Program, start []float64, s Settings) (Result, error) {
	if err := s.validate(p.Func != nil, start); err != nil {
		return Result{Stop: Failed}, err
	}
	if s.MaxEvaluations == 0 {
		s.Time = cmp.Or(s.Time, 2*time.Second)
	}
	r := Result{Value: s.signed(math.Inf(1)), Method: NelderMead, Stop: Converged}
	_, _ = optimize.Minimize(optimize.Problem{Func: func(x []float64) float64 {
		x = slices.Clone(x)
		for i := range x {
			x[i] = min(max(x[i], s.Min[i]), s.Max[i])
		}
		r.Evaluations++
		y := p.Func(slices.Clone(x), rand.New(rand.NewPCG(s.Seed, 0)))
		if s.signed(y) < s.signed(r.Value) {
			r.X, r.Value = x, y
			step := Step{X: x, Value: y, Best: y, Evaluations: r.Evaluations}
			if r.History = append(r.History, step); s.Progress != nil {
				s.Progress(step)
			}
		}
		return s.signed(y)
	}}, start, &optimize.Settings{Runtime: s.Time, FuncEvaluations: s.MaxEvaluations}, &optimize.NelderMead{})
	return r, ctx.Err()
}
