package optim

import (
	"errors"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
)

// scale holds the sizes that a round of the search measures by.
type scale struct {
	// units are the inputs' typical sizes.
	units []float64
	// size and first are the size and the value of the point where the round began.
	size, first float64
	// floor is the size below which a point counts as the origin: 1, or less while the
	// rounds have all begun at smaller points.
	floor float64
	// slack is the tolerance of the last check.
	slack float64
}

const (
	// outgrow is the factor by which a round's scale may be off.
	outgrow = 1e4
	// extreme is a size that few models' inputs have by design, and so is its inverse.
	extreme = 1e8
)

// errOutgrown ends a round whose scale or pruning no longer suits the best point.
var errOutgrown = errors.New("the search has outgrown its scale")

// sizeOf returns the root mean square of the inputs that are free to move.
func (s *search) sizeOf(x []float64) float64 {
	var free []float64
	for i, v := range x {
		if s.Min[i] < s.Max[i] {
			free = append(free, v)
		}
	}
	return min(floats.Norm(free, 2)/math.Sqrt(float64(max(len(free), 1))), math.MaxFloat64)
}

// rescale takes the scale from the best point. The inputs share one unit, unless ownSizes is set.
func (s *search) rescale(ownSizes bool) {
	s.floor = max(s.floor, min(s.sizeOf(s.X), 1))
	s.size, s.first, s.units = max(s.sizeOf(s.X), s.floor), s.Value, make([]float64, len(s.X))
	for i, v := range s.X {
		if s.units[i] = s.size; ownSizes && v != 0 {
			s.units[i] = math.Abs(v)
		}
		// A box far wider than the point says nothing about the scale.
		if half := s.Max[i]/2 - s.Min[i]/2; half > 0 && half/50 < s.units[i] {
			s.units[i] = half
		}
	}
}

// outgrown reports whether the best point has left the round's scale.
func (s *search) outgrown() bool {
	size := max(s.sizeOf(s.X), s.floor)
	return size/outgrow > s.size || size < s.size/outgrow
}

// coarse reports whether the round began so high that it took real gains for noise.
func (s *search) coarse() bool { return (s.first-s.Value)/outgrow > max(math.Abs(s.Value), 1) }

// noise is the change in value that rounding may explain.
func (s *search) noise() float64 {
	return 1e-14*math.Abs(s.Value) + (1e-15*s.first - 1e-15*s.Value) + 1e-4*s.slack
}

// firstSharpness makes most of the distances that the model meets around the best
// point less than a few widths of the kernel.
func (s *search) firstSharpness() (float64, error) {
	const most = 1e300
	lister, err := s.at(most, 0) // unlike +Inf, this lists clauses too
	if err != nil {
		return 0, err
	}
	var distances []float64
	r := rand.New(rand.NewPCG(1, 1))
	for probe := 0; probe < 5 && len(distances) < 1000; probe++ {
		if err := s.spend(); err != nil {
			return 0, err
		}
		y := slices.Clone(s.X)
		for i := range y {
			y[i] += 0.25 * s.units[i] * r.NormFloat64() * float64(min(probe, 1))
		}
		_, err := lister.Paths(s.ctx, s.clamp(y), func(p smooth.Path) bool {
			for _, d := range p.Decisions {
				if size := math.Abs(d.Distance); size > 0 && !math.IsInf(size, 0) {
					distances = append(distances, size)
				}
			}
			return false
		})
		if err != nil && !local(err) {
			return 0, err
		}
	}
	h := 1.0
	if distances != nil {
		slices.Sort(distances)
		h = 2 / distances[len(distances)*3/4]
	}
	if k := s.Options.Kernel; k != nil {
		h *= quartile(k) / quartile(kernel.Logistic{})
	}
	return min(max(h, 1/most), most), nil
}

// quartile returns the z at which Φ(z) is 3/4, a width that every kernel has.
func quartile(k kernel.Kernel) float64 {
	lo, hi := -1000.0, 1000.0 // powers of 2
	for range 24 {
		if mid := (lo + hi) / 2; k.CDF(-math.Exp2(mid)) > 0.25 {
			lo = mid
		} else {
			hi = mid
		}
	}
	return math.Exp2(hi)
}
