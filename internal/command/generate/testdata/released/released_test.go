package released

import (
	"math"
	"slices"
	"testing"

	fresh "example.com/user/fresh"
	old "example.com/user/old"
	"github.com/smoothad/smooth"
)

type number = smooth.Number[float64]

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

// The elements of each list have one type, so the signatures are the same too.
func Test(t *testing.T) {
	x, o := []float64{0.3, -0.4}, smooth.Options{Sharpness: 2}
	var results [2][]float64
	add := func(i int, r smooth.Result, err error) {
		results[i] = slices.Concat(results[i], []float64{must(r, err).Value}, r.Values, r.Gradient)
	}
	gradient := func(i int, e *smooth.Evaluator[float64]) { add(i, must(e.Gradient(t.Context(), nil, x)), nil) }
	for i := range 2 {
		gradient(i, must([]func([]float64, smooth.Options) (*smooth.Evaluator[float64], error){old.NewStored, fresh.NewStored}[i]([]float64{0, 1}, o)))
		gradient(i, must([]func(smooth.Options) (*smooth.Evaluator[float64], error){old.NewDrawn, fresh.NewDrawn}[i](o)))
		gradient(i, must([]func(smooth.Options) (*smooth.Evaluator[float64], error){old.NewCounted, fresh.NewCounted}[i](o)))
		add(i, must(smooth.Jacobian([]func([]number) []number{old.BothSmooth[number], fresh.BothSmooth[number]}[i], x, o)), nil)
		stored := []func([]number, ...float64) number{old.StoredSmooth[number], fresh.StoredSmooth[number]}[i]
		add(i, must(smooth.Gradient(func(x []number) number { return stored(x, 0.5) }, x, o)), nil)
	}
	gradient(0, must(old.NewFeeSummed(old.Fee{Rate: 2}, 3, o)))
	gradient(1, must(fresh.NewFeeSummed(fresh.Fee{Rate: 2}, 3, o)))
	if !slices.EqualFunc(results[0], results[1], func(a, b float64) bool { return math.Abs(a-b) < 1e-13 }) {
		t.Errorf("the released files give\n%v, and today's\n%v", results[0], results[1])
	}
}
