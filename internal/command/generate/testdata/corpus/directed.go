package corpus

import (
	"math"
	"slices"
	"sort"

	"example.com/user/special"
)

// Each model here that has a twin in directed_test.go must agree with it.

//smooth:model
//smooth:sharpen 2
func Sharpened(x []float64) float64 {
	y := math.Abs(x[0])
	//smooth:sharpen 0.25 // which multiplies the 2
	if x[1] >= y {
		y = min(y, x[2], slices.Max(x[:2]))
	}
	if x[2] != x[1] {
		y *= unsharpened(x[2])
	}
	if x[0] > 0 { //smooth:crisp
		y++
	}
	return y
}

func unsharpened(v float64) float64 { return max(v, 0.5) }

//smooth:model
func SlowSharpenedValue(x []float64) float64 {
	pick := math.Max //smooth:sharpen 4
	return math.Max(applyToBoth(pick, x[0], x[1]), x[2])
}

func applyToBoth(f func(a, b float64) float64, a, b float64) float64 { return f(a, b) }

//smooth:model
func Rounded(x []float64) float64 {
	y := math.Floor(10 * x[2])
	//smooth:rounding
	//smooth:sharpen 5
	switch k := int(x[0]); k % 3 {
	case 0:
		y += math.Ceil(x[1]) * x[0]
	case 1:
		y += math.Round(x[1] * x[2])
	default:
		y += math.RoundToEven(x[1]) * math.Trunc(x[2])
	}
	return y
}

//smooth:model
//smooth:rounding
//smooth:sharpen 4
func Wrapped(x []float64) float64 {
	whole, fraction := math.Modf(x[0])
	return math.Mod(x[1], 1+x[2]*x[2])*fraction + whole*math.Remainder(x[2], 2)
}

//smooth:model
//smooth:sharpen 4
func ExactLots(x []float64) (cost float64) {
	for day := range 2 {
		cost += x[2] * math.Ceil(x[0]+float64(day)*x[1]) //smooth:rounding
	}
	return cost
}

var knots = []float64{math.Inf(-1), -1, -0.25, 0, 0, 0.5, 2}

//smooth:model
func LookedUp(x []float64) float64 {
	moving := []float64{-1, x[1], 0.25, x[1] + x[2]*x[2], 2}
	i, found := slices.BinarySearch(moving, x[0])
	if found {
		return 100
	}
	return x[0]*float64(i) + float64(sort.SearchFloat64s(knots, x[2])*sort.SearchFloat64s(moving, 0.1))
}

type lengths []metres

//smooth:model
func LookedUpInOtherTypes(x []float64) float64 {
	i, _ := slices.BinarySearch(lengths{-0.5, 0, 0.75}, metres(x[0])) //smooth:sharpen 0.5
	j, _ := slices.BinarySearch([]int{1, 2}, i)
	k, _ := slices.BinarySearch([]float64{0, 1}, x[1]) //smooth:crisp
	return float64(i+j+k) * x[2]
}

//smooth:model
func Best(x []float64) float64 {
	bids := lengths{metres(x[0]), 0, metres(x[1] * x[2])}
	most := slices.Max(bids)
	y := []float64{1, 4, 9}[slices.Index(bids, most)]
	return y * float64(1+slices.Index(x, slices.Min(x)))
}

//smooth:model
func SlowContained(x []float64) float64 {
	if slices.Contains([][1]float64{{x[0]}, {x[1]}}, [1]float64{x[1]}) {
		return x[2]
	}
	return 0
}

// root solves r³ = Σ w·v + a by bisection, which has no slope of its own.
//
//smooth:derivative rootGradient rootHessian
func root(steps int, a metres, v []float64, w ...float64) float64 {
	lo, hi, sum := -10.0, 10.0, float64(a)
	for i := range v {
		sum, v[i] = sum+w[i]*v[i], 0
	}
	for range steps {
		if mid := (lo + hi) / 2; mid*mid*mid < sum {
			lo = mid
		} else {
			hi = mid
		}
	}
	return lo
}

func rootGradient(steps int, a metres, v []float64, w ...float64) (float64, []float64) {
	r := root(steps, a, v, w...)
	return 1 / (3 * r * r), []float64{w[0] / (3 * r * r), w[1] / (3 * r * r)}
}

func rootHessian(steps int, a metres, v []float64, w ...float64) (rows [][]float64) {
	bend := -2 / (9 * math.Pow(root(steps, a, v, w...), 5))
	for _, c := range []float64{1, w[0], w[1]} {
		rows = append(rows, []float64{bend * c, bend * c * w[0], bend * c * w[1]})
	}
	return rows
}

//smooth:model
func Solved(x []float64) float64 {
	y := root(70, metres(20+x[0]), []float64{x[1] * x[1], max(x[2], 0)}, 2, -1) * root(70, 8, []float64{0, 0}, 1, 1)
	return y*special.Sinc(x[0]) + special.Scaled(3, x[1]) + special.Sinc(1)
}

var stored float64

//smooth:model
func SlowSolvedByValue(x []float64) float64 {
	stored = x[1]
	fs := []func(float64) float64{special.Sinc, math.Exp}
	return fs[len(x)%3](x[0]) * special.Sinc(stored) * x[2]
}

type wave interface{ at(float64) float64 }

type cardinal struct{}

//smooth:derivative slope
func (cardinal) at(v float64) float64 { return math.Sin(v) / v }

func (c cardinal) slope(v float64) float64 { return (math.Cos(v) - c.at(v)) / v }

var (
	someWave wave = cardinal{}
	someSinc      = special.Sinc
)

//smooth:model
func SlowSolvedFromOutside(x []float64) float64 {
	bound := cardinal{}.at
	return someWave.at(x[0]) * someSinc(x[1]) * bound(x[2])
}

// XLogX is a model that is nothing but its own derivative.
//
//smooth:model
//smooth:derivative xLogXSlope
func XLogX(x float64) float64 {
	if x == 0 {
		return 0
	}
	return x * math.Log(x)
}

func xLogXSlope(x float64) float64 { return math.Log(x) + 1 }

//smooth:model
//smooth:derivative tooShort
func SumOfTwo(v ...float64) float64 { return v[0] + v[1] }

func tooShort(...float64) []float64 { return []float64{1} }
