// Package special has functions with derivatives of their own, which it hides.
package special

import "math"

// Sinc goes through Float64bits, which cannot be translated.
//
//smooth:derivative slope curvature
func Sinc(x float64) float64 {
	if math.Float64bits(x)<<1 == 0 {
		return 1
	}
	return math.Sin(x) / x
}

func slope(x float64) float64 {
	if x == 0 {
		return 0
	}
	return (math.Cos(x) - Sinc(x)) / x
}

func curvature(x float64) float64 {
	if x == 0 {
		return -1.0 / 3
	}
	return -Sinc(x) - 2*slope(x)/x
}

type scale struct{ by float64 }

// Scaled returns by·eˣ.
func Scaled(by, x float64) float64 {
	s := struct{ scale }{scale{by}}
	return s.exp(x) + (&s).zero(x)
}

//smooth:derivative exp exp
func (s *scale) exp(x float64) float64 { return s.by * math.Exp(x) }

//smooth:derivative zero zero
func (scale) zero(float64) float64 { return 0 }
