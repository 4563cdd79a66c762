package proptest

import (
	"cmp"
	"context"
	"iter"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
)

// roundoff is the ε of float64, in which all differences are taken. It is not
// Options.Epsilon, which may be set apart from it. agreement.go has the tolerances
// of the lower precisions.
const roundoff = 0x1p-52

var (
	// valueError is half the digits. A sound model may lose as many to a solver
	// that stops crisply, or to a function that is pieced together.
	valueError = 8 * math.Sqrt(roundoff)
	// slopeError is what a difference quotient makes of that at its best step.
	slopeError = math.Sqrt(math.Sqrt(roundoff))
)

const (
	// operations is how many roundings of the largest term a value is allowed
	// without further evidence. A model that needs more is rough, which is measured.
	operations = 32
	// underflow is where numbers start to lose their digits, with a margin for sums.
	underflow = 0x1p-1022
)

// survey is what the crisp and the smoothed values are like over the box.
type survey struct {
	typical, largest float64 // of their sizes
	lo, hi           float64
}

func (s *Subject) measure() {
	s.survey = s.surveyOf(s.Box)
	// The huge values of a wide box must not hide a fault among ordinary ones.
	if core := s.surveyOf(s.Box.core()); core.largest > 0 {
		s.survey.typical = min(s.survey.typical, core.largest)
	}
}

func (s *Subject) surveyOf(box Box) survey {
	r := rand.New(rand.NewPCG(1, 1))
	var values, sizes []float64
	for range 13 {
		x := box.uniform(r)
		if v, err := s.Value(x); err == nil {
			values, sizes = append(values, v), append(sizes, math.Abs(v))
		}
		if v, err := valueOf(s.Crisp, x); err == nil {
			values = append(values, v)
		}
	}
	if sizes == nil {
		return survey{}
	}
	slices.Sort(sizes)
	largest := largestOf(values)
	return survey{max(sizes[len(sizes)/2], 1e-3*largest), largest, slices.Min(values), slices.Max(values)}
}

// rounding is the error to expect in the value of r, from the terms that can be
// seen. The value alone is too small a measure where terms cancel, so this adds
// the value's typical size, and x·∂f/∂x, the term that each input contributes.
func (s *Subject) rounding(x []float64, r smooth.Result) float64 {
	const unit = operations * roundoff
	sum := underflow + unit*max(math.Abs(r.Value), s.survey.typical)
	for i, g := range r.Gradient {
		sum += math.Abs(unit * x[i] * g)
	}
	return sum
}

// slopeRounding is the error to expect in a slope at x. A split adds terms like the
// sharpness times its lighter weight times the paths' values, and they cancel if its
// distance stays put. Each also has a partial of the distance as a factor, which in a
// product is as large as an input.
func (s *Subject) slopeRounding(x []float64) float64 {
	rate, lo, hi := s.weightRate(x)
	return operations * roundoff * rate * max(s.survey.typical, -lo, hi) * max(1, largestOf(x))
}

// distanceRounding is how far the value at x moves if the distances are off by the last
// digits of the largest input, as x+y > x is for a small y. The sharpness magnifies that.
// The gradient shows it for a y that is an input, and the weights for a constant.
func (s *Subject) distanceRounding(x []float64) float64 {
	r, err := s.Smoothed.Gradient(context.Background(), nil, x)
	if err != nil {
		return 0
	}
	rate, lo, hi := s.weightRate(x)
	return operations * roundoff * largestOf(x) * (floats.Norm(r.Gradient, 1) + rate*(hi-lo))
}

// weightRate returns about how fast weight moves between the paths at x as their distances
// change, and the least and the greatest of their values. All are 0 if no weight moves.
func (s *Subject) weightRate(x []float64) (rate, lo, hi float64) {
	lo, hi, doubt := s.scanPaths(x)
	if doubt == 0 {
		return 0, 0, 0
	}
	return s.Smoothed.Options().Sharpness * doubt, lo, hi
}

// negligible is a change of the value v too small to matter. A constant that is
// added to the model does not raise it.
func (s *Subject) negligible(v float64) float64 {
	return valueError * min(max(math.Abs(v), s.survey.typical), max(v, s.survey.hi)-min(v, s.survey.lo))
}

// cancelled is how wrong a value may be that shows it has lost its digits. Little is
// left to tell the size of its terms, so they are taken to be like the inputs, or
// like constants of a common size.
func cancelled(x []float64) float64 { return max(valueError, operations*roundoff*largestOf(x)) }

// explains reports whether rounding and pruning explain a discrepancy among the
// smoothed values at some points. The cheap reasons come first, so a claim that
// holds pays for none of the others.
func (s *Subject) explains(discrepancy float64, points ...[]float64) bool {
	if discrepancy <= 0 {
		return true
	}
	if s.wide != nil {
		for _, x := range points {
			discrepancy -= s.precisionError(x)
		}
		return s.wide.explains(discrepancy, points...)
	}
	left := discrepancy
	for _, x := range points {
		r, err := s.Smoothed.Gradient(context.Background(), nil, x)
		if err != nil {
			r, _ = s.Smoothed.Value(context.Background(), x) // a point without a slope has a value all the same
		}
		// A long sum may round one way throughout, which no roughness would show.
		if left -= 128 * s.rounding(x, r); left > 0 && r.Pruned > 0 {
			left -= s.pruningError(x, r)
		}
	}
	return left <= 0 || slices.ContainsFunc(points, func(x []float64) bool {
		nearby := func(i int) bool { return s.along(s.Smoothed, x, i).rough(x[i], left, thorough) }
		return slices.ContainsFunc(s.axes(x, 3), nearby) || s.roughAround(x, left)
	})
}

// precisionError is how far the rounding of a lower precision has moved the value at x
// from that of float64. It is 0 if the two are further apart than rounding explains.
func (s *Subject) precisionError(x []float64) float64 {
	y := each(x, s.precision.nearest)
	got, err1 := valueOf(s.Smoothed, y)
	want, err2 := s.wide.Value(x)
	if err1 != nil || err2 != nil || isFailure(followsFloat64(0)(s, y)) {
		return 0
	}
	return math.Abs(got - want)
}

// pruningError bounds how far pruning has moved the value of r. The bound is
// Pruned × (max f - min f), but the pruned paths' values are unknown, so most of
// their weight is walked after all.
func (s *Subject) pruningError(x []float64, r smooth.Result) float64 {
	finer, err := s.finer(1e-6, r.Paths).Value(context.Background(), x)
	if err != nil {
		finer = r
	}
	return math.Abs(finer.Value-r.Value)*(1+slopeError) + finer.Pruned*s.spread(x)
}

// spread is the range of the values over the box and of the paths at the points.
func (s *Subject) spread(points ...[]float64) float64 {
	lo, hi := s.survey.lo, s.survey.hi
	for _, x := range points {
		least, most, _ := s.scanPaths(x)
		lo, hi = min(lo, least), max(hi, most)
	}
	return hi - lo
}

// pruning is the weight below which a side is pruned.
func (s *Subject) pruning() float64 { return cmp.Or(s.Smoothed.Options().Epsilon, roundoff) }

// finer returns the model with Epsilon times factor.
func (s *Subject) finer(factor float64, paths int) *smooth.Evaluator[float64] {
	o := s.Smoothed.Options()
	o.Epsilon = max(factor*s.pruning(), underflow)
	return s.variant(o, paths)
}

// softer yields the subject at ever lower sharpnesses, each by the given factor, and
// with no more than the usual pruning.
func (s *Subject) softer(factor float64, paths int) iter.Seq[*Subject] {
	return func(yield func(*Subject) bool) {
		o, soft := s.Smoothed.Options(), *s
		o.Epsilon = min(s.pruning(), roundoff)
		for o.Sharpness /= factor; o.Sharpness > 1e-60 && !math.IsInf(o.Sharpness, 1); o.Sharpness /= factor {
			if soft.Smoothed = s.variant(o, paths); !yield(&soft) {
				return
			}
		}
	}
}

// variant returns the model under other valid options, to see what those change.
// It gives up on a tree far larger than the given number of paths.
func (s *Subject) variant(o smooth.Options, paths int) *smooth.Evaluator[float64] {
	o.MaxPaths = 4096 + 16*paths
	e, err := s.Smoothed.WithOptions(o)
	if err != nil {
		panic(err)
	}
	return e
}
