package estimate_test

import (
	"errors"
	"strings"
	"testing"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/approx"
)

func part(seed uint64, runs int, slope, stdErr float64) estimate.Result {
	return estimate.Result{
		Value: 2 * slope, StdErr: 2 * stdErr, Gradient: []float64{slope}, GradientStdErr: []float64{stdErr}, X: []float64{1}, Scale: []float64{0.1},
		Seeds: []uint64{seed}, Runs: runs, Changes: []int{12}, Dominance: []float64{0.25},
	}
}

func TestPoolWeighsByRuns(t *testing.T) {
	r, err := estimate.Pool(part(2, 100, 8, 12), part(1, 300, 4, 16.0/3))
	if err != nil {
		t.Fatal(err)
	}
	approx.All(t, "the pool", []float64{r.Value, r.StdErr, r.Gradient[0], r.GradientStdErr[0], r.Dominance[0], float64(r.Runs)}, []float64{10, 10, 5, 5, 0.16, 400}, 1e-15)
	if r.Trust[0] != estimate.Trusted {
		t.Errorf("24 changes, and %v", r.Trust[0])
	}

	for want, spoil := range map[string]func(*estimate.Result){
		"share the seed 2": func(r *estimate.Result) { r.Seeds[0] = 2 },
		"their point":      func(r *estimate.Result) { r.X[0] = 2 },
		"their scale":      func(r *estimate.Result) { r.Scale[0] = 2 },
		"incomplete":       func(r *estimate.Result) { r.Gradient = nil },
		"damaged":          func(r *estimate.Result) { r.StdErr = -1 },
	} {
		other := part(3, 100, 1, 1)
		spoil(&other)
		_, err := estimate.Pool(r, other)
		if clash, _ := errors.AsType[*estimate.PoolError](err); clash == nil || clash.Index != 1 || !strings.Contains(err.Error(), want) {
			t.Errorf("got %v, want %q", err, want)
		}
	}
	if _, err := estimate.Pool(); err == nil {
		t.Error("nothing was pooled")
	}
}
