package main

import (
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"path/filepath"
	"strings"
	"testing"

	"github.com/smoothad/smooth/internal/testkit/approx"
)

const translatedForms = `package p

import (
	"context"
	"errors"
	old "math/rand"
	"math/rand/v2"
)

type Point struct{ A, B float64 }

func Pure(p Point) float64 { return max(p.A, 0) + p.B }

type Sim struct {
	Rate  float64
	Steps int
	rng   *rand.Rand
}

func (s *Sim) Run(ctx context.Context, extra ...int) (float64, error) {
	if ctx.Err() != nil || s.Steps < 0 {
		return 0, errors.New("negative steps")
	}
	u := s.rng.Float64()
	return max(s.Rate-u, u-s.Rate) + float64(s.Steps+extra[0]), nil
}

func Later(src rand.Source, r *old.Rand, x []float64) float64 {
	return max(x[0], 0) + x[1]*rand.New(src).Float64() + x[2]*r.Float64()
}

func Pair(a float64, rng *rand.Rand) ([]float64, error) { return []float64{a, a * rng.Float64()}, nil }

func Global(a float64) float64 {
	u := rand.Float64() * old.Float64()
	return (a - u) * (a - u)
}
`

func TestInputsMayComeInAStruct(t *testing.T) {
	t.Parallel()
	approx.All(t, "gradient", grad(t, lone(t, translatedForms), "--func", "Pure", "--at", "B=1,A=0").Gradient, []float64{0.5, 1}, 0)
}

func TestEachGeneratorHasItsStreamFromTheSeed(t *testing.T) {
	t.Parallel()
	file := lone(t, translatedForms)
	want := []float64{0.5, rand.New(rand.NewPCG(7, 0)).Float64(), oldrand.New(oldrand.NewSource(7 + 1e9)).Float64()}
	for _, precision := range []string{"32", "64"} {
		approx.All(t, "gradient", grad(t, file, "--func", "Later", "--at", "0,1,1", "--seed", "7", "--precision", precision).Gradient, want, 1e-7)
	}
	out, log := command(t, 0, "grad", file, "--func", "Pair", "--at", "1", "--seed", "7", "--json")
	approx.All(t, "values", decoded[gradientJSON[[]float64, [][]float64]](t, out).Value, []float64{1, want[1]}, 0)
	contains(t, log, "one scenario, chosen by --seed; --samples or smooth estimate")
}

func TestSamplesAverageOverScenarios(t *testing.T) {
	t.Parallel()
	file := lone(t, translatedForms)
	for args, want := range map[string]float64{"Later --at 0,1,1": 1, "Global --at 0": 1.0 / 9} {
		out, log := command(t, 0, append([]string{"grad", file, "--json", "--samples", "4000", "--workers", "2", "--func"}, strings.Fields(args)...)...)
		if r := decoded[gradientJSON[float64, []float64]](t, out); math.Abs(r.Value-want) > 4**r.StdErr || strings.Contains(log, "one scenario") {
			t.Errorf("%s gave %s%s, want %v", args, out, log, want)
		}
	}
}

func TestASearchKeepsToOneScenarioOfTheGlobalGenerators(t *testing.T) {
	t.Parallel()
	file := lone(t, translatedForms)
	u := math.Sqrt(grad(t, file, "--func", "Global", "--at", "0", "--seed", "3").Value)
	out, log := command(t, 0, "minimize", file, "--func", "Global", "--at", "2", "--seed", "3", "--kernel", "logistic", "--json")
	approx.All(t, "x", decoded[minimumJSON](t, out).X, []float64{u}, 1e-6)
	contains(t, log, "one scenario", "best mean over all scenarios")
}

func TestEveryVerbTakesEveryForm(t *testing.T) {
	t.Parallel()
	file := lone(t, translatedForms)
	verb := func(status int, steps string, args ...string) (string, string) {
		return command(t, status, append(args, file, "--func", "Sim.Run", "--seed", "7", "--data", "extra=2", "--data", "Steps="+steps)...)
	}
	u := rand.New(rand.NewPCG(7, 0)).Float64()
	for _, args := range []string{"grad --at Rate=1", "paths --at 1", "sweep --at 1 --precision 64"} {
		out, log := verb(0, "3", append(strings.Fields(args), "--sharpness", "inf")...)
		contains(t, out+log, numbers(6-u), "one scenario")
	}
	out, _ := verb(0, "3", "minimize", "--at", "2", "--max-paths", "99", "--json")
	approx.All(t, "x", decoded[minimumJSON](t, out).X, []float64{u}, 1e-8)
	verb(0, "3", "check", "--min", "0", "--max", "1", "--trials", "5")
	verb(0, "3", "plot", "--at", "1", "--points", "5", "-o", filepath.Join(t.TempDir(), "a.svg"))
	_, log := verb(exitFailure, "-1", "grad", "--at", "1")
	contains(t, log, "invalid path", "the model returned an error: negative steps")
}
