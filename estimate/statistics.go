package estimate

import (
	"math"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat/distuv"
)

// ratio is a quotient of two sums: results over their number, or weighted rises
// over weighted steps.
type ratio struct{ above, below float64 }

func (r *ratio) add(s ratio) {
	r.above += s.above
	r.below += s.below
}

// widening returns the factor on a standard error from so many batches with which
// two of them cover as much as they would for a known variance.
func widening(batches int) float64 {
	return distuv.StudentsT{Sigma: 1, Nu: float64(batches - 1)}.Quantile(distuv.UnitNormal.CDF(2)) / 2
}

// combine returns the ratio of at least two independent batches together, and its
// standard error. The samples within a batch need not be independent.
func combine(batches []ratio) (mean, stdErr float64) {
	var total ratio
	for _, b := range batches {
		total.add(b)
	}
	if total.below == 0 { // every partner was thinned out
		return 0, 0
	}
	mean = total.above / total.below
	residuals := make([]float64, len(batches))
	for k, b := range batches {
		residuals[k] = (b.above - mean*b.below) / total.below
	}
	n := float64(len(batches))
	return mean, floats.Norm(residuals, 2) * math.Sqrt(n/(n-1))
}

// spread describes the single samples of one input.
type spread struct {
	changes int
	// The sums of above², above·below and below², and the sample that rose most.
	aa, ab, bb float64
	largest    ratio
}

func (s *spread) add(r ratio) {
	s.merge(spread{0, r.above * r.above, r.above * r.below, r.below * r.below, r})
}

func (s *spread) merge(t spread) {
	s.changes += t.changes
	s.aa, s.ab, s.bb = s.aa+t.aa, s.ab+t.ab, s.bb+t.bb
	if math.Abs(t.largest.above) > math.Abs(s.largest.above) {
		s.largest = t.largest
	}
}

// squares returns the sum of the squared deviations from mean.
func (s *spread) squares(mean float64) float64 { return s.aa - 2*mean*s.ab + mean*mean*s.bb }

// stdErr returns the standard error that so many samples of one weight would have if they were independent.
func (s *spread) stdErr(mean float64, samples int) float64 {
	return math.Sqrt(max(s.squares(mean), 0) / (s.bb * float64(samples)))
}

// dominance returns the part of the squared deviations from mean that the largest
// sample has. It is 0 where those are too small to tell from rounding.
func (s *spread) dominance(mean float64) float64 {
	all := s.squares(mean)
	if !(all > 1e-10*s.aa) {
		return 0
	}
	one := s.largest.above - mean*s.largest.below
	return min(one*one/all, 1)
}
