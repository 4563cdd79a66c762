package proptest

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth"
)

// maxHessian is the most inputs for which Hessians are taken. Each costs as much as that many gradients.
const maxHessian = 200

// hessianMatches holds some entries of the Hessian to differences of the gradient. A model
// need not have a Hessian, as x^1.5 has none at 0, but it must not have a wrong one.
func hessianMatches(s *Subject, x []float64) error {
	if len(x) > maxHessian {
		return unjudgedf("a Hessian of more than %d inputs takes too long", maxHessian)
	}
	if _, err := evaluate(s.Smoothed, x, 1); err != nil {
		return ErrSkip
	}
	if _, err := evaluate(s.Smoothed, x, 2); errors.Is(err, smooth.ErrInvalidPath) {
		return err
	} else if err != nil {
		return unjudged{err}
	}
	verdict, axes := ErrSkip, s.axes(x, 2)
	for _, i := range axes {
		j := axes[0]
		wrong, confirmed := s.checkCurvature(x, i, j)
		if confirmed {
			verdict = nil
		}
		if wrong == nil {
			continue
		}
		if beside, _ := s.checkCurvature(s.Box.untied(x), i, j); beside != nil {
			return fmt.Errorf("%v %v", difference{order: 2, i: i, j: j}, wrong)
		}
	}
	return verdict
}

// checkCurvature is checkPartial for the derivative in x[i], as x[j] moves.
func (s *Subject) checkCurvature(x []float64, i, j int) (wrong *wrongSlope, confirmed bool) {
	l := s.slopeAlong(x, i, j)
	if wrong, confirmed = l.checkSlope(x[j]); wrong == nil {
		return nil, confirmed
	}
	c := wrong.longest
	frozen := wrong.shortest.b.value == c.a.value && c.misfit() <= l.cancelled
	if frozen || c.misfit() <= s.curvatureRounding(x, c) || l.rough(c.b.at, c.misfit(), thorough) {
		return nil, false
	}
	// Where rounding keeps the value from following its slope, it does the same to the slope.
	if _, follows := s.checkPartial(x, j); !follows {
		return nil, false
	}
	return wrong, false
}

// curvatureRounding is the misfit of c that the cancelling terms of a tie explain. Each
// order of derivative multiplies those by the sharpness and a partial of the distance.
func (s *Subject) curvatureRounding(x []float64, c chord) float64 {
	slope := s.slopeRounding(x)
	if slope == 0 {
		return 0
	}
	return slope * (1 + c.length()*s.Smoothed.Options().Sharpness*max(1, largestOf(x)))
}

// slopeAlong returns the derivative in x[i] as x[j] alone moves through the box.
func (s *Subject) slopeAlong(x []float64, i, j int) line {
	x = slices.Clone(x)
	visit := func(at float64) station {
		x[j] = at
		first, err1 := s.Smoothed.Gradient(context.Background(), nil, x)
		second, err2 := s.Smoothed.Hessian(context.Background(), x)
		if err1 != nil || err2 != nil {
			return station{at: at, value: math.NaN(), slope: math.NaN()}
		}
		slope := first.Gradient[i]
		terms := math.Abs(slope) + s.survey.typical/s.Box.width(i)
		for k, v := range x {
			terms += math.Abs(v * second.Hessian.At(i, k))
		}
		return station{
			at: at, value: slope, slope: second.Hessian.At(i, j),
			rounding: underflow + operations*roundoff*terms, negligible: valueError * s.scale(difference{order: 1, i: i, want: slope}),
		}
	}
	return line{s.Box.Min[j], s.Box.Max[j], visit, cancelled(x)}
}
