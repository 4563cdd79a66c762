package proptest

import (
	"context"
	"math"
	"math/rand"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/trace"
)

// Subject is the model under test, as a [Property] sees it.
type Subject struct {
	// Smoothed evaluates the model with the options of the check, and Crisp
	// evaluates it at infinite sharpness.
	Smoothed, Crisp *smooth.Evaluator[float64]
	Box             Box

	size float64 // of a typical value, for tolerances
}

// Value returns the smoothed value at x. If the model fails there the error is
// ErrSkip, since the built-in properties report that.
func (s *Subject) Value(x []float64) (float64, error) { return valueOf(s.Smoothed, x) }

func valueOf(e *smooth.Evaluator[float64], x []float64) (float64, error) {
	r, err := e.Value(context.Background(), x)
	if err != nil {
		return 0, ErrSkip
	}
	return r.Value, nil
}

// tolerance is relative to the values given, or to a typical one if that is larger.
func (s *Subject) tolerance(relative, a, b float64) float64 {
	return relative * max(math.Abs(a), math.Abs(b), s.size)
}

func (s *Subject) measure() {
	r := rand.New(rand.NewSource(1))
	var sizes []float64
	for range 9 {
		x := s.Box.uniform(r)
		smoothed, _ := s.Value(x)
		crisp, _ := valueOf(s.Crisp, x)
		sizes = append(sizes, max(math.Abs(smoothed), math.Abs(crisp)))
	}
	slices.Sort(sizes)
	s.size = max(sizes[4], 1e-3*sizes[8])
}

// axes returns at most n inputs that can move. Which ones depends on x alone.
func (s *Subject) axes(x []float64, n int) (axes []int) {
	var seed int64
	for _, v := range x {
		seed = seed*31 + int64(math.Float64bits(v)>>8)
	}
	for _, i := range rand.New(rand.NewSource(seed)).Perm(len(x)) {
		if s.Box.width(i) > 0 && len(axes) < n {
			axes = append(axes, i)
		}
	}
	return axes
}

// firstPath returns the decisions of the original program at x.
func firstPath(e *smooth.Evaluator[float64], x []float64) (decisions []trace.Decision) {
	// A model that fails has no decisions to go by.
	_, _ = e.Paths(context.Background(), x, func(p smooth.Path) bool {
		decisions = p.Decisions
		return false
	})
	return decisions
}

func sameWay(a, b []trace.Decision) bool {
	return slices.EqualFunc(a, b, func(a, b trace.Decision) bool { return a.Line == b.Line && a.Crisp == b.Crisp })
}

// draw gives points anywhere, and as often on or near the model's boundaries,
// which it finds by bisecting between two points that take different paths.
func (s *Subject) draw(r *rand.Rand) []float64 {
	a := s.Box.varied(r)
	if r.Intn(2) == 0 {
		return a
	}
	way := firstPath(s.Smoothed, a)
	for range 8 {
		b := s.Box.varied(r)
		if sameWay(way, firstPath(s.Smoothed, b)) {
			continue
		}
		lo, hi := a, b
		for range 60 {
			if mid := between(lo, hi, 0.5); sameWay(way, firstPath(s.Smoothed, mid)) {
				lo = mid
			} else {
				hi = mid
			}
		}
		t := math.Pow(10, -12*r.Float64())
		return [][]float64{lo, hi, between(lo, a, t), between(hi, b, t)}[r.Intn(4)]
	}
	return a
}
