package proptest

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"

	"github.com/smoothad/smooth"
)

// This file holds two ways of computing one number to each other. No fixed multiple of ε
// suits every model, since terms may cancel, a long sum may stall and the sharpness magnifies
// the error of a distance. So the allowance is the bound that the model computes over balls.

// difference is the value, the derivative in x[i], or that in x[i] and x[j], computed twice.
type difference struct {
	order, i, j int
	got, want   float64
}

func (d difference) String() string {
	return [...]string{"the value", fmt.Sprintf("the derivative in x[%d]", d.i), fmt.Sprintf("the second derivative in x[%d] and x[%d]", d.i, d.j)}[d.order]
}

func (d difference) gap() float64 { return math.Abs(d.got - d.want) }

// scale is the size against which a gap counts as small: that of the number, or of its like over the box.
func (s *Subject) scale(d difference) float64 {
	usual := s.survey.typical
	if d.order > 0 {
		usual = s.survey.hi - s.survey.lo
	}
	for _, i := range []int{d.i, d.j}[:d.order] {
		usual /= cmp.Or(s.Box.width(i), math.Inf(1))
	}
	return max(math.Abs(d.want), usual)
}

// lastDigits is the gap that needs no explanation.
func (s *Subject) lastDigits(d difference) float64 { return 4 * s.precision.Epsilon * s.scale(d) }

// judge allows each of the two numbers twice the radius. If that would let a quarter of
// the scale pass, the bound says too little, and they must share half their digits to count as equal.
func (s *Subject) judge(d difference, radius float64, gotBy, wantBy string) error {
	switch allowed := s.lastDigits(d) + 4*radius; {
	case d.gap() <= s.lastDigits(d):
		return nil
	case d.gap() > allowed && !math.IsInf(d.got, 0):
		return fmt.Errorf("%v is %v %s but %v %s, and rounding explains only %.2g", d, d.got, gotBy, d.want, wantBy, allowed)
	case max(allowed, d.gap()) <= s.scale(d)/4, d.gap() <= math.Sqrt(s.precision.Epsilon)*s.scale(d):
		return nil
	}
	return unjudgedf("%s may keep no digit of %v, which is %.6g %s and %.6g %s", s.precision.Name, d, d.got, gotBy, d.want, wantBy)
}

var errOtherWay = unjudgedf("rounding changes which paths are taken")

// persists returns the verdict of check at x, for a random input. A failure counts only if it
// also shows some roundings to either side, since one rounding can decide a crisp comparison.
func (s *Subject) persists(x []float64, check func(x []float64, i int) error) error {
	i := chance(x).IntN(len(x))
	err := check(x, i)
	if !isFailure(err) {
		return err
	}
	for _, step := range []float64{8, -8} {
		y := make([]float64, len(x))
		for k, v := range x {
			y[k] = s.Box.clamp(k, v+step*s.precision.spacing(v)*math.Sqrt(float64(k%16)+1))
		}
		if y, beyond := s.rounded(y); beyond != nil || !isFailure(check(y, i)) {
			return errOtherWay
		}
	}
	return err
}

func isFailure(err error) bool { return err != nil && !errors.Is(err, ErrSkip) }

// followsFloat64 returns the check that only rounding sets a lower precision apart from
// float64, in the value and in the derivatives up to an order.
func followsFloat64(order int) checker {
	return func(s *Subject, x []float64) error {
		return s.persists(x, func(x []float64, _ int) error { return s.follows(x, order) })
	}
}

func (s *Subject) follows(x []float64, order int) error {
	want, err := evaluate(s.wide.Smoothed, x, order)
	if err != nil {
		return ErrSkip
	}
	got, err := evaluate(s.Smoothed, x, order)
	if err != nil {
		return s.excuse(err)
	}
	d := s.widestGap(got, want, order)
	if d.gap() <= s.lastDigits(d) {
		return nil
	}
	r := s.nest(x, []step{s.nester.smooth, s.nester.forward(d.i), s.nester.forward(d.j)}[:order+1]...)
	if r.err != nil {
		return unjudgedf("the rounding of %v has no bound: %w", d, r.err)
	}
	// A bound holds only as long as those of the lower orders are small.
	for n := 0; n <= order && err == nil; n++ {
		err = s.judge(differenceOf(got, want, n, d.i, d.j), r.results[1<<n-1].radius, "in "+s.precision.Name, "in float64")
	}
	if isFailure(err) && r.way != s.wide.nest(x, s.wide.nester.smooth).way {
		return errOtherWay
	}
	if err == nil {
		return nil
	}
	return r.unlessPrunedOtherwise(got, err)
}

// evaluate returns the value at x, with its derivatives up to an order.
func evaluate(e *smooth.Evaluator[float64], x []float64, order int) (smooth.Result, error) {
	switch order {
	case 0:
		return e.Value(context.Background(), x)
	case 1:
		return e.Gradient(context.Background(), nil, x)
	}
	return e.Hessian(context.Background(), x)
}

func differenceOf(got, want smooth.Result, order, i, j int) difference {
	switch order {
	case 0:
		return difference{0, i, j, got.Value, want.Value}
	case 1:
		return difference{1, i, j, got.Gradient[i], want.Gradient[i]}
	}
	return difference{2, i, j, got.Hessian.At(i, j), want.Hessian.At(i, j)}
}

// widestGap returns the difference of the given order that is largest for its scale.
func (s *Subject) widestGap(got, want smooth.Result, order int) difference {
	widest, n := differenceOf(got, want, order, 0, 0), len(want.Gradient)
	for k := range [...]int{1, n, n * n}[order] {
		if d := differenceOf(got, want, order, k%max(n, 1), k/max(n, 1)); d.gap() > 0 && !(d.gap()/s.scale(d) <= widest.gap()/s.scale(widest)) {
			widest = d
		}
	}
	return widest
}
