package proptest

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"github.com/smoothad/smooth"
)

// Box is a model's domain: input i lies between Min[i] and Max[i], which are
// finite and may be equal.
type Box struct{ Min, Max []float64 }

// maxCube keeps a mistaken count from exhausting the memory.
const maxCube = 1 << 24

// Cube returns the Box in which each of n inputs lies between lo and hi. Unless n
// lies between 1 and 2^24 the Box is empty, and a check refuses it.
func Cube(n int, lo, hi float64) Box {
	if n < 0 || n > maxCube {
		n = 0
	}
	return Box{slices.Repeat([]float64{lo}, n), slices.Repeat([]float64{hi}, n)}
}

func (b Box) validate() error {
	if len(b.Min) != len(b.Max) || len(b.Min) == 0 {
		return fmt.Errorf("%w: the box has %d lower and %d upper bounds; give one of each for every input", smooth.ErrInput, len(b.Min), len(b.Max))
	}
	for i := range b.Min {
		if w := b.width(i); !(w >= 0) || math.IsInf(w, 0) {
			return fmt.Errorf("%w: x[%d] runs from %v to %v; the bounds must be in order, and they and their difference finite", smooth.ErrInput, i, b.Min[i], b.Max[i])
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

// ordinary is the size up to which the numbers in a model mostly lie.
const ordinary = 100

// core returns b without its huge numbers, in the inputs that have others too.
func (b Box) core() Box {
	c := Box{slices.Clone(b.Min), slices.Clone(b.Max)}
	for i := range b.Min {
		if lo, hi := b.clamp(i, -ordinary), b.clamp(i, ordinary); lo < hi {
			c.Min[i], c.Max[i] = lo, hi
		}
	}
	return c
}

// varied is uniform, with now and then a bound, a zero or a tie. In a wide box it
// also tries numbers of every size, since uniform ones are all huge.
func (b Box) varied(r *rand.Rand) []float64 {
	x := b.uniform(r)
	if r.IntN(4) == 0 {
		for i, v := range x {
			if size := math.Abs(v); size > ordinary {
				x[i] = b.clamp(i, math.Copysign(math.Pow(size, r.Float64()), v)*r.Float64())
			}
		}
	}
	if i := r.IntN(len(x)); r.IntN(4) == 0 {
		x[i] = b.clamp(i, []float64{b.Min[i], b.Max[i], 0, x[r.IntN(len(x))]}[r.IntN(4)])
	}
	return x
}

// untied returns x moved inwards by some thousand roundings, each input by
// another amount, which ends any tie.
func (b Box) untied(x []float64) []float64 {
	y, step := make([]float64, len(x)), 4096*roundoff*largestOf(x)
	for i, v := range x {
		y[i] = b.clamp(i, v+math.Copysign(step*math.Sqrt(float64(i)+math.Phi), b.Min[i]+b.width(i)/2-v))
	}
	return y
}

func largestOf(x []float64) float64 { return max(slices.Max(x), -slices.Min(x)) }

// edit sets one input of a point.
type edit struct {
	i int
	v float64
}

// simpler lists the edits that make one number of x shorter, so shrinking ends.
func (b Box) simpler(x []float64) (edits []edit) {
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
			if e := (edit{i, b.clamp(i, try+0)}); length(e.v) < length(v) && !slices.Contains(edits[max(len(edits)-len(tries), 0):], e) {
				edits = append(edits, e)
			}
		}
		if len(edits) > maxShrinks {
			break
		}
	}
	return edits
}

// between returns the point a fraction t of the way from a to b.
func between(a, b []float64, t float64) []float64 {
	x := make([]float64, len(a))
	for i := range x {
		x[i] = a[i] + t*(b[i]-a[i])
	}
	return x
}
