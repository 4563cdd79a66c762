package optim

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
)

// halt ends a search short of a minimum, without an error to the caller.
type halt struct {
	stop   Stop
	reason string
}

func (h halt) Error() string { return string(h.stop) }

var errBudget = halt{stop: Budget}

// search is the state of one minimisation. Its Result holds the best point.
type search struct {
	Settings
	Result
	scale
	ctx    context.Context
	model  *smooth.Evaluator[float64] // nil for a program
	crisp  evaluator
	random *rand.Rand
	// lo and hi are Min and Max, moved in to where the last check saw the model fail.
	lo, hi []float64
	// origin is the start.
	origin point
	// crowded counts the evaluations that had too many paths.
	crowded int
	// failure is the error of the latest evaluation that failed.
	failure error
	// blind is the error of the smoothing, as long as it has never seen a second path.
	blind   error
	sighted bool
}

// evaluator is what a descent and a check need of a model.
type evaluator interface {
	Options() smooth.Options
	Value(ctx context.Context, x []float64) (smooth.Result, error)
	Gradient(ctx context.Context, dst, x []float64) (smooth.Result, error)
}

// point is a place with the model's value and gradient at one sharpness. Where the
// model fails, the value is +Inf.
type point struct {
	x, gradient  []float64
	value, crisp float64
}

func (p point) valid() bool { return !math.IsInf(p.value, 1) }

// at returns the model at the given sharpness, sampled if samples is not 0.
func (s *search) at(sharpness float64, samples int) (*smooth.Evaluator[float64], error) {
	o := s.Options
	o.Sharpness, o.Samples, o.MaxPaths = sharpness, samples, cmp.Or(o.MaxPaths, 4096)
	if samples > 0 { // otherwise the seed selects the model's one scenario, which must stay
		o.Seed = o.Seed*1e9 + uint64(s.Evaluations)
	}
	return s.model.WithOptions(o)
}

func (s *search) spend() error {
	if s.Evaluations >= s.MaxEvaluations {
		return errBudget
	}
	s.Evaluations++
	return nil
}

// excuse notes a failure that another point may avoid, and returns any other.
func (s *search) excuse(err error) error {
	if !local(err) {
		return err
	}
	if s.failure = err; errors.Is(err, smooth.ErrTooManyPaths) {
		s.crowded++
	}
	return nil
}

// value returns the value of e at x, or +Inf if there is none.
func (s *search) value(e evaluator, x []float64) (float64, error) {
	if err := s.spend(); err != nil || !finite(x...) {
		return math.Inf(1), err
	}
	r, err := e.Value(s.ctx, x)
	if err != nil {
		return math.Inf(1), s.excuse(err)
	}
	return s.signed(r.Value), nil
}

// evaluate returns the point of e at x. Where only the gradient fails, as that of a
// root does at 0, it takes the gradient from just beside x.
func (s *search) evaluate(e evaluator, x []float64) (point, error) {
	p := point{x: x, value: math.Inf(1), crisp: math.NaN()}
	if err := s.spend(); err != nil || !finite(x...) {
		return p, err
	}
	r, err := e.Gradient(s.ctx, nil, x)
	if errors.Is(err, smooth.ErrNotFinite) {
		r, err = s.beside(e, x)
	}
	crisp := math.IsInf(e.Options().Sharpness, 1)
	if err != nil {
		if !crisp && !s.sighted {
			s.blind = err
		}
		return p, s.excuse(err)
	}
	floats.Scale(s.signed(1), r.Gradient)
	if p.value, p.gradient = s.signed(r.Value), r.Gradient; crisp {
		p.crisp = p.value
	} else if r.Paths > 1 {
		s.sighted, s.blind = true, nil
	}
	return p, nil
}

// beside returns the value at x, with the gradient a few roundings away in the box.
func (s *search) beside(e evaluator, x []float64) (r smooth.Result, err error) {
	for _, side := range []float64{1, -1} {
		y := slices.Clone(x)
		for i, v := range x {
			step := side * 1e-14 * (1 + s.random.Float64()) * max(math.Abs(v), min(s.units[i], 1))
			if v+step < s.lo[i] || v+step > s.hi[i] {
				step = -step
			}
			y[i] += step
		}
		if err := s.spend(); err != nil {
			return r, err
		}
		if r, err = e.Gradient(s.ctx, nil, s.clamp(y)); !local(err) {
			break
		}
	}
	if err == nil {
		err = s.spend()
	}
	if err != nil {
		return r, err
	}
	at, err := e.Value(s.ctx, x)
	r.Value = at.Value
	return r, err
}

// judge sets the crisp value of p, and keeps p if it is the best.
func (s *search) judge(p *point) (err error) {
	if math.IsNaN(p.crisp) {
		if p.crisp, err = s.value(s.crisp, p.x); err != nil {
			return err
		}
	}
	if !(p.crisp < s.Value) {
		return nil
	}
	s.X, s.Value = slices.Clone(p.x), p.crisp
	const huge = 1e305
	if s.Value < -huge && s.Value < 2*s.origin.crisp {
		return halt{Unbounded, s.trend() + " until it is about to overflow"}
	}
	for i, v := range s.X {
		if (v > huge && s.Max[i] > v || v < -huge && s.Min[i] < v) && math.Abs(v) > 2*math.Abs(s.origin.x[i]) {
			return halt{Unbounded, fmt.Sprintf("%s until x[%d] is about to overflow", s.trend(), i)}
		}
	}
	return nil
}

// moveTo judges p and adds it to the history.
func (s *search) moveTo(p *point, sharpness float64) error {
	err := s.judge(p)
	if h, _ := errors.AsType[halt](err); err != nil && h.stop != Unbounded {
		return err
	}
	step := Step{X: slices.Clone(p.x), Value: s.signed(p.crisp), Best: s.signed(s.Value), Sharpness: sharpness, Evaluations: s.Evaluations, Method: Smoothing}
	if s.History = append(s.History, step); s.Progress != nil {
		s.Progress(step)
	}
	return err
}

func (s *search) clamp(x []float64) []float64 {
	for i := range x {
		x[i] = min(max(x[i], s.lo[i], -math.MaxFloat64), s.hi[i], math.MaxFloat64)
	}
	return x
}

// begin evaluates the start, and takes the scale from it.
func (s *search) begin(x []float64) (err error) {
	s.lo, s.hi, s.random = slices.Clone(s.Min), slices.Clone(s.Max), rand.New(rand.NewPCG(2, 2))
	s.origin.x = s.clamp(x)
	if s.origin.crisp, err = s.value(s.crisp, x); !finite(s.origin.crisp) {
		return fmt.Errorf("at the start: %w", cmp.Or(err, s.failure))
	}
	s.X, s.Value = slices.Clone(x), s.origin.crisp
	s.floor = min(cmp.Or(s.sizeOf(x), 1), 1)
	s.rescale(false)
	return nil
}

func (s *search) run(x []float64) (err error) {
	if s.crisp, err = s.at(math.Inf(1), 0); err != nil {
		return err
	}
	if err := s.begin(x); err != nil {
		return err
	}
	h := s.Options.Sharpness
	if h == 0 {
		if h, err = s.firstSharpness(); err != nil {
			return err
		}
	}
	if err := s.moveTo(&s.origin, h); err != nil {
		return err
	}
	if s.Options.Samples > 0 {
		return s.sampled(h)
	}
	return s.exact(h)
}

// moved reports whether the search has found a point below the start.
func (s *search) moved() bool { return s.Value < s.origin.crisp }
