package proptest

import (
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/num"
)

// precision is a machine format that a Grid checks models in.
type precision struct {
	mishap.Precision
	compute func(o operation, a, b float64) float64
}

// precisions are in the order of a layer's balls.
var precisions = [3]precision{{mishap.Float16, computeIn[num.F16]}, {mishap.Float32, computeIn[num.F32]}, {mishap.Float64, computeIn[num.F64]}}

func (p *precision) nearest(v float64) float64 {
	return p.compute(operation{method: addConst, c: v}, 0, 0)
}

// spacing is at least the gap between the numbers around v, and less than twice that.
func (p *precision) spacing(v float64) float64 { return p.Epsilon * max(math.Abs(v), p.Tiny) }

// rounded returns the point of the precision that is nearest to x within the box. An
// input that the box fixes may leave it.
func (s *Subject) rounded(x []float64) ([]float64, error) {
	p, y := s.precision, slices.Clone(x)
	for i, v := range x {
		outside := func() bool { return s.Box.width(i) > 0 && s.Box.clamp(i, y[i]) != y[i] }
		if y[i] = p.nearest(v); math.IsInf(y[i], 0) {
			return nil, unjudgedf("x[%d] is too large for %s", i, p.Name)
		}
		if outside() {
			y[i] = p.nearest(y[i] + math.Copysign(0.75*p.spacing(y[i]), v-y[i]))
		}
		if outside() {
			return nil, unjudgedf("%s has no number near x[%d] in the box", p.Name, i)
		}
	}
	return y, nil
}

// atRounded returns a check that is made at the nearest point of the subject's precision.
func atRounded(check checker) checker {
	return func(s *Subject, x []float64) error {
		if s.wide == nil {
			return check(s, x)
		}
		y, err := s.rounded(x)
		if err != nil {
			return err
		}
		// A check skips in silence where the model fails, which here may be for the precision alone.
		if err = check(s, y); errors.Is(err, ErrSkip) && finitePaths(s.wide, x) == nil {
			if cause := finitePaths(s, y); isFailure(cause) {
				return unjudged{cause}
			}
		}
		return err
	}
}

// inBoth returns a check of the model in float64, which a lower precision follows with its own.
func inBoth(wide, narrow checker) checker {
	return func(s *Subject, x []float64) error {
		if s.wide == nil {
			return wide(s, x)
		}
		if err := wide(s.wide, x); err != nil {
			return err
		}
		return atRounded(narrow)(s, x)
	}
}

// tie is the ErrSkip for a tie. Below float64 rounding makes many of them, which the Report should say.
func (s *Subject) tie() error {
	if s.wide == nil {
		return ErrSkip
	}
	return unjudgedf("a comparison is a tie in %s", s.precision.Name)
}

// ampleTape returns a MaxTape of 16 times what the model needs at some points, or 0 for a
// long model. In a lower precision a loop may never reach its tolerance, and the usual
// limit would take seconds to say so at each point.
func (s *Subject) ampleTape() int {
	r, o := rand.New(rand.NewPCG(1, 2)), s.Smoothed.Options()
	o.MaxTape, o.DropInvalid = 256, false
	fills := func(x []float64, order int) bool {
		_, err := evaluate(s.variant(o, 0), x, order)
		return errors.Is(err, smooth.ErrTapeFull)
	}
	for range 5 {
		// A Hessian needs more, since it keeps all the paths of a sub-model.
		for x := s.Box.uniform(r); fills(x, 1) || len(x) <= maxHessian && fills(x, 2); {
			if o.MaxTape *= 2; o.MaxTape > walk.DefaultMaxTape/16 {
				return 0
			}
		}
	}
	return 16 * o.MaxTape
}

// excuse takes the error of a model that runs well in another number type. If a lack of
// range or digits explains it, the point cannot be judged.
func (s *Subject) excuse(err error) error {
	is := func(target error) bool { return errors.Is(err, target) }
	limits := []error{smooth.ErrNotFinite, smooth.ErrTooManyPaths, smooth.ErrTooManyComparisons, smooth.ErrTapeFull, errTooLong}
	if walk.NotFinite(err) || slices.ContainsFunc(limits, is) || err != nil && strings.Contains(err.Error(), "overflows "+s.precision.Name) {
		return unjudged{err}
	}
	return err
}

// unjudged is an ErrSkip with a reason that the Report gives.
type unjudged struct{ error }

func (unjudged) Is(target error) bool { return target == ErrSkip }

func unjudgedf(format string, args ...any) error { return unjudged{fmt.Errorf(format, args...)} }
