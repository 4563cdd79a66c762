package proptest

import (
	"fmt"
	"math"
	"math/rand"
	"slices"
	"strconv"

	"github.com/smoothad/smooth"
)

// Box is a model's domain: input i lies between Min[i] and Max[i], which are
// finite and may be equal.
type Box struct{ Min, Max []float64 }

// Cube returns the Box in which each of n inputs lies between lo and hi.
func Cube(n int, lo, hi float64) Box {
	return Box{slices.Repeat([]float64{lo}, max(n, 0)), slices.Repeat([]float64{hi}, max(n, 0))}
}

func (b Box) validate() error {
	if len(b.Min) != len(b.Max) || len(b.Min) == 0 {
		return fmt.Errorf("%w: the box has %d lower and %d upper bounds; give one of each for every input", smooth.ErrInput, len(b.Min), len(b.Max))
	}
	for i := range b.Min {
		if w := b.width(i); !(w >= 0) || math.IsInf(w, 0) {
			return fmt.Errorf("%w: x[%d] runs from %v to %v; the bounds must be finite and in order", smooth.ErrInput, i, b.Min[i], b.Max[i])
		}
	}
	return nil
}

func (b Box) width(i int) float64 { return b.Max[i] - b.Min[i] }

func (b Box) clamp(i int, v float64) float64 { return min(max(v, b.Min[i]), b.Max[i]) }

// moved returns a copy of x with input i at v, or as near as the box allows.
func (b Box) moved(x []float64, i int, v float64) []float64 {
	x = slices.Clone(x)
	x[i] = b.clamp(i, v)
	return x
}

func (b Box) uniform(r *rand.Rand) []float64 {
	x := make([]float64, len(b.Min))
	for i := range x {
		x[i] = b.clamp(i, b.Min[i]+b.width(i)*r.Float64())
	}
	return x
}

// varied is uniform, with now and then a bound, a zero or a tie.
func (b Box) varied(r *rand.Rand) []float64 {
	x := b.uniform(r)
	if i := r.Intn(len(x)); r.Intn(4) == 0 {
		x[i] = b.clamp(i, []float64{b.Min[i], b.Max[i], 0, x[r.Intn(len(x))]}[r.Intn(4)])
	}
	return x
}

// simpler lists the points that differ from x by one shorter number, so
// shrinking ends.
func (b Box) simpler(x []float64) (points [][]float64) {
	length := func(v float64) int {
		if v == 0 {
			return 0
		}
		return len(strconv.FormatFloat(math.Abs(v), 'f', -1, 64))
	}
	for i, v := range x {
		tries := []float64{0}
		for _, unit := range []float64{1, 10, 100, 1e4, 1e8} {
			tries = append(tries, math.Floor(v*unit)/unit, math.Ceil(v*unit)/unit)
		}
		for _, try := range tries {
			if y := b.moved(x, i, try+0); length(y[i]) < length(v) {
				points = append(points, y)
			}
		}
	}
	return points
}

// between returns the point a fraction t of the way from a to b.
func between(a, b []float64, t float64) []float64 {
	x := make([]float64, len(a))
	for i := range x {
		x[i] = a[i] + t*(b[i]-a[i])
	}
	return x
}
