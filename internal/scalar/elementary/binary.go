package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
)

// The functions of two arguments, named as in package math.
var (
	Pow       = elem.Extend(elem.Binary("Pow", powPartial), farPow)
	Hypot     = elem.Extend(elem.Binary("Hypot", hypotPartial), homogeneous(1))
	Atan2     = elem.Extend(elem.Binary("Atan2", atan2Partial), homogeneous(0))
	Mod       = sawtooth("Mod", math.Mod)
	Remainder = sawtooth("Remainder", math.Remainder)
)

func powPartial(i, j int, x, y float64) float64 {
	power := math.Pow(x, y-float64(i))
	if j == 0 {
		if i == 0 {
			return power
		}
		return Times(falling(y, i), power)
	}
	return Times(powFactor(i, j, y, math.Log(x)), power)
}

// powFactor returns ∂ˣⁱ∂ʸʲ xʸ divided by xʸ⁻ⁱ.
func powFactor(i, j int, y, log float64) float64 {
	if i == 0 {
		return intPow(log, j)
	}
	r := Times(y-float64(i-1), powFactor(i-1, j, y, log))
	if j > 0 {
		r += float64(j) * powFactor(i-1, j-1, y, log)
	}
	return r
}

func hypotPartial(i, j int, x, y float64) float64 {
	r := math.Hypot(x, y)
	switch {
	case i+j == 0:
		return r
	case r == 0 && i+j == 1: // a slope between those of the cone's sides
		return 0
	case r == 0:
		return math.NaN()
	case math.IsInf(r, 0):
		sin, cos := math.Sincos(math.Atan2(y, x))
		x, y = math.Round(cos*1e15)/1e15, math.Round(sin*1e15)/1e15
	default:
		x, y = x/r, y/r
	}
	if i+j == 2 { // in the general formula, 1 - x² would cancel
		return intPow(-y, i) * intPow(x, j) / r
	}
	return onCircle(i, j, 0, 0, 1, x, y) / intPow(r, i+j-1)
}

// onCircle returns ∂ˣⁱ∂ʸʲ of xᵃ·yᵇ·rᵏ at a point where r = hypot(x, y) is 1.
func onCircle(i, j, a, b, k int, x, y float64) float64 {
	if i == 0 {
		if j == 0 {
			return intPow(x, a) * intPow(y, b)
		}
		return onCircle(j, 0, b, a, k, y, x)
	}
	sum := float64(k) * onCircle(i-1, j, a+1, b, k-2, x, y)
	if a > 0 {
		sum += float64(a) * onCircle(i-1, j, a-1, b, k, x, y)
	}
	return sum
}

// atan2Partial differentiates atan2(y, x) = Im log(x + iy), i times in y and j
// times in x.
func atan2Partial(i, j int, y, x float64) float64 {
	n := i + j
	if n == 0 {
		return math.Atan2(y, x)
	}
	if x == 0 && y == 0 {
		return math.NaN()
	}
	d := complex(falling(-1, n-1), 0)
	for range n {
		d /= complex(x, y)
	}
	for range i {
		d = complex(-imag(d), real(d))
	}
	return imag(d)
}

// sawtooth defines a function that is x - n·y, for a whole n that jumps.
func sawtooth(name string, value func(x, y float64) float64) elem.Func {
	return elem.Binary(name, func(i, j int, x, y float64) float64 {
		switch v := value(x, y); {
		case i+j == 0 || math.IsNaN(v):
			return v
		case i+j > 1:
			return 0
		case j == 1:
			return math.Round((v - x) / y)
		}
		return 1
	})
}
