package proptest

import (
	"cmp"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"

	"github.com/leanovate/gopter"
	"github.com/leanovate/gopter/prop"

	"github.com/smoothad/smooth/internal/engine/walk"
)

// ErrSkip is what a property returns for a point that it cannot judge.
var ErrSkip = errors.New("proptest: the point cannot be judged")

const (
	// maxShrinks limits the simpler points that are tried for one failure.
	maxShrinks = 1000
	// maxKept limits the numbers in the points that are kept for the next property.
	maxKept = 1 << 20
)

// searcher tries properties at points of a box, and builds the Report.
type searcher struct {
	Report
	box  Box
	draw func(*rand.Rand) []float64
	// points are the first points to try, which all properties share.
	points [][]float64
	// cell is the part of a Grid that is being checked.
	cell string
}

// run returns the Report of the properties that check tries. check returns an error
// if it cannot start. It may run the user's code, so a panic is such an error too.
func run(c Config, box Box, check func(s *searcher) error) Report {
	s := &searcher{Report: Report{Seed: c.Seed, Trials: cmp.Or(c.Trials, 100)}, box: box, draw: box.varied}
	err := cmp.Or(box.validate(), walk.CheckCount("Trials", c.Trials))
	if err == nil {
		err = survive(check, s)
	}
	if err != nil {
		s.Outcomes = append(s.Outcomes, Outcome{Name: "the check can start", Cell: s.cell, Err: err})
	}
	return s.Report
}

// refused returns the Report of a check that cannot start.
func refused(c Config, box Box, err error) Report {
	return run(c, box, func(*searcher) error { return err })
}

// point returns the point of trial n.
func (s *searcher) point(n int) []float64 {
	if n < len(s.points) {
		return s.points[n]
	}
	x := s.draw(rand.New(rand.NewPCG(s.Seed, walk.Mix(uint64(n)))))
	if n == len(s.points) && n*len(x) < maxKept {
		s.points = append(s.points, x)
	}
	return x
}

// holds records whether check passes at every point.
func (s *searcher) holds(name string, check func(x []float64) error) {
	o, trial, shrink := Outcome{Name: name, Cell: s.cell}, -1, s.shrinker()
	points := func(*gopter.GenParameters) *gopter.GenResult {
		trial++
		return gopter.NewGenResult(s.point(trial), shrink)
	}
	parameters := gopter.DefaultTestParametersWithSeed(int64(s.Seed))
	parameters.MinSuccessfulTests, parameters.MaxShrinkCount = s.Trials, 200
	prop.ForAll(func(x []float64) bool {
		err := survive(check, slices.Clone(x))
		var reason unjudged
		switch {
		case errors.As(err, &reason) && o.Err == nil:
			o.Unjudged, o.Reason = o.Unjudged+1, cmp.Or(o.Reason, fmt.Sprintf("at %v: %v", x, reason))
			return true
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

func (s *searcher) shrinker() gopter.Shrinker {
	tried := 0
	return func(point any) gopter.Shrink {
		x := point.([]float64)
		edits := s.box.simpler(x)
		return func() (any, bool) {
			if len(edits) == 0 || tried == maxShrinks {
				return nil, false
			}
			next := edits[0]
			edits, tried = edits[1:], tried+1
			return s.box.moved(x, next.i, next.v), true
		}
	}
}

func survive[A any](check func(A) error, argument A) (err error) {
	defer func() {
		if v := recover(); v != nil {
			err = fmt.Errorf("panic: %v", v)
		}
	}()
	return check(argument)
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
