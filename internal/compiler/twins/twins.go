package twins

import "math"

// The compiler has rules for these five, and never reads their bodies.

// bare returns v with no derivative, so that comparing it is crisp.
func bare(v float64) float64 { return v }

// smoothed reports whether the comparisons of v are smoothed.
func smoothed(float64) bool { return false }

// apart reports whether the smoothing can part a from b, which are equal just here.
func apart(_, _ float64) bool { return false }

// below reports whether x plus a draw of the noise is at most cut, given that it lies between lo and hi.
func below(x, _, cut, _ float64) bool { return x <= cut }

// logGamma is the first result of math.Lgamma.
func logGamma(v float64) float64 {
	log, _ := math.Lgamma(v)
	return log
}

// Dim stands for math.Dim.
func Dim(a, b float64) float64 { return max(a-b, 0) }

// Copysign stands for math.Copysign. Only its bit tells the sign of a zero or a NaN.
func Copysign(a, sign float64) float64 {
	a = math.Abs(a)
	if v := bare(sign); math.IsNaN(v) || v == 0 && !smoothed(sign) {
		return a * math.Copysign(1, v)
	}
	if sign < 0 {
		return -a
	}
	return a
}

// FMA stands for math.FMA.
func FMA(a, b, c float64) float64 {
	r := float64(a*b) + c
	if exact := math.FMA(bare(a), bare(b), bare(c)); !math.IsInf(exact, 0) {
		r += exact - bare(r)
	}
	return r
}

// Sincos stands for math.Sincos.
func Sincos(a float64) (sin, cos float64) { return math.Sin(a), math.Cos(a) }

// Ldexp stands for math.Ldexp.
func Ldexp(a float64, exp int) float64 {
	return a * math.Ldexp(1, exp/2) * math.Ldexp(1, exp-exp/2)
}

// Frexp stands for math.Frexp.
func Frexp(a float64) (fraction float64, exp int) {
	_, exp = math.Frexp(bare(a))
	return Ldexp(a, -exp), exp
}

// Modf stands for math.Modf.
func Modf(a float64) (whole, fraction float64) {
	whole = math.Trunc(a)
	return whole, a - whole
}

// Mod stands for math.Mod where rounding is smoothed. The noise is on the quotient.
func Mod(a, b float64) float64 {
	if !smoothed(a) && !smoothed(b) || math.IsInf(b, 0) {
		return math.Mod(a, b)
	}
	return a - b*math.Trunc(a/b)
}

// Remainder is like Mod.
func Remainder(a, b float64) float64 {
	if !smoothed(a) && !smoothed(b) || math.IsInf(b, 0) {
		return math.Remainder(a, b)
	}
	return a - b*math.RoundToEven(a/b)
}

// Lgamma stands for math.Lgamma.
func Lgamma(a float64) (log float64, sign int) {
	_, sign = math.Lgamma(bare(a))
	return logGamma(a), sign
}
