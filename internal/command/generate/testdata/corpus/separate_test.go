package corpus

import (
	"math"
	"slices"
	"strings"
	"testing"

	"github.com/smoothad/smooth"
)

// The truth comes from wrappers that compare the result with -Inf. That changes
// nothing, but it is not linear, so the compiler separates nothing.
func TestSeparationChangesNoResult(t *testing.T) {
	for _, s := range subjects {
		if !strings.HasPrefix(s.name, "Exact") && !strings.HasPrefix(s.name, "Alike") {
			continue
		}
		x, o := []float64{0.3, -0.4, 0.2}, smooth.Options{Sharpness: 2}
		want := must(smooth.Hessian(unseparated[s.name], x, o))
		for workers := range 3 {
			o.Workers = workers
			e := must(s.maker(o))
			got := must(e.Gradient(t.Context(), nil, x))
			agree(t, s.name, append(got.Gradient, got.Value), append(slices.Clone(want.Gradient), want.Value), 1e-13)
			agree(t, s.name, must(e.Hessian(t.Context(), x)).Hessian.RawSymmetric().Data, want.Hessian.RawSymmetric().Data, 1e-12)
		}

		o.Samples = 4000
		got, generic := must(must(s.maker(o)).Gradient(t.Context(), nil, x)), must(smooth.Gradient(s.generic, x, o))
		agree(t, s.name+" sampled", got.Gradient, generic.Gradient, 1e-11)
		for i, g := range got.Gradient {
			if math.Abs(g-want.Gradient[i]) > 4.5*got.GradientStdErr[i]+1e-12 {
				t.Errorf("%s sampled = %v ± %v, want %v", s.name, got.Gradient, got.GradientStdErr, want.Gradient)
			}
		}
	}
}

func TestAskedSeparationSmoothsThenComposes(t *testing.T) {
	for _, r := range []smooth.Result{must(must(NewAsked(smooth.Options{})).Gradient(t.Context(), nil, []float64{0, 0})), must(smooth.Gradient(AskedSmooth, []float32{0, 0}, smooth.Options{}))} {
		agree(t, "Asked", append(r.Gradient, r.Value), []float64{0.25, 0.25, 1.75}, 0)
	}
}
