package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/trace"
)

// Model checks a generic model over a box, in float64, and then the extra
// properties. Half of the points lie on or near the model's own boundaries.
func Model(f func([]smooth.Number[float64]) smooth.Number[float64], box Box, c Config, extra ...Property) Report {
	e, err := smooth.New(f, c.Options)
	if err != nil {
		s, _ := newSearcher(c, box, err)
		return s.Report
	}
	return Evaluator(e, box, c, extra...)
}

// Evaluator is [Model] for the model of e, such as one that smooth gen wrote.
// It uses the options of e, without Samples and Workers.
func Evaluator(e *smooth.Evaluator[float64], box Box, c Config, extra ...Property) Report {
	subject, err := newSubject(e, box)
	s, ok := newSearcher(c, box, err)
	if !ok {
		return s.Report
	}
	subject.measure()
	s.draw = subject.draw
	for _, p := range slices.Concat([]Property{
		{"every path is finite", finitePaths},
		{"replays agree", replaysAgree},
		{"weights sum to 1", weightsSumToOne},
		{"the value lies between the paths' values", valueBetweenPaths},
		{"high sharpness gives the crisp program", tendsToCrisp},
		{"the gradient matches finite differences", gradientMatches},
		{"nothing jumps", nothingJumps},
	}, extra) {
		s.holds(p.Name, func(x []float64) error { return p.Check(subject, x) })
	}
	return s.Report
}

func newSubject(e *smooth.Evaluator[float64], box Box) (*Subject, error) {
	if e == nil {
		return nil, fmt.Errorf("%w: the Evaluator is nil", smooth.ErrInput)
	}
	o := e.Options()
	o.Samples, o.Workers = 0, 0
	o.Kernel = cmp.Or[kernel.Kernel](o.Kernel, kernel.Logistic{})
	o.Sharpness = cmp.Or(o.Sharpness, 1)
	smoothed, err1 := e.WithOptions(o)
	o.Sharpness = math.Inf(1)
	crisp, err2 := e.WithOptions(o)
	return &Subject{Smoothed: smoothed, Crisp: crisp, Box: box}, cmp.Or(err1, err2)
}

func unrepeatable(err error) bool {
	return errors.Is(err, smooth.ErrReplay) || errors.Is(err, smooth.ErrStaleNumber)
}

func finitePaths(s *Subject, x []float64) error {
	_, err := s.Smoothed.Value(context.Background(), x)
	if unrepeatable(err) {
		return ErrSkip
	}
	return err
}

func replaysAgree(s *Subject, x []float64) error {
	first, err1 := s.Smoothed.Value(context.Background(), x)
	second, err2 := s.Smoothed.Value(context.Background(), x)
	switch err := errors.Join(err1, err2); {
	case unrepeatable(err):
		return cmp.Or(err1, err2)
	case err != nil:
		return ErrSkip
	}
	return within("the value of a second call", second.Value, first.Value, 0)
}

// eachPath is ErrSkip where the model fails.
func (s *Subject) eachPath(x []float64, visit func(smooth.Path)) error {
	// Value refuses a huge tree far sooner than a listing does.
	if _, err := s.Value(x); err != nil {
		return err
	}
	if _, err := s.Smoothed.Paths(context.Background(), x, func(p smooth.Path) bool { visit(p); return true }); err != nil {
		return ErrSkip
	}
	return nil
}

func weightsSumToOne(s *Subject, x []float64) error {
	total := 0.0
	if err := s.eachPath(x, func(p smooth.Path) { total += p.Weight }); err != nil {
		return err
	}
	// The walk reads only the kernel's lower tail, so ask for both sides here.
	o := s.Smoothed.Options()
	for _, d := range firstPath(s.Smoothed, x) {
		if z := o.Sharpness * d.Distance; z-z == 0 {
			what := fmt.Sprintf("the sum of the kernel's weights at %s:%d", d.File, d.Line)
			if err := within(what, o.Kernel.CDF(z)+o.Kernel.CDF(-z), 1, 1e-9); err != nil {
				return err
			}
		}
	}
	return within("the sum of the paths' weights", total, 1, 1e-9)
}

func valueBetweenPaths(s *Subject, x []float64) error {
	lo, hi := math.Inf(1), math.Inf(-1)
	listed := s.eachPath(x, func(p smooth.Path) { lo, hi = min(lo, p.Values[0]), max(hi, p.Values[0]) })
	v, err := s.Value(x)
	if listed != nil || err != nil {
		return ErrSkip
	}
	if tol := s.tolerance(1e-12, lo, hi); v < lo-tol || v > hi+tol {
		return fmt.Errorf("the value %v is outside the paths' values, which run from %v to %v", v, lo, hi)
	}
	return nil
}

func tendsToCrisp(s *Subject, x []float64) error {
	err := s.crispAt(x, 1)
	if err == nil || errors.Is(err, ErrSkip) {
		return err
	}
	// A probability read as a number makes no decision, so x may lie on a
	// boundary unseen, or a steep model may need more. Step off and sharpen.
	for i := range x {
		x[i] += (s.Box.Min[i] + s.Box.width(i)/math.Phi - x[i]) * 1e-6 * math.Sqrt(float64(i+2))
	}
	return s.crispAt(x, 1e12)
}

// crispAt smooths so sharply that the nearest boundary weighs about 1e-10.
func (s *Subject) crispAt(x []float64, boost float64) error {
	nearest := 1.0
	for _, d := range firstPath(s.Crisp, x) {
		nearest = min(nearest, math.Abs(d.Distance))
	}
	o, z := s.Smoothed.Options(), 1.0
	for z < 1e18 && o.Kernel.CDF(-z) > 1e-10 {
		z *= 1.5
	}
	if o.Sharpness = boost * z / nearest; !(o.Sharpness < 1e200) {
		return ErrSkip
	}
	sharp, err1 := s.Smoothed.WithOptions(o)
	o.Kernel = kernel.Logistic{}
	known, err2 := s.Smoothed.WithOptions(o)
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	// A tie inside a clause shows only as a weight that stays large.
	if slices.ContainsFunc(firstPath(known, x), func(d trace.Decision) bool { return min(d.True, d.False) > 0.01 }) {
		return ErrSkip
	}
	got, err1 := valueOf(sharp, x)
	want, err2 := valueOf(s.Crisp, x)
	return cmp.Or(err1, err2, within(fmt.Sprintf("the value at sharpness %.3g", o.Sharpness), got, want, s.tolerance(1e-6, got, want)))
}
