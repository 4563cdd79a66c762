package optim_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"testing"

	"gonum.org/v1/gonum/stat"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/internal/testkit/models/optima"
	"github.com/smoothad/smooth/optim"
)

func all(n int, v float64) []float64 { return slices.Repeat([]float64{v}, n) }

func blackBox(f func(x []float64) float64) estimate.Program {
	return estimate.Program{Func: func(x []float64, _ *rand.Rand) float64 { return f(x) }}
}

func minimized(t *testing.T, p estimate.Program, start []float64, s optim.Settings) optim.Result {
	t.Helper()
	r, err := optim.MinimizeProgram(t.Context(), p, start, s)
	if err != nil || s.MaxEvaluations > 0 && r.Evaluations > s.MaxEvaluations {
		t.Fatalf("after %d evaluations: %v", r.Evaluations, err)
	}
	return r
}

// meanLoss is that of optima.Bids.
func meanLoss(bids []float64) (loss float64) {
	for i, bid := range bids {
		loss += min(max(bid, 0), 1) * (bid - optima.Worth(i))
	}
	return loss
}

// progress returns the part of the way from the start to the best bids that a point has come.
func progress(start, x []float64) float64 {
	best := models.Tabulate(len(x), func(i int) float64 { return optima.Worth(i) / 2 })
	return (meanLoss(start) - meanLoss(x)) / (meanLoss(start) - meanLoss(best))
}

func TestARandomProgramReachesItsLeastMean(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		inputs, runs int
		translated   bool
	}{{1, 20_000, true}, {3, 100_000, false}, {20, 200_000, false}, {200, 30_000, true}} {
		p, start := optima.BidsProgram(), all(c.inputs, 0.9)
		if !c.translated {
			p.Translation = estimate.Translation{}
		}
		for _, s := range []optim.Settings{{Min: all(c.inputs, 0), Max: all(c.inputs, 1)}, {}} {
			s.MaxEvaluations = c.runs
			r := minimized(t, p, start, s)
			if got := progress(start, r.X); got < 0.98 || math.Abs(r.Value-meanLoss(r.X)) > 4*r.StdErr || r.Stop != optim.Budget || r.Method == "" || c.inputs > 100 && r.Method != optim.Boundaries {
				t.Errorf("%d inputs, bounded %v: %.3f of the way by %s, to %v ± %v for %v; %s", c.inputs, s.Min != nil, got, r.Method, r.Value, r.StdErr, meanLoss(r.X), r.Stop)
			}
		}
	}
}

// Each point has noise of its own, so the best in any scenarios is far below the true mean of 0.
func TestTheValueIsNotFlatteredByTheChoice(t *testing.T) {
	t.Parallel()
	noise := estimate.Program{Func: func(x []float64, rng *rand.Rand) float64 {
		return rand.New(rand.NewPCG(rng.Uint64(), math.Float64bits(x[0]))).NormFloat64()
	}}
	var errors, chosen []float64
	for seed := range uint64(200) {
		r := minimized(t, noise, []float64{1}, optim.Settings{MaxEvaluations: 2000, Seed: seed})
		errors, chosen = append(errors, r.Value/r.StdErr), append(chosen, r.History[len(r.History)-2].Value/r.StdErr)
	}
	mean, deviation := stat.MeanStdDev(errors, nil)
	if math.Abs(mean) > 0.25 || math.Abs(deviation-1) > 0.2 || stat.Mean(chosen, nil) > -1 {
		t.Errorf("the values lie %.2f ± %.2f standard errors from the truth, and those of the choice %.2f", mean, deviation, stat.Mean(chosen, nil))
	}
}

func TestASeedRepeatsASearchWithAnyWorkers(t *testing.T) {
	t.Parallel()
	for name, p := range map[string]estimate.Program{"random": optima.BidsProgram(), "fixed": optima.TerracesProgram()} {
		for _, n := range []int{2, 300} {
			run := func(seed uint64, workers int) optim.Result {
				return minimized(t, p, all(n, 0.1), optim.Settings{MaxEvaluations: 20_000, Seed: seed, Workers: workers})
			}
			if r := run(1, 1); !reflect.DeepEqual(r, run(1, 3)) || name == "random" && slices.Equal(r.X, run(2, 1).X) {
				t.Errorf("%s, %d inputs: the seed does not decide the search", name, n)
			}
		}
	}
}

func TestAProgramThatIsNotRandomIsSolvedToRounding(t *testing.T) {
	t.Parallel()
	for _, n := range []int{2, 20} {
		r := minimized(t, optima.RidgesProgram(), all(n, -1), optim.Settings{MaxEvaluations: 100_000})
		if r.Value-1 > 1e-12 || r.Value != optima.Ridges(r.X) || n == 2 && r.Stop != optim.Converged || r.StdErr != 0 || r.Scenarios != 0 {
			t.Errorf("%d inputs: %v after %d runs, %s", n, r.Value, r.Evaluations, r.Stop)
		}
		for _, p := range []estimate.Program{optima.TerracesProgram(), blackBox(optima.Terraces)} {
			if r := minimized(t, p, all(n, -1), optim.Settings{MaxEvaluations: 30_000}); r.Value != 0 {
				t.Errorf("%d inputs: the terraces end at %v by %s", n, r.Value, r.Method)
			}
		}
	}
}

func TestWithoutLimitsOneMinimumEndsTheSearch(t *testing.T) {
	t.Parallel()
	for _, p := range []estimate.Program{optima.RidgesProgram(), blackBox(optima.Ridges)} {
		// The attempts are sized by the pace of the runs, which a stall of the machine can upset.
		fewest := math.MaxInt
		for range 3 {
			r := minimized(t, p, all(2, -1), optim.Settings{})
			if fewest = min(fewest, r.Evaluations); r.Value-1 > 1e-12 || r.Stop != optim.Converged {
				t.Errorf("%v after %d runs, %s", r.Value, r.Evaluations, r.Stop)
			}
		}
		if fewest > 2000 {
			t.Errorf("it takes %d runs", fewest)
		}
	}
}

func TestABoxIsSearchedForOtherMinima(t *testing.T) {
	t.Parallel()
	wells := blackBox(func(x []float64) float64 {
		return min(math.Hypot(x[0]-1, x[1]-1), 3*math.Hypot(x[0]-9, x[1]-8)-1)
	})
	r := minimized(t, wells, []float64{2, 2}, optim.Settings{Min: all(2, 0), Max: all(2, 10), MaxEvaluations: 20_000})
	approx.All(t, "x and value", append(r.X, r.Value), []float64{9, 8, -1}, 1e-9)
}

func TestInputsOfVeryDifferentSizes(t *testing.T) {
	t.Parallel()
	for _, n := range []int{3, 15} {
		sizes := models.Tabulate(n, func(i int) float64 { return math.Pow(1e4, float64(i%3-1)) })
		bids := func(x []float64) []float64 { return models.Tabulate(n, func(i int) float64 { return x[i] / sizes[i] }) }
		times := func(factor float64) []float64 {
			return models.Tabulate(n, func(i int) float64 { return factor * sizes[i] })
		}
		smooth := estimate.Program{Func: func(x []float64, rng *rand.Rand) (loss float64) {
			for i, bid := range bids(x) {
				loss += bid * (bid - 2*optima.Worth(i)*rng.Float64())
			}
			return loss
		}}
		for name, c := range map[string]struct{ start, lo, hi []float64 }{
			"in a box": {times(0.9), times(0), times(1)}, "in a vast box": {times(0.9), all(n, -1e9), all(n, 1e9)},
			"by the start": {start: times(0.9)}, "from 0": {start: times(0)},
		} {
			r := minimized(t, smooth, c.start, optim.Settings{Min: c.lo, Max: c.hi, MaxEvaluations: 5000 * n})
			if got := progress(bids(c.start), bids(r.X)); got < 0.98 {
				t.Errorf("%d inputs %s: %.3f of the way, at %.2f", n, name, got, bids(r.X))
			}
		}
	}
}

func TestMaximize(t *testing.T) {
	t.Parallel()
	s := optim.Settings{Min: all(30, 0), Max: all(30, 1), MaxEvaluations: 20_000, Maximize: true}
	r := minimized(t, optima.ProfitProgram(), all(30, 0.9), s)
	if progress(all(30, 0.9), r.X) < 0.98 || math.Abs(r.Value+meanLoss(r.X)) > 4*r.StdErr || r.Method != optim.Boundaries {
		t.Errorf("%v ± %v at %.2f by %s", r.Value, r.StdErr, r.X, r.Method)
	}
	r = minimized(t, blackBox(func(x []float64) float64 { return 3 - optima.Ridges(x) }), all(2, 0), optim.Settings{Maximize: true})
	approx.All(t, "a program", append(r.X, r.Value, r.History[len(r.History)-1].Best), []float64{0.6, 0.8, 2, 2}, 1e-9)

	// This starts at a saddle.
	r, err := optim.Minimize(t.Context(), func(x []number) number { return c(3).Sub(sq(x[0].Mul(x[1]).AddConst(-1))) }, all(2, 0), optim.Settings{Maximize: true})
	if err != nil || r.Stop != optim.Converged {
		t.Fatal(r.Stop, err)
	}
	approx.All(t, "a model", []float64{r.X[0] * r.X[1], r.Value, r.History[0].Value, r.History[len(r.History)-1].Best}, []float64{1, 3, 2, 3}, 1e-6)
}

func TestRunsStayInTheBoxAndTheBudget(t *testing.T) {
	t.Parallel()
	for _, n := range []int{1, 3, 12} {
		for name, p := range map[string]estimate.Program{"random": optima.BidsProgram(), "fixed": optima.RidgesProgram()} {
			lo, hi := all(n, 0.35), all(n, 0.5)
			hi[n-1] = lo[n-1]
			for _, budget := range []int{1, 2, 3, 5, 8, 20, 60, 200, 3000} {
				f, runs, name := p.Func, 0, fmt.Sprintf("%s, %d inputs, %d runs", name, n, budget)
				watched := p
				watched.Func = func(x []float64, rng *rand.Rand) float64 {
					if runs++; !(slices.Min(x) >= 0.35 && slices.Max(x) <= 0.5 && x[n-1] == 0.35) {
						t.Errorf("%s: a run at %v", name, x)
					}
					defer clear(x)
					return f(x, rng)
				}
				r := minimized(t, watched, all(n, 7), optim.Settings{Min: lo, Max: hi, MaxEvaluations: budget})
				if runs > r.Evaluations || r.X[n-1] != 0.35 || r.Value-r.Value != 0 {
					t.Errorf("%s: %d were made, for %+v", name, runs, r)
				}
			}
		}
	}
}

func TestInputsOfASizeThatNothingHintsAt(t *testing.T) {
	t.Parallel()
	for _, n := range []int{1, 2, 20} {
		for _, c := range []struct{ size, start, lo, hi float64 }{
			{1, 0, 0, 1e5}, {1e-9, 0, 0, math.Inf(1)}, {1e-9, 0, 0, 1}, {1e-6, 0, math.Inf(-1), math.Inf(1)},
			{1e9, 0, 0, 1e10}, {1e9, 1, 0, 1e10}, {1e9, 1, math.Inf(-1), math.Inf(1)}, {1e4, 0, math.Inf(-1), math.Inf(1)},
		} {
			// The mean is 9.01 for each input at 0, and 0.01 at best.
			r := minimized(t, estimate.Program{Func: func(x []float64, rng *rand.Rand) (sum float64) {
				for _, v := range x {
					miss := v/c.size - 3 + 0.1*rng.NormFloat64()
					sum += miss * miss
				}
				return sum
			}}, all(n, c.start), optim.Settings{Min: all(n, c.lo), Max: all(n, c.hi), MaxEvaluations: 5000 + 1000*n})
			if r.Value > 0.1*float64(n) {
				t.Errorf("%d inputs, %+v: %v", n, c, r.Value)
			}
		}
	}
}

func TestAFewRunsGoFar(t *testing.T) {
	t.Parallel()
	bowl := blackBox(func(x []float64) (sum float64) {
		for _, v := range x {
			sum += (v - 3) * (v - 3)
		}
		return sum
	})
	if r := minimized(t, bowl, all(20, 1), optim.Settings{MaxEvaluations: 300}); r.Value > 1e-9 {
		t.Errorf("a bowl ends at %v", r.Value)
	}
	if r := minimized(t, optima.BidsProgram(), all(2, 0.5), optim.Settings{MaxEvaluations: 2}); !math.IsInf(r.StdErr, 1) {
		t.Errorf("two runs give %v ± %v", r.Value, r.StdErr)
	}
}

// Just inside its bound an input loses a whole step, as a booking limit does.
func TestTheBestPointMayLieRightOnItsBounds(t *testing.T) {
	t.Parallel()
	limits := estimate.Program{Func: func(x []float64, rng *rand.Rand) (loss float64) {
		for i, v := range x[1:] {
			loss -= math.Floor(v) * rng.Float64() * optima.Worth(i)
		}
		return loss + (x[0]-20)*(x[0]-20)*rng.Float64()
	}}
	r := minimized(t, limits, all(30, 100), optim.Settings{Min: all(30, 0), Max: all(30, 100), MaxEvaluations: 50_000})
	if math.Abs(r.X[0]-20) > 2 || slices.Min(r.X[1:]) != 100 {
		t.Errorf("%.2f", r.X)
	}
}
