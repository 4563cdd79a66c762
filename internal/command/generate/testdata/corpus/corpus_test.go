package corpus

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/diff/fd"

	"example.com/user/hidden"
	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
)

type fused = smooth.Number[float64]

// subject is a model in its three forms. The test's driver lists most of them.
type subject struct {
	name     string
	original func([]float64) float64
	generic  func([]fused) fused
	maker    func(smooth.Options) (*smooth.Evaluator[float64], error)
}

var subjects = append(listed,
	subject{"Unexported", hidden.Unexported, hidden.UnexportedSmooth[fused], hidden.NewUnexported},
	subject{"Slices", func(x []float64) float64 { return Slices(x) }, SlicesSmooth[fused], NewSlices},
	subject{"NamedFloats", func(x []float64) float64 { return float64(NamedFloats(metres(x[0]), metres(x[1]), x[2])) }, NamedFloatsSmooth[fused], NewNamedFloats},
)

func must[T any](v T, err error) T {
	if err != nil {
		panic(err)
	}
	return v
}

func agree(t *testing.T, what string, got, want []float64, tol float64) {
	t.Helper()
	if !slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tol*max(1, math.Abs(b)) }) {
		t.Fatalf("%s = %v, want %v", what, got, want)
	}
}

func TestTranslationsKeepTheMeaning(t *testing.T) {
	for _, s := range subjects {
		t.Run(s.name, func(t *testing.T) {
			defer func() {
				if err := recover(); err != nil {
					t.Error(err)
				}
			}()
			r, o := rand.New(rand.NewPCG(1, 1)), smooth.Options{Sharpness: 3}
			crisp, smoothed := must(s.maker(smooth.Options{Sharpness: math.Inf(1)})), must(s.maker(o))
			central := &fd.Settings{Formula: fd.Central, Step: 1e-6}
			for range 30 {
				x := []float64{r.NormFloat64(), r.NormFloat64(), r.NormFloat64()}
				original := func(x []float64) float64 { return s.original(slices.Clone(x)) }
				got := must(crisp.Gradient(t.Context(), nil, x))
				agree(t, "the crisp value", []float64{got.Value}, []float64{original(x)}, 1e-13)
				agree(t, "the crisp gradient", got.Gradient, fd.Gradient(nil, original, x, central), 1e-6)

				got, want := must(smoothed.Gradient(t.Context(), nil, x)), must(smooth.Gradient(s.generic, x, o))
				agree(t, "the back ends", append(got.Gradient, got.Value, float64(got.Paths)), append(want.Gradient, want.Value, float64(want.Paths)), 1e-12)
				value := func(x []float64) float64 { return must(smoothed.Value(t.Context(), x)).Value }
				agree(t, "the smoothed gradient", got.Gradient, fd.Gradient(nil, value, x, central), 1e-6)
			}
		})
	}
}

func TestCrispAndVector(t *testing.T) {
	if r := must(smooth.Value(CrispSmooth, []float64{0.1, -0.1, 0.1}, smooth.Options{})); r.Paths != 1 {
		t.Errorf("%d paths", r.Paths)
	}
	r := must(must(NewVector(smooth.Options{})).Jacobian(t.Context(), []float64{1, 1, 3}))
	agree(t, "the Jacobian", append(r.Values, r.Jacobian.RawRowView(0)...), []float64{1, 2, 3, 0.5, 0.5, 0}, 0)
	agree(t, "float32", []float64{VectorSmooth([]num.F32{1, 2, 3})[0].Float64()}, []float64{2}, 0)
}

func TestModelsThatMakeMemoryAllocateNothingOnceWarm(t *testing.T) {
	ctx, x, dst := t.Context(), []float64{0.3, -0.2, 0.1}, make([]float64, 3)
	for _, maker := range []func(smooth.Options) (*smooth.Evaluator[float64], error){NewMatrix, NewList, NewSorting, NewLocalClosure, NewExactBuffers} {
		e := must(maker(smooth.Options{}))
		must(e.Gradient(ctx, dst, x))
		if n := testing.AllocsPerRun(3, func() { must(e.Gradient(ctx, dst, x)) }); n != 0 {
			t.Errorf("%v allocations", n)
		}
	}
}
