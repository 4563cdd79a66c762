package estimate_test

import (
	"context"
	"errors"
	"flag"
	"io"
	"math"
	"math/rand/v2"
	"reflect"
	"runtime"
	"slices"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
)

var seeds = flag.Int("seeds", 400, "the seeds over which coverage is measured")

func gradient(t *testing.T, f estimate.Func, x []float64, s estimate.Settings) estimate.Result {
	t.Helper()
	r, err := estimate.Gradient(t.Context(), f, x, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

func steady(f func(x []float64) float64) estimate.Func {
	return func(x []float64, _ *rand.Rand) float64 { return f(x) }
}

func indicator(condition bool) float64 {
	if condition {
		return 1
	}
	return 0
}

// coin has the mean 10p + 4p².
func coin(x []float64, rng *rand.Rand) (heads float64) {
	for range 10 {
		heads += indicator(rng.Float64() < x[0])
	}
	return heads + 4*indicator(rng.Float64() < x[0])*indicator(rng.Float64() < x[0])
}

// population has the mean arrival/death · (1 - e^(-2·death)).
func population(x []float64, rng *rand.Rand) (n float64) {
	for t := 0.0; ; {
		total := x[0] + x[1]*n
		if t += rng.ExpFloat64() / total; t > 2 {
			return n
		}
		n += 2*indicator(rng.Float64()*total < x[0]) - 1
	}
}

// uneven has a first input that deserves most of the runs.
func uneven(x []float64, rng *rand.Rand) float64 {
	sum := 20 * indicator(rng.Float64() < x[0])
	for _, p := range x[1:] {
		sum += indicator(rng.Float64() < p)
	}
	return sum
}

var (
	normal = distuv.UnitNormal
	decay  = math.Exp(-1.4)
)

// known are functions with their value and gradient under the noise.
var known = []struct {
	name     string
	f        estimate.Func
	x, scale []float64
	value    float64
	gradient []float64
}{
	{"coin", coin, []float64{0.3}, nil, 3 + 4*(0.09+9e-6), []float64{12.4}},
	// The noise moves these by under 1e-4 of themselves, and so 1/200 of an error bar.
	{"population", population, []float64{5, 0.7}, nil, 5 / 0.7 * (1 - decay), []float64{(1 - decay) / 0.7, 5 * (2*decay/0.7 - (1-decay)/0.49)}},
	{"uneven", uneven, []float64{0.5, 0.5, 0.5, 0.5}, []float64{0.06}, 11.5, []float64{20, 1, 1, 1}},
	{"corner", steady(func(x []float64) float64 { return indicator(x[0] > 0 && x[1] > 0) }), []float64{0.1, -2}, []float64{0.2, 2},
		normal.CDF(0.5) * normal.CDF(-1), []float64{normal.Prob(0.5) / 0.2 * normal.CDF(-1), normal.CDF(0.5) * normal.Prob(-1) / 2}},
	{"kink", steady(func(x []float64) float64 { return max(x[0]+x[1], 0) }), []float64{2, 3}, []float64{3, 4},
		5*normal.CDF(1) + 5*normal.Prob(1), []float64{normal.CDF(1), normal.CDF(1)}},
	{"wave", steady(func(x []float64) float64 { return math.Sin(x[0]) * x[1] }), []float64{1, 2}, []float64{1},
		2 * math.Sin(1) / math.Sqrt(math.E), []float64{2 * math.Cos(1) / math.Sqrt(math.E), math.Sin(1) / math.Sqrt(math.E)}},
}

func TestErrorBarsCoverTheTruth(t *testing.T) {
	for _, c := range known {
		t.Run(c.name, func(t *testing.T) {
			t.Parallel()
			truth := append([]float64{c.value}, c.gradient...)
			covered, all := make([]float64, len(truth)), []estimate.Result{}
			gaps := func(r estimate.Result) (z []float64) {
				stdErrs := append([]float64{r.StdErr}, r.GradientStdErr...)
				for k, v := range append([]float64{r.Value}, r.Gradient...) {
					z = append(z, math.Abs(v-truth[k])/stdErrs[k])
				}
				return z
			}
			for seed := range uint64(*seeds) {
				r := gradient(t, c.f, c.x, estimate.Settings{Scale: c.scale, Runs: 20_000, Seed: seed})
				for k, z := range gaps(r) {
					covered[k] += indicator(z < 2) / float64(*seeds)
				}
				all = append(all, r)
			}
			pooled, err := estimate.Pool(all...)
			if err != nil {
				t.Fatal(err)
			}
			t.Logf("coverage %.3f; the pool is off by %.2f standard errors", covered, gaps(pooled))
			for k, z := range gaps(pooled) { // which would show a bias of a fifth of one estimate's error
				if covered[k] < 0.92 || covered[k] > 0.98 || z > 4 {
					t.Errorf("number %d: %.1f%% are within two standard errors, and the pool is %.1f off", k, 100*covered[k], z)
				}
			}
		})
	}
}

func TestQuadraticsAreExact(t *testing.T) {
	r := gradient(t, steady(func(x []float64) float64 { return 3*x[0]*x[0] - x[0]*x[1] + 7*x[2] }), []float64{1, 2, 0}, estimate.Settings{Runs: 1000})
	for i, want := range []float64{4, -1, 7} {
		if stdErr := r.GradientStdErr[i]; math.Abs(r.Gradient[i]-want) > 4*stdErr || stdErr > 1e-11 || r.Trust[i] != estimate.Trusted {
			t.Errorf("slope %d is %v ± %v, %v", i, r.Gradient[i], stdErr, r.Trust[i])
		}
	}
	if want := []float64{0.01, 0.02, 0.01}; !reflect.DeepEqual(r.Scale, want) {
		t.Errorf("the scale is %v, want %v", r.Scale, want)
	}
}

// Central differences with a χ₃ step have the variance J²·λ·√(2/π)/(2s) in each pair of
// runs, for rare jumps of size J at the rate λ. Even effort would gain 1.5 on them here,
// and the best 4.3.
func TestEffortGoesWhereTheVarianceIs(t *testing.T) {
	const runs, n, scale, seeds = 400_000, 8, 0.01, 8
	ours, central := 0.0, (400+n-1)*math.Sqrt(2/math.Pi)/(2*scale)/(runs/(2*n))
	for seed := range uint64(seeds) {
		r := gradient(t, uneven, slices.Repeat([]float64{0.5}, n), estimate.Settings{Scale: []float64{scale}, Runs: runs, Seed: seed})
		ours += floats.Dot(r.GradientStdErr, r.GradientStdErr) / seeds
	}
	if central/ours < 3 {
		t.Errorf("the variance is only %.1f times less than that of central differences", central/ours)
	}
}

func TestWorkersChangeNothing(t *testing.T) {
	for _, c := range known {
		var calls atomic.Int64
		f := func(x []float64, rng *rand.Rand) float64 {
			calls.Add(1)
			defer clear(x)
			return c.f(x, rng)
		}
		s := estimate.Settings{Scale: c.scale, Runs: 50_000, Seed: 7}
		want := gradient(t, f, c.x, s)
		if int(calls.Load()) != want.Runs || want.Runs > s.Runs || want.Runs < s.Runs-2*len(c.x)-2 {
			t.Errorf("%s: %d calls, and %d runs reported", c.name, calls.Load(), want.Runs)
		}
		for _, s.Workers = range []int{2, 7} {
			want.Workers = s.Workers
			if got := gradient(t, f, c.x, s); !reflect.DeepEqual(got, want) {
				t.Errorf("%s: got %+v, want %+v", c.name, got, want)
			}
		}
	}
}

func TestWorkersGiveWayToASharedVariable(t *testing.T) {
	var scratch atomic.Uint64 // shared, but with no data race for the detector to stop at
	f := steady(func(x []float64) float64 {
		scratch.Store(math.Float64bits(x[0]))
		runtime.Gosched()
		return math.Exp(math.Float64frombits(scratch.Load()))
	})
	want := gradient(t, f, []float64{1}, estimate.Settings{Runs: 50_000})
	if got := gradient(t, f, []float64{1}, estimate.Settings{Runs: 50_000, Workers: 8}); !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v, want %+v", got, want)
	}
}

func TestAGeneratorOfItsOwnIsNoticed(t *testing.T) {
	own := rand.New(rand.NewPCG(1, 2))
	r := gradient(t, steady(func(x []float64) float64 { return x[0] * own.ExpFloat64() }), []float64{1}, estimate.Settings{Scale: []float64{0.2}, Runs: 100_000, Workers: 4})
	if !r.Irregular || r.Workers != 1 || math.Abs(r.Gradient[0]-1) > 4*r.GradientStdErr[0] {
		t.Errorf("%+v", r)
	}
}

func TestAStateThatTogglesIsNoticed(t *testing.T) {
	for _, x := range [][]float64{{1}, {1, 1}} {
		up := false
		if r := gradient(t, func(x []float64, rng *rand.Rand) float64 {
			up = up != (rng.Float64() < 0.1)
			return x[0] * indicator(up)
		}, x, estimate.Settings{Runs: 40_000}); !r.Irregular {
			t.Errorf("%+v", r)
		}
	}
}

func TestTrust(t *testing.T) {
	r := gradient(t, func(x []float64, rng *rand.Rand) float64 {
		rare, outlier := indicator(rng.Float64() < x[2]/25), 1e3*indicator(rng.Float64() < x[3]/80)
		return x[0] + 0*x[1] + rare + x[3] + outlier + 1e6*x[4]*rng.ExpFloat64()
	}, []float64{1, 1, 1, 1, 1}, estimate.Settings{Runs: 100_000, Seed: 1})
	for i, want := range []estimate.Trust{estimate.Exposed, estimate.NoChange, estimate.FewChanges, estimate.Dominated, estimate.Trusted} {
		if r.Trust[i] != want {
			t.Errorf("input %d: %v, want %v, in %+v", i, r.Trust[i], want, r)
		}
	}
}

func TestFailuresNameTheirPoint(t *testing.T) {
	for want, fail := range map[string]func() float64{
		"the result is NaN":  math.NaN,
		"the result is -Inf": func() float64 { return math.Inf(-1) },
		"panicked: EOF (at ": func() float64 { panic(io.EOF) },
		"estimate_test.go:":  func() float64 { return float64(len(strings.Repeat("", -1))) },
		"runtime.Goexit":     func() float64 { runtime.Goexit(); return 0 },
	} {
		f := steady(func(x []float64) float64 {
			if x[0] > 1.03 {
				clear(x)
				return fail()
			}
			return x[0]
		})
		for _, workers := range []int{1, 3} {
			for _, at := range []float64{1, 2} {
				_, err := estimate.Gradient(t.Context(), f, []float64{at}, estimate.Settings{Runs: 1e6, Workers: workers})
				failed, _ := errors.AsType[*estimate.RunError](err)
				if failed == nil || failed.X[0] <= 1.03 || failed.Noisy != (at == 1) || !strings.Contains(err.Error(), want) || strings.Contains(want, "EOF") != errors.Is(err, io.EOF) {
					t.Errorf("at %v: %v, want %q", at, err, want)
				}
			}
		}
	}
	_, err := estimate.Gradient(t.Context(), func(_ []float64, rng *rand.Rand) float64 { return 1 / float64(rng.IntN(1000)) }, []float64{1}, estimate.Settings{Runs: 1e6})
	if failed, _ := errors.AsType[*estimate.RunError](err); failed == nil || failed.Noisy || failed.X[0] != 1 {
		t.Errorf("a bad scenario gave %v", err)
	}
	if _, err := estimate.Gradient(t.Context(), steady(func([]float64) float64 { return 1e308 }), []float64{1}, estimate.Settings{Runs: 1000}); !errors.Is(err, smooth.ErrNotFinite) {
		t.Errorf("an overflow gave %v", err)
	}
}

func TestBadSettings(t *testing.T) {
	for _, s := range []estimate.Settings{
		{Scale: []float64{0}}, {Scale: []float64{-1}}, {Scale: []float64{math.NaN()}}, {Scale: []float64{1e308}}, {Scale: []float64{1e-20}}, {Scale: []float64{1, 1, 1}},
		{Time: -1}, {Runs: -1}, {Runs: 14}, {Workers: -1}, {Method: "guess"},
	} {
		if _, err := estimate.Gradient(t.Context(), population, []float64{5, 1}, s); !errors.Is(err, smooth.ErrOption) {
			t.Errorf("%+v gave %v", s, err)
		}
	}
	for _, x := range [][]float64{nil, {math.NaN()}, {math.Inf(1)}} {
		if _, err := estimate.Gradient(t.Context(), coin, x, estimate.Settings{}); !errors.Is(err, smooth.ErrInput) {
			t.Errorf("%v gave %v", x, err)
		}
	}
	for _, s := range []estimate.Settings{{Runs: 15}, {Time: 1}} { // the least that serves
		if r := gradient(t, population, []float64{5, 1}, s); r.Runs != 15 || r.Trust[0] == estimate.Trusted {
			t.Errorf("%+v gave %+v", s, r)
		}
	}
}

func TestCancellingKeepsTheEstimateSoFar(t *testing.T) {
	for _, hangs := range []bool{false, true} {
		ctx, cancel := context.WithCancel(t.Context())
		var calls atomic.Int64
		r, err := estimate.Gradient(ctx, func(x []float64, rng *rand.Rand) float64 {
			if calls.Add(1) > 50_000 && hangs {
				<-t.Context().Done()
			}
			return coin(x, rng)
		}, []float64{0.3}, estimate.Settings{Time: time.Hour, Progress: func(r estimate.Result) {
			if r.Runs > 40_000 {
				cancel()
			}
		}})
		if !errors.Is(err, context.Canceled) || math.Abs(r.Gradient[0]-12.4) > 5*r.GradientStdErr[0] {
			t.Errorf("%+v, %v", r, err)
		}
		if r, err := estimate.Gradient(ctx, coin, []float64{0.3}, estimate.Settings{}); !errors.Is(err, context.Canceled) || r.Gradient != nil {
			t.Errorf("an ended context gave %+v, %v", r, err)
		}
	}
}

func TestMemoryDoesNotGrowWithTheRuns(t *testing.T) {
	var calls int
	var live []uint64
	gradient(t, steady(func(x []float64) float64 {
		if calls++; calls == 1e6 || calls == 1e7 {
			var m runtime.MemStats
			runtime.GC()
			runtime.ReadMemStats(&m)
			live = append(live, m.HeapAlloc)
		}
		return x[0] * x[1]
	}), []float64{1, 2}, estimate.Settings{Runs: 1e7 + 100})
	if live[1] > live[0]+1<<16 {
		t.Errorf("%d bytes are live after a million runs, and %d after ten", live[0], live[1])
	}
}
