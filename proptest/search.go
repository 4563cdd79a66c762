package proptest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand"
	"slices"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/smoothad/smooth/internal/engine/walk"
)

// ErrSkip is what a property returns for a point that it cannot judge.
var ErrSkip = errors.New("proptest: the point cannot be judged")

// searcher tries properties at points of a box, and builds the Report.
type searcher struct {
	Report
	box  Box
	draw func(*rand.Rand) []float64
}

// newSearcher reports false, and why in the Report, if it cannot start.
func newSearcher(c Config, box Box, problem error) (*searcher, bool) {
	s := &searcher{Report{Seed: c.Seed, Trials: cmp.Or(c.Trials, 100)}, box, box.varied}
	err := cmp.Or(problem, box.validate(), walk.CheckCount("Trials", c.Trials))
	if err != nil {
		s.Outcomes = []Outcome{{Name: "the check can start", Err: err}}
	}
	return s, err == nil
}

// holds records whether check passes at every point.
func (s *searcher) holds(name string, check func(x []float64) error) {
	o := Outcome{Name: name}
	points := func(p *gopter.GenParameters) *gopter.GenResult {
		return gopter.NewGenResult(s.draw(p.Rng), s.shrink)
	}
	parameters := gopter.DefaultTestParametersWithSeed(int64(s.Seed))
	parameters.MinSuccessfulTests, parameters.MaxShrinkCount = s.Trials, 200
	prop.ForAll(func(x []float64) bool {
		err := survive(check, slices.Clone(x))
		switch {
		case errors.Is(err, ErrSkip):
			return true
		case o.Err == nil:
			o.Trials++
		}
		if err != nil {
			o.Err, o.X = err, x // the last to fail is the simplest
		}
		return err == nil
	}, points).Check(parameters)
	s.Outcomes = append(s.Outcomes, o)
}

// fails records whether check has a counterexample, as it should.
func (s *searcher) fails(name string, check func(x []float64) error) {
	s.holds(name, check)
	switch o := &s.Outcomes[len(s.Outcomes)-1]; {
	case o.Err == nil:
		o.Err = errors.New("no counterexample was found")
	case errors.Is(o.Err, errDiffers):
		o.Err = nil
	}
}

func (s *searcher) shrink(x any) gopter.Shrink {
	points := s.box.simpler(x.([]float64))
	return func() (any, bool) {
		if len(points) == 0 {
			return nil, false
		}
		next := points[0]
		points = points[1:]
		return next, true
	}
}

func survive(check func([]float64) error, x []float64) (err error) {
	defer func() {
		if v := recover(); v != nil {
			err = fmt.Errorf("panic: %v", v)
		}
	}()
	return check(x)
}

var errDiffers = errors.New("not")

// within returns an error that reads "what is got, not want" if the two differ
// by more than tol.
func within(what string, got, want, tol float64) error {
	if got == want || math.Abs(got-want) <= tol {
		return nil
	}
	return fmt.Errorf("%s is %v, %w %v", what, got, errDiffers, want)
}
