package proptest

import (
	"context"
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/trace"
)

// Subject is the model under test, as a [Property] sees it.
type Subject struct {
	// Smoothed evaluates the model with the options of the check, and Crisp
	// evaluates it at infinite sharpness. In a cell of a [Grid] both compute in the
	// cell's precision, though they take float64s, and they do not round their inputs.
	Smoothed, Crisp *smooth.Evaluator[float64]
	Box             Box

	survey survey
	// These are set in a cell of a Grid. wide is the same cell in float64, or nil if this is it.
	precision *precision
	nester    nester
	nested    func([]Nested) Nested
	wide      *Subject
}

// Value returns the smoothed value at x. If the model fails there the error is
// ErrSkip, since the built-in properties report that. Below float64 it rounds x, and
// the error matches ErrSkip too where the precision is too low to judge the value.
func (s *Subject) Value(x []float64) (float64, error) {
	if s.wide != nil {
		x = each(x, s.precision.nearest)
		if err := s.follows(x, 0); errors.Is(err, ErrSkip) {
			return 0, err
		}
	}
	return valueOf(s.Smoothed, x)
}

// Epsilon returns the ε of the precision that the model computes in.
func (s *Subject) Epsilon() float64 {
	if s.wide != nil {
		return s.precision.Epsilon
	}
	return roundoff
}

func valueOf(e *smooth.Evaluator[float64], x []float64) (float64, error) {
	r, err := e.Value(context.Background(), x)
	if err != nil {
		return 0, ErrSkip
	}
	return r.Value, nil
}

// chance returns random numbers that depend on x alone, so that a property gives
// one verdict for one point.
func chance(x []float64) *rand.Rand {
	var seed uint64
	for _, v := range x {
		seed = walk.Mix(seed + math.Float64bits(v))
	}
	return rand.New(rand.NewPCG(seed, 0))
}

// axes returns at most n inputs that can move.
func (s *Subject) axes(x []float64, n int) (axes []int) {
	for _, i := range chance(x).Perm(len(x)) {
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
	if r.IntN(2) == 0 {
		return a
	}
	way := firstPath(s.Smoothed, a)
	for range 8 {
		b := s.Box.varied(r)
		if sameWay(way, firstPath(s.Smoothed, b)) {
			continue
		}
		lo, hi := a, b
		for range 128 { // enough for a box 1e20 times as wide as its boundary is far from 0
			mid := between(lo, hi, 0.5)
			if slices.Equal(mid, lo) || slices.Equal(mid, hi) {
				break
			}
			if sameWay(way, firstPath(s.Smoothed, mid)) {
				lo = mid
			} else {
				hi = mid
			}
		}
		t := math.Pow(10, -12*r.Float64())
		return [][]float64{lo, hi, between(lo, a, t), between(hi, b, t)}[r.IntN(4)]
	}
	return a
}
