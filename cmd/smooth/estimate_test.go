package main

import (
	"context"
	"fmt"
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models/programs"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const programsDir = "../../internal/testkit/models/programs"

// estimated runs an estimate. That is by differences, which build sooner, unless the arguments name a method.
func estimated(t *testing.T, args ...string) (r recordJSON, stderr string) {
	t.Helper()
	out, log := command(t, 0, append([]string{"estimate", "--json", "--runs", "1e5", "--method", "differences"}, args...)...)
	return decoded[recordJSON](t, out), log
}

// covers wants each slope within four standard errors, which are themselves within a
// tenth of the largest slope.
func covers(t *testing.T, r recordJSON, want ...float64) {
	t.Helper()
	for i, slope := range want {
		if stdErr := r.GradientStdErr[i]; math.Abs(r.Gradient[i]-slope) > 4*stdErr || stdErr > math.Abs(slope)/10 {
			t.Errorf("%s: slope %d is %v ± %v, want %v", r.Function, i, r.Gradient[i], stdErr, slope)
		}
	}
}

func TestProgramsAsTheyWereWritten(t *testing.T) {
	for _, p := range programs.All() {
		t.Run(p.Name, func(t *testing.T) {
			t.Parallel()
			args := []string{filepath.Join(programsDir, p.Name, p.Name+".go"), "--at", exactly(p.At), "--scale", exactly(p.Scale), "--runs", "10000"}
			for name, file := range p.Data {
				args = append(args, "--data", name+"=@"+filepath.Join(programsDir, p.Name, file))
			}
			if p.Name == "basket" { // whose jumps are rare
				args = append(args, "--runs", "200000")
			}
			r, _ := estimated(t, args...)
			if miss := p.Miss(r.Gradient, r.GradientStdErr); r.Function != p.Func || miss > 1+3/math.Sqrt(min(float64(len(p.At)), 9)) {
				t.Errorf("%s is %.1f standard errors from the reference", r.Function, miss)
			}
		})
	}
}

const forms = `package main

import (
	"context"
	"math"
	old "math/rand"
	"math/rand/v2"
	"sort"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/num"
)

type Rate float64

type Market struct {
	Spot  float64
	Steps int
	vol   Rate
	rng   *rand.Rand
}

func chance(hit bool) float64 {
	if hit {
		return 1
	}
	return 0
}

func Fields(ctx context.Context, m *Market) (Rate, error) {
	m.Steps *= 2
	return Rate(m.Spot*float64(m.Steps)+m.rng.NormFloat64()) * m.vol, ctx.Err()
}

func (m Market) Method(weights ...int) float64 { return m.Spot * float64(m.vol) * float64(weights[1]) }

func Two(x []Rate, a *old.Rand, src rand.Source) float64 {
	return chance(a.Float64() < float64(x[0])) * chance(rand.New(src).Float64() < float64(x[1]))
}

func Reseeds(p float64, rng *old.Rand) float64 {
	rng.Seed(42)
	return p * rng.Float64() / old.New(old.NewSource(42)).Float64()
}

func Global(p, mu float64) float64 {
	return chance(old.Float64() < p) + max(distuv.Normal{Mu: mu, Sigma: 1}.Rand(), 0)
}

func Sorts(a float64, xs []float64) float64 {
	xs[0] += a
	sort.Float64s(xs)
	return xs[len(xs)-1]
}

func SeldomWrites(a float64, count map[string]int) float64 {
	if a > 1.02 {
		count["high"]++
	}
	return float64(count["high"])
}

type Machine struct{ Up bool }

func Toggles(a float64, m *Machine, rng *rand.Rand) float64 {
	m.Up = m.Up != (rng.Float64() < 0.1)
	return a * chance(m.Up)
}

type Option struct {
	Market
	Strike float64
}

func Embeds(o Option) float64 { return o.Spot*float64(o.Steps) + float64(o.vol)*o.rng.Float64() - o.Strike }

var scratch [500]float64

func Scratch(a float64) (sum float64) {
	for i := range scratch {
		scratch[i] = a
	}
	for _, v := range scratch {
		sum += v
	}
	return sum
}

func Generic[T num.Real[T]](x []T) T { return num.Sign(x[0]) }

func Boxes(items float64) float64 { return math.Ceil(items / 10) }

func Newton(a float64) float64 {
	r := 2.0
	for math.Abs(r*r-a) > 1e-12 {
		r -= (r*r - a) / (2 * r)
	}
	return r
}

func Both(x float64) float64 { return chance(x > 0) * chance(2*x > 0) }
`

func TestEveryFormOfModel(t *testing.T) {
	file, normal := lone(t, forms), distuv.UnitNormal
	fallbacks := map[string]string{"Generic": "num.Real", "Sorts": "its data", "SeldomWrites": "its data", "Scratch": "a global"}
	for args, want := range map[string][]float64{
		"Fields --at vol=3,spot=2 --data steps=2":                  {12, 8},
		`Fields --at 2,3 --data m={"Steps":2,"Spot":9}`:            {12, 8},
		"Market.Method --at 2,3 --data Steps=0 --data weights=1,5": {15, 10},
		"Two --at 0.5,0.25 --scale 5%":                             {0.25, 0.5},
		"Reseeds --at 1":                                           {1},
		"Global --at 0.5,0 --workers 2 --scale mu=1":               {1, 0.5},
		"Sorts --at 1 --data xs=5,1,2":                             {1},
		"SeldomWrites --at 1 --data count={}":                      {100 * normal.Prob(2)},
		`Toggles --at 1 --data m={"Up":true}`:                      {0.9},
		`Toggles --at 1 --data m={"Up":true} --seed 1 --runs 5e6`:  {0.9},
		"Embeds --at 1,1,1 --at strike=2 --data steps=3":           {3, 0.5, -1},
		"Scratch --at 1 --workers 2 --runs 1e6":                    {500},
		"Generic --at 0 --scale 1":                                 {2 * normal.Prob(0)},
		"Boxes --at 1000":                                          {0.1},
		"Newton --at 4":                                            {0.25 * (1 + 3e-4/8 + 315e-8/384)},
		"Both --at 0 --scale 0.1":                                  {10 * normal.Prob(0)},
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			r, log := estimated(t, append([]string{file, "--method", "auto", "--func"}, strings.Fields(args)...)...)
			if why, ok := fallbacks[r.Function]; ok {
				contains(t, log, "note: boundaries were not used, because the model cannot be translated", why)
			}
			if covers(t, r, want...); r.Irregular {
				t.Errorf("%+v", r)
			}
		})
	}
}

func TestRunsAndSeedRepeatEvenTheGlobalGenerator(t *testing.T) {
	t.Parallel()
	result := func(args ...string) string {
		out, _ := command(t, 0, append([]string{"estimate", programsDir + "/coin/coin.go", "--at", "0.3", "--json", "--runs", "200000", "--method", "differences"}, args...)...)
		return out
	}
	first := result("--seed", "010")
	if again := result("--seed", "10", "--workers", "3"); again != first {
		t.Errorf("%s and then\n%s", first, again)
	}
	covers(t, decoded[recordJSON](t, first), 12.4) // which takes shared random numbers
}

func TestAModelKeepsItsSurroundings(t *testing.T) {
	t.Parallel()
	dir := t.TempDir()
	testmod.Write(t, dir, map[string]string{
		"old/go.mod": "module old\n\ngo 1.17\n", "old/p/p.go": "package p\n\ntype P struct{ A, b float64 }\n\nfunc (p P) Product() float64 { return p.A * p.b }\n",
		"old/m.go":    "package m\n\nimport (\n\t\"math/rand\"\n\t\"old/p\"\n)\n\nfunc F(in p.P) float64 {\n\trand.Seed(42)\n\treturn in.Product() * rand.Float64()\n}\n",
		"lone/data/k": "four",
		"lone/m.go": "package main\n\nimport _ \"embed\"\n\n//go:embed data/k\nvar k string\nvar rate, other float64\n\nfunc setUp() { rate, other = 1, 1 }\n\n" +
			"func main() { setUp(); F(1) }\n\nfunc F(a float64) float64 { return a * (rate + float64(len(k))) }\n",
	})
	r, _ := estimated(t, filepath.Join(dir, "old/m.go"), "--at", "1", "--data", "b=2", "--runs", "500")
	covers(t, r, 2*0.3730283610466326) // the first number of the seed 42
	r, log := estimated(t, filepath.Join(dir, "lone/m.go"), "--at", "1")
	if covers(t, r, 4); !strings.Contains(log, "m.go:9:16: note: main is not run, so rate") || strings.Contains(log, "other") {
		t.Errorf("the notes are %q", log)
	}
}

func TestCgo(t *testing.T) {
	t.Parallel()
	if testmod.Go(t, ".", "env", "CGO_ENABLED") != "1\n" {
		t.Skip("there is no C compiler")
	}
	r, log := estimated(t, lone(t, "package p\n\n// static double square(double x) { return x*x; }\nimport \"C\"\n\n"+
		"func F(a float64) float64 { return float64(C.square(C.double(a))) }\n"), "--at", "3", "--method", "boundaries", "-v")
	covers(t, r, 6)
	contains(t, log, "note: boundaries were not used, because the model cannot be translated", "so no lines are listed")
	beside := grad(t, lone(t, "package p\n\n// static double three(void) { return 3; }\nimport \"C\"\n\n"+
		"func rate() float64 { return float64(C.three()) }\n\nfunc F(a float64) float64 { return rate() * a }\n"), "--at", "0.5")
	approx.All(t, "a translation beside cgo", append(beside.Gradient, beside.Value), []float64{3, 1.5}, 0)
}

const faulty = `package p

import (
	"errors"
	"math"
	"os"
)

func Panics(x []float64) float64 { return x[int(x[0]/1.03)] }

func Fails(rate, vol float64) (float64, error) {
	if vol > 1.03 {
		return 0, errors.New("too \x1b[2Jvolatile")
	}
	return vol, nil
}

func Root(vol float64) float64 { return math.Sqrt(1.03 - vol) }

func Exits(rate, vol float64) float64 {
	if vol > 1.03 {
		os.Exit(0)
	}
	return vol
}

func Loops(vol float64) float64 {
	for vol > 1.03 {
	}
	return vol
}

func Steps(a, b float64) float64 { return math.Floor(a) }
`

func TestAFailedRunShowsItsPoint(t *testing.T) {
	file := lone(t, faulty)
	for args, want := range map[string]string{
		"Panics --at 1":              "index out of range [1] with length 1 (at " + file + ":9)",
		"Fails --at 5,1":             "returned an error: too [2Jvolatile",
		"Root --at 1":                "the result is NaN",
		"Root --at 2":                "the result is NaN",
		"Exits --at 5,1":             "exit status 0",
		"Exits --at 5,1 --workers 4": "exit status 0",
		"Loops --at 1":               "has not returned",
	} {
		t.Run(args, func(t *testing.T) {
			t.Parallel()
			out, log := command(t, exitFailure, append([]string{"estimate", file, "--time", "1s", "--func"}, strings.Fields(args)...)...)
			_, point, _ := strings.Cut(log, " fails at ")
			point, _, _ = strings.Cut(point, ": ")
			var last float64
			if _, err := fmt.Sscan(point[strings.LastIndex(point, "=")+1:], &last); err != nil || last < 1.03 || out != "" {
				t.Errorf("no point past 1.03 in %q, or output %q", log, out)
			}
			if contains(t, log, want); strings.Contains(log, "smaller --scale") != (last != 2) {
				t.Errorf("wrong advice in %q", log)
			}
		})
	}
}

func TestTheTableNamesInputsAndItsDoubts(t *testing.T) {
	t.Parallel()
	file := lone(t, faulty)
	out, log := command(t, 0, "estimate", file, "--func", "Steps", "--at", "1,0", "--runs", "50000", "--scale", "a=10%", "--method", "differences")
	contains(t, out, "input  at  slope", "\na      1   3.989", "0.1\nb      0   0 ", "± ?", "no change seen")
	contains(t, log, "at 0 (b)", "nothing changed at this scale with b")
	r, log := estimated(t, file, "--func", "Steps", "--at", "1.5,1")
	contains(t, log, "nothing changed", "larger --scale")
	contains(t, r.Warnings[0], "nothing changed")
	approx.All(t, "the scale", r.Scale, []float64{0.015, 0.01}, 1e-17)
	_, log = estimated(t, file, "--func", "Steps", "--at", "1.052,1")
	contains(t, log, "few runs saw any change with a", "cannot be trusted")

	for want, args := range map[string][]string{
		"--scale is -1 for b": {"--scale", "1,-1"}, "one number or 2": {"--scale", "1,2,3"}, "at least 15": {"--runs", "5"}, `"c" is not one of`: {"--scale", "c=1"},
		"not both": {"--runs", "99", "--time", "1s"}, "positive": {"--time", "0"}, "--method": {"--method", "guess"}, "whole number": {"--runs", "-1"}, "no number for b": {"--at", "1,2,3", "--at", "a=1"},
	} {
		_, log := command(t, exitUsage, append([]string{"estimate", file, "--func", "Steps", "--at", "1,1", "--method", "differences"}, args...)...)
		contains(t, log, want)
	}
}

func TestRounded(t *testing.T) {
	for want, c := range map[string][2]float64{
		"12.402 ± 0.024": {12.40213, 0.02371}, "3900 ± 4800": {3901.16, 4811}, "0.00 ± 0.50": {-0.001, 0.5}, "7 ± 2.9e-14": {7 + 1e-14, 2.9e-14}, "1.2346e+12 ± 2e+09": {1.23456e12, 2e9},
	} {
		if mean, stdErr := rounded(c[0], c[1]); mean+" ± "+stdErr != want {
			t.Errorf("%v gave %s ± %s, want %s", c, mean, stdErr, want)
		}
	}
}

const announcing = `package p

import "fmt"

var calls int

func F(a float64) float64 {
	if calls++; calls == 10000 {
		fmt.Println("well under way")
	}
	return a * a
}
`

func TestAnInterruptPrintsTheEstimateSoFar(t *testing.T) {
	t.Parallel()
	ctx, cancel := context.WithCancel(t.Context())
	var out strings.Builder
	if status := run(ctx, []string{"estimate", lone(t, announcing), "--at", "3", "--time", "1h", "--json", "--method", "differences"}, &out, canceller{cancel}); status != exitInterrupted {
		t.Errorf("status %d", status)
	}
	covers(t, decoded[recordJSON](t, out.String()), 6)
}
