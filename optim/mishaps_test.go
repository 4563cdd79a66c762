package optim_test

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"runtime"
	"strings"
	"sync/atomic"
	"testing"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models/optima"
	"github.com/smoothad/smooth/optim"
)

func TestASearchBacksAwayFromFailures(t *testing.T) {
	t.Parallel()
	cliff := optima.CliffProgram()
	nan := estimate.Program{Func: func(x []float64, rng *rand.Rand) float64 { return optima.Bids(x, rng) + 0*math.Sqrt(0.2-x[0]) }}
	for _, c := range []struct {
		p      estimate.Program
		inputs int
		cause  string
	}{{cliff, 2, "over the edge"}, {cliff, 40, "over the edge"}, {nan, 12, "the result is NaN"}} {
		start := all(c.inputs, 0.05)
		r := minimized(t, c.p, start, optim.Settings{Min: all(c.inputs, 0), Max: all(c.inputs, 1), MaxEvaluations: 100_000})
		failed, ok := errors.AsType[*estimate.RunError](r.Failure)
		if got := progress(start, r.X); got < 0.9 || r.X[0] > 0.2 || !ok || failed.X[0] <= 0.2 || !strings.Contains(failed.Error(), c.cause) || r.Failures == 0 || r.Fallback != "" {
			t.Errorf("%d inputs: %.3f of the way, at %.2f, after %d failures: %v; %s", c.inputs, got, r.X, r.Failures, r.Failure, r.Fallback)
		}
	}
	r := minimized(t, blackBox(func(x []float64) float64 { return math.Sqrt(x[0]-1) + (x[1]-2)*(x[1]-2) }), all(2, 5), optim.Settings{MaxEvaluations: 20_000})
	if approx.All(t, "x", r.X, []float64{1, 2}, 1e-3); r.Stop != optim.Blocked {
		t.Errorf("beside an edge: %s", r.Stop)
	}
}

func TestRareFailuresEverywhereAreOwnedUpTo(t *testing.T) {
	t.Parallel()
	r := minimized(t, estimate.Program{Func: func(x []float64, rng *rand.Rand) float64 {
		return optima.Bids(x, rng) / float64(min(rng.IntN(300), 1))
	}}, all(2, 0.9), optim.Settings{MaxEvaluations: 100_000, Seed: 1})
	if got := progress(all(2, 0.9), r.X); got < 0.97 || r.Stop != optim.Blocked || !strings.Contains(r.Reason, "its value leaves out") {
		t.Errorf("%.3f of the way; %s: %s", got, r.Stop, r.Reason)
	}
}

func TestWhatAProgramCannotStartWith(t *testing.T) {
	t.Parallel()
	r, err := optim.MinimizeProgram(t.Context(), optima.CliffProgram(), all(2, 1), optim.Settings{})
	if failed, ok := errors.AsType[*estimate.RunError](err); !ok || failed.X[0] != 1 || !strings.HasSuffix(failed.File, "optima.go") || r.Stop != optim.Failed || r.X != nil {
		t.Errorf("%+v, %v", r, err)
	}
	for _, s := range []optim.Settings{{Time: -1}, {Workers: -1}, {MaxEvaluations: -1}, {Min: all(3, 0)}} {
		if _, err := optim.MinimizeProgram(t.Context(), optima.BidsProgram(), all(2, 1), s); !errors.Is(err, smooth.ErrOption) {
			t.Errorf("%+v: %v", s, err)
		}
	}
	if _, err := optim.MinimizeProgram(t.Context(), estimate.Program{}, all(2, 1), optim.Settings{}); !errors.Is(err, smooth.ErrInput) {
		t.Error(err)
	}
}

func TestAProgramWithNoMinimumSaysSo(t *testing.T) {
	t.Parallel()
	for _, n := range []int{2, 12} {
		for name, c := range map[string]struct {
			f    estimate.Func
			want optim.Stop
		}{
			"a slope":         {func(x []float64, _ *rand.Rand) float64 { return x[0] }, optim.Unbounded},
			"a constant":      {func([]float64, *rand.Rand) float64 { return 3 }, optim.Flat},
			"a random number": {func(_ []float64, rng *rand.Rand) float64 { return rng.Float64() }, optim.Flat},
		} {
			if r := minimized(t, estimate.Program{Func: c.f}, all(n, 1), optim.Settings{MaxEvaluations: 50_000}); r.Stop != c.want || r.Reason == "" || c.want == optim.Flat && r.X[0] != 1 {
				t.Errorf("%s in %d inputs: %s at %v", name, n, r.Stop, r.X[0])
			}
		}
	}
}

func TestAMeanWithNoMinimumSaysSo(t *testing.T) {
	t.Parallel()
	slope := estimate.Program{Func: func(x []float64, rng *rand.Rand) float64 { return x[0] * rng.Float64() }}
	for _, n := range []int{2, 12} {
		if r := minimized(t, slope, all(n, 1), optim.Settings{MaxEvaluations: 200_000}); r.Stop != optim.Unbounded {
			t.Errorf("%s at %v", r.Stop, r.X)
		}
	}
}

func TestRandomnessThatTheStartDoesNotShow(t *testing.T) {
	t.Parallel()
	own := rand.New(rand.NewPCG(1, 1))
	for name, noise := range map[string]func(*rand.Rand) float64{"given": (*rand.Rand).NormFloat64, "its own": func(*rand.Rand) float64 { return own.NormFloat64() }} {
		r := minimized(t, estimate.Program{Func: func(x []float64, rng *rand.Rand) float64 {
			if x[0] > 4 {
				return x[0] * x[0]
			}
			return x[0]*x[0] + noise(rng)
		}}, []float64{5}, optim.Settings{MaxEvaluations: 50_000})
		if math.Abs(r.X[0]) > 0.3 || r.Scenarios == 0 || math.Abs(r.Value-r.X[0]*r.X[0]) > 4*r.StdErr {
			t.Errorf("a generator of %s: %v ± %v at %v", name, r.Value, r.StdErr, r.X)
		}
	}
}

func TestAProgramThatIsNotSafeBesideItselfGetsOneWorker(t *testing.T) {
	t.Parallel()
	var inside atomic.Int32
	r := minimized(t, blackBox(func(x []float64) float64 {
		others := inside.Add(1) - 1
		time.Sleep(20 * time.Microsecond)
		inside.Add(-1)
		return optima.Ridges(x) - float64(others)
	}), all(2, 0), optim.Settings{MaxEvaluations: 300, Workers: 4})
	if r.Value != optima.Ridges(r.X) {
		t.Errorf("%v at %v", r.Value, r.X)
	}
}

func TestAFaultyTranslationIsGivenUp(t *testing.T) {
	t.Parallel()
	bids, release := optima.BidsProgram(), make(chan struct{})
	defer close(release)
	taping := func(taped func(*boundary.Tape) boundary.Num) estimate.Translation {
		return estimate.Translation(boundary.Translation(bids.Translation).Altered(func(c *boundary.Code) { c.Taped = taped }))
	}
	for want, translation := range map[string]estimate.Translation{
		"cannot be translated, because it is so": estimate.Translation(boundary.Refused("it is so")),
		"the translation gives":                  optima.RidgesProgram().Translation,
		"the translation fails":                  taping(func(*boundary.Tape) boundary.Num { panic("a fault") }),
		"hangs":                                  taping(func(*boundary.Tape) boundary.Num { <-release; return boundary.Num{} }),
	} {
		start := all(12, 0.9)
		r := minimized(t, estimate.Program{Func: bids.Func, Translation: translation}, start, optim.Settings{Min: all(12, 0), Max: all(12, 1), MaxEvaluations: 100_000})
		if got := progress(start, r.X); got < 0.97 || !strings.Contains(r.Fallback, want) {
			t.Errorf("%s: %.3f of the way; %s", want, got, r.Fallback)
		}
	}
}

func TestASearchThatIsCutShortKeepsItsBestPoint(t *testing.T) {
	t.Parallel()
	release := make(chan struct{})
	defer close(release)
	for name, c := range map[string]struct {
		// cut is what the program does once it has gained.
		cut   func(cancel func())
		time  time.Duration
		stop  optim.Stop
		fails bool
	}{
		"cancelled":          {func(cancel func()) { cancel() }, time.Hour, optim.Cancelled, true},
		"cancelled and deaf": {func(cancel func()) { cancel(); <-release }, time.Hour, optim.Cancelled, true},
		"endless":            {func(func()) { <-release }, 300 * time.Millisecond, optim.OutOfTime, false},
		"exited":             {func(func()) { runtime.Goexit() }, time.Hour, optim.Failed, true},
	} {
		ctx, cancel := context.WithCancel(t.Context())
		runs := 0
		r, err := optim.MinimizeProgram(ctx, blackBox(func(x []float64) float64 {
			if runs++; runs == 30 {
				c.cut(cancel)
			}
			return optima.Ridges(x)
		}), all(2, 5), optim.Settings{Time: c.time})
		if cancel(); r.Stop != c.stop || (err != nil) != c.fails || r.Value != optima.Ridges(r.X) || r.Value >= optima.Ridges(all(2, 5)) {
			t.Errorf("%s: %s at %v, %v", name, r.Stop, r.Value, err)
		}
	}

	ctx, cancel := context.WithCancel(t.Context())
	defer cancel()
	r, err := optim.MinimizeProgram(ctx, optima.BidsProgram(), all(30, 0.9), optim.Settings{Time: time.Hour, Progress: func(s optim.Step) {
		if progress(all(30, 0.9), s.X) > 0.5 {
			cancel()
		}
	}})
	if !errors.Is(err, context.Canceled) || r.Scenarios == 0 || math.Abs(r.Value-meanLoss(r.X)) > 6*r.StdErr || progress(all(30, 0.9), r.X) < 0.5 {
		t.Errorf("a random program: %v ± %v for %v, %v", r.Value, r.StdErr, meanLoss(r.X), err)
	}
}

func TestTimeEndsASearchOfAModel(t *testing.T) {
	t.Parallel()
	r, err := optim.Minimize(t.Context(), func(x []number) number {
		time.Sleep(5 * time.Millisecond)
		return lq(x)
	}, all(2, -0.5), optim.Settings{Time: 200 * time.Millisecond})
	if err != nil || r.Stop != optim.OutOfTime || r.Value > 1 {
		t.Errorf("%s at %v, %v", r.Stop, r.Value, err)
	}
}

// The first input may pass 2 only by luck, and the others have nothing to do with that.
func TestFailuresByChanceHoldBackOnlyTheirInput(t *testing.T) {
	t.Parallel()
	soft := estimate.Program{Func: func(x []float64, rng *rand.Rand) (sum float64) {
		for _, v := range x {
			sum += (v - 3) * (v - 3)
		}
		return sum + 0*math.Sqrt(2-x[0]-0.1*rng.NormFloat64())
	}}
	for _, n := range []int{2, 20} {
		for seed := range uint64(4) {
			r := minimized(t, soft, all(n, 1), optim.Settings{MaxEvaluations: 50_000, Seed: seed})
			if r.X[0] > 1.85 || r.Value > 4+0.1*float64(n) {
				t.Errorf("%d inputs, seed %d: %v at %.2f", n, seed, r.Value, r.X)
			}
		}
	}
}
