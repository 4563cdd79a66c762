package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/internal/property"
	"github.com/smoothad/smooth/kernel"
)

// Model checks a generic model over a box, in float64, and then the extra
// properties. Half of the points lie on or near the model's own boundaries.
// A [Grid] does so in other precisions too.
func Model(f func([]smooth.Number[float64]) smooth.Number[float64], box Box, c Config, extra ...Property) Report {
	e, err := smooth.New(f, c.Options)
	if err != nil {
		return refused(c, box, err)
	}
	return Evaluator(e, box, c, extra...)
}

// Evaluator is [Model] for the model of e, such as one that smooth gen wrote.
// It uses the options of e, without Samples and Workers.
func Evaluator(e *smooth.Evaluator[float64], box Box, c Config, extra ...Property) Report {
	return run(c, box, func(s *searcher) error {
		if err := checkable(e); err != nil {
			return err
		}
		subject, err := newSubject(e, e.Options(), box)
		if err != nil {
			return err
		}
		return subject.check(s, c.Skip, extra)
	})
}

// A checker is the Check of a Property.
type checker = func(s *Subject, x []float64) error

// builtIn is a property that every model should have.
type builtIn struct {
	// short is its name in Config.Skip, and among property.Names.
	short, name string
	check       checker
}

const nestings = "nestings"

var builtIns = []builtIn{
	{"finite", "every path is finite", inBoth(finitePaths, func(s *Subject, x []float64) error { return s.excuse(finitePaths(s, x)) })},
	{"replays", "replays agree", atRounded(replaysAgree)},
	{"weights", "weights sum to 1", atRounded(weightsSumToOne)},
	{"between", "the value lies between the paths' values", atRounded(valueBetweenPaths)},
	{"crisp", "high sharpness gives the crisp program", atRounded(tendsToCrisp)},
	{"gradient", "the gradient matches finite differences", inBoth(gradientMatches, followsFloat64(1))},
	{"jumps", "nothing jumps", inBoth(nothingJumps, followsFloat64(0))},
	{"hessian", "the Hessian matches the gradient's differences", inBoth(hessianMatches, followsFloat64(2))},
	{nestings, "the nestings agree with the front door", atRounded(nestingsAgree)},
}

// check tries the built-in properties that skip does not name, and then the extra ones.
func (s *Subject) check(search *searcher, skip string, extra []Property) error {
	off := strings.FieldsFunc(skip, func(r rune) bool { return r == ',' || r == ' ' })
	for _, name := range off {
		if !slices.Contains(property.Names, name) {
			return fmt.Errorf("%w: Skip has %q; the names are %s", smooth.ErrInput, name, strings.Join(property.Names, ", "))
		}
	}
	wide := cmp.Or(s.wide, s)
	wide.measure()
	s.survey, search.draw, search.points = wide.survey, wide.draw, nil
	holds := func(name string, check checker) {
		search.holds(name, func(x []float64) error { return check(s, x) })
	}
	for _, p := range builtIns {
		switch {
		case p.short == nestings && s.nested == nil:
		case slices.Contains(off, p.short):
			search.Outcomes = append(search.Outcomes, Outcome{Name: p.name, Cell: search.cell, Reason: "switched off"})
		default:
			holds(p.name, p.check)
		}
	}
	for _, p := range extra {
		holds(p.Name, func(s *Subject, x []float64) error {
			if p.Check == nil {
				return fmt.Errorf("%w: the Property has no Check", smooth.ErrInput)
			}
			return atRounded(p.Check)(s, x)
		})
	}
	return nil
}

func checkable(e *smooth.Evaluator[float64]) error {
	if e == nil {
		return fmt.Errorf("%w: the Evaluator is nil", smooth.ErrInput)
	}
	if (*fused.Evaluator)(e).Vector() {
		return fmt.Errorf("%w: the model returns a slice; check one result at a time", smooth.ErrInput)
	}
	return nil
}

// newSubject returns the model of e under the options o.
func newSubject(e *smooth.Evaluator[float64], o smooth.Options, box Box) (*Subject, error) {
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

// eachPath is ErrSkip where the model fails, or has so many paths that they were merged.
func (s *Subject) eachPath(x []float64, visit func(smooth.Path)) error {
	// Value refuses a huge tree far sooner than a listing does.
	if _, err := valueOf(s.Smoothed, x); err != nil {
		return err
	} else if (*fused.Evaluator)(s.Smoothed).Merged() {
		return ErrSkip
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

// scanPaths returns the least and the greatest value of the paths at x, and their doubt: the
// mean sum of their decisions' lighter weights. Where the model fails, lo exceeds hi and the doubt is 0.
func (s *Subject) scanPaths(x []float64) (lo, hi, doubt float64) {
	lo, hi = math.Inf(1), math.Inf(-1)
	err := s.eachPath(x, func(p smooth.Path) {
		lo, hi = min(lo, p.Values[0]), max(hi, p.Values[0])
		for _, d := range p.Decisions {
			doubt += p.Weight * min(d.True, d.False)
		}
	})
	if err != nil {
		return math.Inf(1), math.Inf(-1), 0
	}
	return lo, hi, doubt
}

func valueBetweenPaths(s *Subject, x []float64) error {
	lo, hi, _ := s.scanPaths(x)
	v, err := valueOf(s.Smoothed, x)
	if lo > hi || err != nil {
		return ErrSkip
	}
	if !s.explains(max(lo-v, v-hi), x) {
		return fmt.Errorf("the value %v is outside the paths' values, which run from %v to %v", v, lo, hi)
	}
	return nil
}

func tendsToCrisp(s *Subject, x []float64) error {
	want, err := valueOf(s.Crisp, x)
	if err != nil {
		return err
	}
	// At the first sharpness the nearest boundary weighs next to nothing. A steep model
	// needs more, and so does a probability read as a number, which makes no decision.
	o, nearest, z := s.Smoothed.Options(), 1.0, 1.0
	for _, d := range firstPath(s.Crisp, x) {
		if distance := math.Abs(d.Distance); distance < nearest { // it is NaN between two infinities
			nearest = distance
		}
	}
	for z < 1e150 && o.Kernel.CDF(-z) > valueError/1024 {
		z *= 2
	}
	const sharpest = 1e300
	if 1e12*z/nearest > sharpest {
		return s.tie() // no finite sharpness tells the sides apart
	}
	failure, largest := ErrSkip, 0.0
	for _, h := range []float64{z / nearest, 1e12 * z / nearest, sharpest} {
		o.Sharpness = h
		got, err := valueOf(s.variant(o, 1), x)
		if err != nil {
			continue
		}
		// A heavy tail never reaches 0, so it is enough that the gap all but closes.
		gap := math.Abs(got - want)
		if gap <= s.rounding(x, smooth.Result{Value: want})+s.negligible(want)+valueError*largest {
			return nil
		}
		failure, largest = fmt.Errorf("the value at sharpness %.3g is %v, not %v", o.Sharpness, got, want), max(largest, gap)
	}
	// A tie splits at every finite sharpness, even with a kernel that is known to be sound.
	o.Kernel = kernel.Logistic{}
	if known, err := valueOf(s.variant(o, 1), x); err != nil || known != want {
		return s.tie()
	}
	return failure
}
