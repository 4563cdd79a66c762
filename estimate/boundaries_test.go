package estimate_test

import (
	"errors"
	"math"
	"math/rand/v2"
	"reflect"
	"slices"
	"strings"
	"testing"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/testkit/models/jumps"
	coinprogram "github.com/smoothad/smooth/internal/testkit/models/programs/coin"
)

// spaced is the point of these tests. The scale is 1.
var spaced = floats.Span(make([]float64, 16), -1.3, 1.7)

func estimated(t *testing.T, p estimate.Program, s estimate.Settings) estimate.Result {
	t.Helper()
	s.Scale = []float64{1}
	r, err := p.Gradient(t.Context(), spaced, s)
	if err != nil {
		t.Fatal(err)
	}
	return r
}

// byQuadrature returns the slopes of a sum that has one term for each input.
func byQuadrature(p estimate.Program) (slopes []float64) {
	const cells, reach = 1 << 15, 7.0
	for _, v := range spaced {
		slope := 0.0
		for k := range cells {
			u := reach * ((2*float64(k)+1)/cells - 1)
			slope += u * normal.Prob(u) * p.Func([]float64{v + u}, nil) * 2 * reach / cells
		}
		slopes = append(slopes, slope)
	}
	return slopes
}

func each(slope func(i int, v float64) float64) func(estimate.Program) []float64 {
	return func(estimate.Program) (slopes []float64) {
		for i, v := range spaced {
			slopes = append(slopes, slope(i, v))
		}
		return slopes
	}
}

var awkward = map[string]struct {
	estimate.Program
	slopes func(estimate.Program) []float64
}{
	"steps": {jumps.StepsProgram(), byQuadrature}, "twice": {jumps.TwiceProgram(), byQuadrature},
	"clamped": {jumps.ClampedProgram(), byQuadrature}, "tolerant": {jumps.TolerantProgram(), byQuadrature},
	"signed": {jumps.SignedProgram(), byQuadrature}, "guarded": {jumps.GuardedProgram(), byQuadrature},
	"stairs": {jumps.StairsProgram(), byQuadrature}, "crossing": {jumps.CrossingProgram(), byQuadrature},
	"squared": {jumps.SquaredProgram(), each(func(_ int, v float64) float64 {
		others := -normal.CDF(v)
		for _, other := range spaced {
			others += normal.CDF(other)
		}
		return normal.Prob(v) * (1 + 2*others)
	})},
	"plane": {jumps.PlaneProgram(), each(func(_ int, v float64) float64 { return 2*v + 3*normal.Prob(floats.Sum(spaced)/4)/4 })},
	"winners": {jumps.WinnersProgram(), each(func(i int, v float64) float64 {
		return float64(2*(i%2)-1) * normal.Prob((v-spaced[i^1])/math.Sqrt2) / math.Sqrt2
	})},
	// E (z+10)/20·Φ(z) = ((v+10)·Φ(v/√2) + φ(v/√2)/√2)/20, and E exp(-(z+10)/8) = exp(1/128 - (v+10)/8).
	"draws": {jumps.DrawsProgram(), each(func(_ int, v float64) float64 {
		w := v / math.Sqrt2
		return (normal.CDF(w)+(v/2+10)*normal.Prob(w)/math.Sqrt2)/20 - 3*math.Exp(1.0/128-(v+10)/8)/8
	})},
}

// A bias of a third of one estimate's error would put the pool of 16 seeds 1.3 errors off in each slope.
func TestBoundariesCoverTheTruth(t *testing.T) {
	for name, c := range awkward {
		t.Run(name, func(t *testing.T) {
			t.Parallel()
			want, count := c.slopes(c.Program), max(*seeds/25, 4)
			covered, all := 0.0, []estimate.Result{}
			for seed := range uint64(count) {
				r := estimated(t, c.Program, estimate.Settings{Method: estimate.Boundaries, Runs: 60_000, Seed: seed})
				if r.Method != estimate.Boundaries {
					t.Fatalf("seed %d: %s", seed, r.Fallback)
				}
				for i, slope := range want {
					covered += indicator(math.Abs(r.Gradient[i]-slope) < 2*r.GradientStdErr[i]) / float64(count*len(want))
				}
				all = append(all, r)
			}
			pooled, err := estimate.Pool(all...)
			if err != nil {
				t.Fatal(err)
			}
			off, stdErr := floats.Distance(pooled.Gradient, want, 2), floats.Norm(pooled.GradientStdErr, 2)
			bias := math.Sqrt(max(off*off/(stdErr*stdErr)-1, 0) / float64(count))
			t.Logf("coverage %.3f, error %.2g%%, bias %.2f errors", covered, 100*stdErr*math.Sqrt(float64(count))/floats.Norm(want, 2), bias)
			if least := map[bool]float64{false: 0.9, true: 0.8}[name == "plane"]; covered < least || bias > 0.5 { // whose slopes all err together
				t.Errorf("%.1f%% are within two standard errors, and the bias is %.2f of one", 100*covered, bias)
			}
		})
	}
}

func near(t *testing.T, r estimate.Result, want []float64) {
	t.Helper()
	for i, slope := range want {
		if math.Abs(r.Gradient[i]-slope) > 4.5*r.GradientStdErr[i] {
			t.Errorf("slope %d is %v ± %v by %s, want %v", i, r.Gradient[i], r.GradientStdErr[i], r.Method, slope)
		}
	}
}

func TestAnEndlessFlipIsLeftOut(t *testing.T) {
	p := jumps.CountedProgram()
	r := estimated(t, p, estimate.Settings{Method: estimate.Boundaries, Runs: 2e6})
	if near(t, r, byQuadrature(p)); r.Method != estimate.Boundaries {
		t.Error(r.Fallback)
	}
}

// altered returns Steps with a change to its code.
func altered(change func(*boundary.Code)) estimate.Program {
	p := jumps.StepsProgram()
	p.Translation = estimate.Translation(boundary.Translation(p.Translation).Altered(change))
	return p
}

func TestFallingBackSaysWhy(t *testing.T) {
	steps := jumps.StepsProgram()
	taping := func(after func(*boundary.Tape, boundary.Num) boundary.Num) estimate.Program {
		return altered(func(c *boundary.Code) {
			taped := c.Taped
			c.Taped = func(tape *boundary.Tape) boundary.Num { return after(tape, taped(tape)) }
		})
	}
	for want, p := range map[string]estimate.Program{
		"another may turn at the same place":     jumps.CurvedProgram(),
		"cannot be translated, because it is so": {Func: steps.Func, Translation: estimate.Translation(boundary.Refused("it is so"))},
		"the translation gives":                  {Func: jumps.TwiceProgram().Func, Translation: steps.Translation},
		"the translation fails":                  taping(func(*boundary.Tape, boundary.Num) boundary.Num { panic("a fault") }),
		"derivative is not finite": taping(func(tape *boundary.Tape, y boundary.Num) boundary.Num {
			return boundary.Num{V: y.V, I: tape.Push(y.I, 1, 1, math.Inf(1))}
		}),
		"disagree with differences": taping(func(tape *boundary.Tape, y boundary.Num) boundary.Num {
			return boundary.Num{V: y.V, I: tape.Push(y.I, 1, 3, 1)}
		}),
		"runs fail when the comparison at jumps.go:": altered(func(c *boundary.Code) {
			c.Resumes, c.Plain = true, func(f *boundary.Flipper) {
				for range spaced {
					if f.Near(1) {
						f.Ask(1, 0)
					}
				}
				f.Back()
				panic("a guard")
			}
		}),
		"hangs": altered(func(c *boundary.Code) { c.Plain = func(*boundary.Flipper) { <-t.Context().Done() } }),
	} {
		t.Run(want, func(t *testing.T) {
			t.Parallel()
			r := estimated(t, p, estimate.Settings{Method: estimate.Boundaries, Runs: 200_000, Workers: 2})
			if near(t, r, byQuadrature(p)); r.Method != estimate.Differences || !strings.Contains(r.Fallback, want) {
				t.Errorf("by %s, because %q", r.Method, r.Fallback)
			}
		})
	}
}

func TestTheModelsOwnFailureIsStillItsError(t *testing.T) {
	p := jumps.StepsProgram()
	p.Func = func(x []float64, _ *rand.Rand) float64 {
		if x[0] > 2 {
			return math.NaN()
		}
		return jumps.Steps(x)
	}
	_, err := p.Gradient(t.Context(), spaced, estimate.Settings{Method: estimate.Boundaries, Scale: []float64{1}, Runs: 1e6})
	if failed, _ := errors.AsType[*estimate.RunError](err); failed == nil || !failed.Noisy || failed.X[0] <= 2 {
		t.Errorf("got %v", err)
	}
	if _, err := estimate.Gradient(t.Context(), p.Func, spaced, estimate.Settings{Method: estimate.Boundaries}); !errors.Is(err, smooth.ErrOption) {
		t.Errorf("boundaries without a translation gave %v", err)
	}
}

func TestWorkersChangeNoBoundary(t *testing.T) {
	for _, p := range []estimate.Program{jumps.DrawsProgram(), jumps.ClampedProgram(), jumps.GuardedProgram(), jumps.CurvedProgram()} {
		for _, method := range []estimate.Method{"", estimate.Boundaries} {
			s := estimate.Settings{Method: method, Runs: 30_000, Seed: 7, Lines: method != ""}
			want := estimated(t, p, s)
			if want.Runs > s.Runs || want.Runs < s.Runs*9/10 {
				t.Errorf("%d runs of %d", want.Runs, s.Runs)
			}
			for _, s.Workers = range []int{2, 7} {
				want.Workers = s.Workers
				if got := estimated(t, p, s); !reflect.DeepEqual(got, want) {
					t.Errorf("got %+v, want %+v", got, want)
				}
			}
		}
	}
}

func TestThePilotPicksByTheNumberOfInputs(t *testing.T) {
	for inputs, want := range map[int]estimate.Method{2: estimate.Differences, 200: estimate.Boundaries} {
		r, err := jumps.PlaneProgram().Gradient(t.Context(), slices.Repeat([]float64{0.01}, inputs), estimate.Settings{Scale: []float64{1}, Runs: 100_000})
		if err != nil || r.Method != want || r.Fallback != "" {
			t.Errorf("%d inputs went by %s: %q, %v", inputs, r.Method, r.Fallback, err)
		}
	}
}

// The slope of Steps in one input is 2·φ from its jump, and Φ from between the jumps.
func TestLinesShareTheGradient(t *testing.T) {
	var jump, whole float64
	for _, v := range spaced {
		slope := 2*normal.Prob(v) + normal.CDF(v)
		jump, whole = jump+2*normal.Prob(v)*slope, whole+slope*slope
	}
	for _, method := range []estimate.Method{estimate.Boundaries, estimate.Differences} {
		r := estimated(t, jumps.StepsProgram(), estimate.Settings{Method: method, Runs: 200_000, Lines: true})
		i := slices.IndexFunc(r.Lines, func(l estimate.Line) bool { return l.File == "jumps.go" && l.Line == 18 })
		if len(r.Lines) != 2 || i < 0 || r.Method != method || r.Lines[0].Share < r.Lines[1].Share {
			t.Fatalf("%+v by %s", r.Lines, r.Method)
		}
		if l := r.Lines[i]; math.Abs(l.Share-jump/whole) > 4*l.StdErr || l.StdErr > 0.02 || math.Abs(l.Share+r.Lines[1-i].Share-1) > 1e-9 {
			t.Errorf("%+v, want the share %v", r.Lines, jump/whole)
		}
	}
}

// A wide window would flatten the slopes of Picked, which rise and fall with each boundary. Both
// models have an error of about 6% with narrow windows, and 4% with wide ones.
func TestOnlyDrawsThatBlurABoundaryWidenItsWindow(t *testing.T) {
	x := floats.Span(make([]float64, 16), 0, 3)
	for name, c := range map[string]struct {
		estimate.Program
		slope func(v float64) float64
		wide  bool
	}{
		"blurred": {jumps.BlurredProgram(), func(v float64) float64 { return normal.Prob(v/math.Hypot(20, 1)) / math.Hypot(20, 1) }, true},
		"picked": {jumps.PickedProgram(), func(v float64) (slope float64) {
			for k := range 9 {
				slope += normal.Prob(v-4*float64(k-4)) / 9
			}
			return slope
		}, false},
	} {
		r, err := c.Gradient(t.Context(), x, estimate.Settings{Method: estimate.Boundaries, Scale: []float64{1}, Runs: 100_000})
		want := make([]float64, len(x))
		for i, v := range x {
			want[i] = c.slope(v)
		}
		if err != nil || r.Method != estimate.Boundaries {
			t.Fatalf("%s: %v, %s", name, err, r.Fallback)
		}
		near(t, r, want)
		if relative := floats.Norm(r.GradientStdErr, 2) / floats.Norm(want, 2); (relative < 0.048) != c.wide {
			t.Errorf("%s: the relative error is %v", name, relative)
		}
	}
}

// One probe in five sees the same winnings twice.
func TestUnseededGlobalDrawsAreNoFaultOfTheTranslation(t *testing.T) {
	for range 20 {
		r, err := coinprogram.WinningsProgram().Gradient(t.Context(), []float64{0.3}, estimate.Settings{Method: estimate.Boundaries, Runs: 2000})
		if err != nil || strings.Contains(r.Fallback, "translation") {
			t.Fatalf("%+v, %v", r, err)
		}
	}
}
