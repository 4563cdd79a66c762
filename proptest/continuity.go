package proptest

import (
	"context"
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/diff/fd"

	"github.com/smoothad/smooth"
)

// matchesDifference compares slope with differences of f at x. No one step suits
// every scale, so it is enough that some step from widest down agrees. f returns
// NaN where it is not defined.
func matchesDifference(what string, slope float64, f func(float64) float64, x, widest, tol float64) error {
	best := math.NaN()
	for step := widest; step > 1e-10*widest; step /= 10 {
		for _, formula := range []fd.Formula{fd.Central, fd.Forward, fd.Backward} {
			d := fd.Derivative(f, x, &fd.Settings{Formula: formula, Step: (x + step) - x})
			if math.Abs(d-slope) <= tol {
				return nil
			}
			if math.IsNaN(best) || math.Abs(d-slope) < math.Abs(best-slope) {
				best = d
			}
		}
	}
	if math.IsNaN(best) {
		return ErrSkip
	}
	return fmt.Errorf("%s is %v, but the nearest finite difference is %v", what, slope, best)
}

func gradientMatches(s *Subject, x []float64) error {
	r, err := s.Smoothed.Gradient(context.Background(), nil, x)
	if errors.Is(err, smooth.ErrNotFinite) || errors.Is(err, smooth.ErrInput) {
		return err
	} else if err != nil {
		return ErrSkip
	}
	for _, i := range s.axes(x, 8) {
		along := func(v float64) float64 {
			y, err := s.Value(s.Box.moved(x, i, v))
			if err != nil || v != s.Box.clamp(i, v) {
				return math.NaN()
			}
			return y
		}
		g, width := r.Gradient[i], s.Box.width(i)
		tol := 1e-4*math.Abs(g) + s.tolerance(1e-6, r.Value, 0)/width
		if err := matchesDifference(fmt.Sprintf("the derivative in x[%d]", i), g, along, x[i], 1e-3*width, tol); err != nil {
			return err
		}
	}
	return nil
}

// station is the model at one place on a line.
type station struct {
	at, value, slope float64
	paths            int
}

// unexplained is how much of the change from a to b the slopes leave over.
func unexplained(a, b station) float64 {
	return math.Abs(b.value - a.value - (b.at-a.at)*(a.slope+b.slope)/2)
}

// nothingJumps bisects from x to the sides of the box, once towards a change in
// the number of paths, and once towards a change that the gradient cannot explain.
func nothingJumps(s *Subject, x []float64) error {
	for _, i := range s.axes(x, 2) {
		for _, end := range []float64{s.Box.Min[i], s.Box.Max[i]} {
			for _, byPaths := range []bool{true, false} {
				if err := s.bisect(x, i, end, byPaths); err != nil {
					return err
				}
			}
		}
	}
	return nil
}

func (s *Subject) bisect(x []float64, i int, end float64, byPaths bool) error {
	failed := false
	visit := func(at float64) station {
		r, err := s.Smoothed.Gradient(context.Background(), nil, s.Box.moved(x, i, at))
		if failed = failed || err != nil; failed {
			return station{}
		}
		return station{at, r.Value, r.Gradient[i], r.Paths}
	}
	a, b := visit(x[i]), visit(end)
	for range 80 {
		if failed {
			return ErrSkip
		}
		if byPaths && a.paths == b.paths || unexplained(a, b) <= s.tolerance(1e-7, a.value, b.value) {
			return nil
		}
		mid := visit((a.at + b.at) / 2)
		if byPaths && mid.paths != a.paths || !byPaths && unexplained(a, mid) > unexplained(mid, b) {
			b = mid
		} else {
			a = mid
		}
	}
	return fmt.Errorf("as x[%d] passes %v the value jumps from %v (%d paths) to %v (%d paths); look for a crisp comparison or rounding, a pruned side with huge values, or too large an Epsilon",
		i, a.at, a.value, a.paths, b.value, b.paths)
}
