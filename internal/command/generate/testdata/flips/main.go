// This program checks the forms for boundaries, and prints what is wrong. Its lists are written by the test.
package main

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/flips/oracle"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

var (
	point  = []float64{0.62, 0.31, 0.77, 0.45, 0.18, 0.93}
	source = *rand.NewPCG(5, 6)
)

type subject string

func (s subject) errorf(format string, args ...any) { fmt.Printf(string(s)+": "+format+"\n", args...) }

func (s subject) tied() bool { return strings.HasPrefix(string(s), "Tied") }

func near(got, want, tolerance float64) bool {
	return got == want || math.Abs(got-want) <= tolerance*(1+math.Abs(want)) || math.IsNaN(got) && math.IsNaN(want)
}

func run(f estimate.Func, x []float64) float64 { return f(slices.Clone(x), rand.New(new(source))) }

// try holds a taped run to the original and its differences.
func (s subject) try(p estimate.Program) boundary.Trial {
	trial := boundary.Try(boundary.Translation(p.Translation), point, source, false, s.tied())
	if want := run(p.Func, point); !near(trial.Value, want, 1e-13) {
		s.errorf("the value is %v, want %v", trial.Value, want)
	}
	for i, got := range trial.Slopes {
		const h = 1e-7
		up, down := slices.Clone(point), slices.Clone(point)
		up[i], down[i] = up[i]+h, down[i]-h
		if want := (run(p.Func, up) - run(p.Func, down)) / (2 * h); !near(got, want, 1e-6*(1+math.Abs(trial.Value))) {
			s.errorf("slope %d is %v, want %v", i, got, want)
		}
	}
	return trial
}

// checkFlips holds each flip to a run of the oracle in which that comparison is reversed by hand.
func (s subject) checkFlips(p estimate.Program, byHand estimate.Func) {
	trial := s.try(p)
	oracle.Tied = s.tied()
	oracle.Flip(-1)
	run(byHand, point)
	distances, steps := oracle.Distances, 0
	if len(trial.Flips) != len(distances) {
		s.errorf("it has %d flips, want %d", len(trial.Flips), len(distances))
		return
	}
	for k, got := range trial.Flips {
		if steps += got.Steps; got.Distance != distances[k] && !near(got.Distance, distances[k], 1e-13) || got.Confined != strings.HasPrefix(string(s), "Confined") {
			s.errorf("flip %d is %+v, want the distance %v", k, got, distances[k])
		}
		if s == "Guarded" && k > 0 {
			if got.Valid {
				s.errorf("flip %d is valid", k)
			}
		} else if s != "Guarded" {
			oracle.Flip(k)
			if want := run(byHand, point); !got.Valid || !near(trial.Value+got.Change, want, 1e-11) {
				s.errorf("flip %d is %+v, want the change %v", k, got, want-trial.Value)
			}
		}
	}
	// Without an early stop a flip takes half a run on average.
	if share := float64(steps) / float64(len(distances)*trial.Steps); strings.HasPrefix(string(s), "Merged") && share > 0.4 {
		s.errorf("a flip takes %.2f of a run", share)
	}
}

func (s subject) checkSites(p estimate.Program, want string) {
	translation := boundary.Translation(p.Translation)
	ok, why := translation.Exists()
	if word, refused := strings.CutPrefix(want, "refused: "); refused || !ok {
		if !refused || !strings.Contains(why, word) {
			s.errorf("its refusal is %q, want %s", why, want)
		}
		return
	}
	s.try(p)
	names := map[boundary.Kind]string{boundary.Comparison: "Comparison", boundary.Kink: "Kink", boundary.Rounding: "Rounding",
		boundary.Uniform: "Uniform", boundary.Normal: "Normal", boundary.Exponential: "Exponential"}
	var kinds []string
	for _, site := range translation.Sites() {
		if kinds = append(kinds, names[site.Kind]); site.File != "sites.go" {
			s.errorf("a site is in %s", site.File)
		}
	}
	if slices.Sort(kinds); !slices.Equal(kinds, slices.Sorted(strings.FieldsSeq(strings.TrimPrefix(want, "sites:")))) {
		s.errorf("it has %v, want %s", kinds, want)
	}
}

// compare holds code that resumes to code that replays, which another printer writes from the syntax tree.
func (s subject) compare(resumed, replayed estimate.Program, x []float64) {
	a, b := boundary.Translation(resumed.Translation), boundary.Translation(replayed.Translation)
	for _, translation := range []boundary.Translation{a, b} {
		if ok, _ := translation.Exists(); !ok {
			return
		}
	}
	for _, more := range []bool{false, true} {
		got, want := boundary.Try(a, x, source, more, more), boundary.Try(b, x, source, more, more)
		if y := run(resumed.Func, x); !near(got.Value, y, 1e-9) || !slices.EqualFunc(got.Slopes, want.Slopes, func(a, b float64) bool { return near(a, b, 1e-8) || math.IsNaN(b) }) {
			s.errorf("got %v with the slopes %v, want %v and %v", got.Value, got.Slopes, y, want.Slopes)
		}
		if !slices.EqualFunc(got.Flips, want.Flips, func(a, b boundary.Flipped) bool {
			return near(math.Abs(a.Distance), math.Abs(b.Distance), 1e-9) && a.Valid == b.Valid && near(got.Value+a.Change, want.Value+b.Change, 1e-8)
		}) {
			s.errorf("the flips are\n%v, want\n%v", got.Flips, want.Flips)
		}
	}
}
