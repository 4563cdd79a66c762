package main

import (
	"math"
	"path/filepath"
	"strings"
	"testing"

	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/testmod"
)

const flipped = `package p

import (
	"context"
	"errors"
	"math"
	old "math/rand"
	"math/rand/v2"
)

func chance(hit bool) float64 {
	if hit {
		return 1
	}
	return 0
}

type Shop struct {
	Price, Cut float64
	Days       int
	rng        *rand.Rand
}

func (s *Shop) Takings(ctx context.Context, luck *old.Rand, crowds ...int) (sum float64, err error) {
	if s.Price < 0 {
		return 0, errors.New("a negative price")
	}
	for day := range s.Days {
		sum += float64(crowds[day]) * s.Price * chance(s.rng.NormFloat64() > s.Price) * chance(luck.Float64() < s.Cut)
	}
	return sum, nil
}

func Global(x []float64) float64 {
	return chance(old.Float64() < x[0]) + chance(rand.NormFloat64()+x[1] > 0)
}

func Twice(x float64) float64 { return chance(x > 0) * chance(2*x > 0) }

func Parts(x float64) float64 {
	y := x / math.Sqrt(2*math.Pi)
	if x > 0 { // 	three fifths ` + "\x1b" + `[2J
		y += 3
	}
	return y + chance(x > 1e-3)
}
`

func byBoundaries(t *testing.T, file, args string) recordJSON {
	t.Helper()
	r, log := estimated(t, append([]string{file, "--method", "boundaries", "--func"}, strings.Fields(args)...)...)
	if r.Method != estimate.Boundaries {
		t.Errorf("the method is %s: %s", r.Method, log)
	}
	return r
}

func TestBoundariesTakeAStructWithDataAndGenerators(t *testing.T) {
	t.Parallel()
	normal := distuv.UnitNormal
	r := byBoundaries(t, lone(t, flipped), "Shop.Takings --at 0.25,0.5 --data Days=2 --data crowds=1,3,100")
	covers(t, r, 4*0.5*(normal.Survival(0.25)-0.25*normal.Prob(0.25)), 4*0.25*normal.Survival(0.25))
}

func TestBoundariesFlipATestThatIsMadeTwiceAsOne(t *testing.T) {
	t.Parallel()
	file := lone(t, flipped)
	covers(t, byBoundaries(t, file, "Twice --at 0 --scale 0.1"), 10*distuv.UnitNormal.Prob(0))

	// The translation that was kept does not outlive an edit.
	testmod.Write(t, filepath.Dir(file), map[string]string{"model.go": strings.Replace(flipped, "return 1", "return 2", 1)})
	covers(t, byBoundaries(t, file, "Twice --at 0 --scale 0.1"), 40*distuv.UnitNormal.Prob(0))
}

func TestBoundariesRepeatWithAnyWorkersEvenTheGlobalGenerators(t *testing.T) {
	t.Parallel()
	file := lone(t, flipped)
	result := func(workers string) string {
		out, _ := command(t, 0, "estimate", file, "--func", "Global", "--at", "0.5,1", "--scale", "0.05,1", "--method", "boundaries", "--json", "--runs", "1e5", "--seed", "5", "--workers", workers)
		return out
	}
	first := result("1")
	if again := result("3"); again != first {
		t.Errorf("%s and then\n%s", first, again)
	}
	contains(t, first, `"method":"boundaries"`)
	covers(t, decoded[recordJSON](t, first), 1, distuv.Normal{Sigma: math.Sqrt2}.Prob(1))
}

func TestVerboseSharesTheSlopeAmongTheLines(t *testing.T) {
	t.Parallel()
	r, _ := estimated(t, lone(t, flipped), "--func", "Parts", "--at", "0", "--scale", "1", "-v")
	want := map[int]float64{0: 0.2, 42: 0.6, 45: 0.2}
	for _, l := range r.Lines {
		if math.Abs(l.Share-want[l.Line]) > 4*l.StdErr+0.01 || l.StdErr > 0.05 {
			t.Errorf("%+v, want %v", l, want[l.Line])
		}
	}
	if len(r.Lines) != len(want) || r.Method != estimate.Differences {
		t.Errorf("%+v", r)
	}
}

func TestTheListOfLinesIsShortAndPrintable(t *testing.T) {
	file := lone(t, flipped)
	lines := []estimate.Line{{File: file, Line: 42, Share: 0.9, StdErr: 0.0123}, {File: file, Line: 29, Share: -0.25, StdErr: 0.01}}
	for k := range 10 {
		lines = append(lines, estimate.Line{File: "gone.go", Line: k + 1, Share: 0.035})
	}
	var out strings.Builder
	if err := listLines(&out, append(lines, estimate.Line{Share: -1e-9})); err != nil {
		t.Fatal(err)
	}
	contains(t, out.String(), "\n90.0%   ± 1.2%  model.go:42  if x > 0 { // three fifths [2J\n", "\n-25.0%  ± 1.0%  model.go:29  sum += ", "…\n", "gone.go:8\n",
		"\n0.0%    ± 0.0%  the ordinary derivative", "\n7.0%            the rest, from 2 more\n")
}
