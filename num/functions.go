package num

import "github.com/smoothad/smooth/internal/scalar/elementary"

// Exp returns e**x.
func Exp[T Real[T]](x T) T { return Call(elementary.Exp, x) }

// Expm1 returns e**x - 1.
func Expm1[T Real[T]](x T) T { return Call(elementary.Expm1, x) }

// Exp2 returns 2**x.
func Exp2[T Real[T]](x T) T { return Call(elementary.Exp2, x) }

// Log returns the natural logarithm of x. Its slope at 0 is +Inf.
func Log[T Real[T]](x T) T { return Call(elementary.Log, x) }

// Log2 returns the binary logarithm of x. Its slope at 0 is +Inf.
func Log2[T Real[T]](x T) T { return Call(elementary.Log2, x) }

// Log10 returns the decimal logarithm of x. Its slope at 0 is +Inf.
func Log10[T Real[T]](x T) T { return Call(elementary.Log10, x) }

// Log1p returns Log(1 + x). Its slope at -1 is +Inf.
func Log1p[T Real[T]](x T) T { return Call(elementary.Log1p, x) }

// Sqrt returns the square root of x. Its slope at 0 is +Inf.
func Sqrt[T Real[T]](x T) T { return Call(elementary.Sqrt, x) }

// Cbrt returns the cube root of x. Its slope at 0 is +Inf.
func Cbrt[T Real[T]](x T) T { return Call(elementary.Cbrt, x) }

// Sin returns the sine of x. Value and slope at ±Inf are NaN.
func Sin[T Real[T]](x T) T { return Call(elementary.Sin, x) }

// Cos returns the cosine of x. Value and slope at ±Inf are NaN.
func Cos[T Real[T]](x T) T { return Call(elementary.Cos, x) }

// Tan returns the tangent of x. Value and slope at ±Inf are NaN.
func Tan[T Real[T]](x T) T { return Call(elementary.Tan, x) }

// Sinh returns the hyperbolic sine of x.
func Sinh[T Real[T]](x T) T { return Call(elementary.Sinh, x) }

// Cosh returns the hyperbolic cosine of x.
func Cosh[T Real[T]](x T) T { return Call(elementary.Cosh, x) }

// Tanh returns the hyperbolic tangent of x. Far out, as at 1000, its slope is 0.
func Tanh[T Real[T]](x T) T { return Call(elementary.Tanh, x) }

// Asin returns the arcsine of x. Its slope at ±1 is +Inf.
func Asin[T Real[T]](x T) T { return Call(elementary.Asin, x) }

// Acos returns the arccosine of x. Its slope at ±1 is -Inf.
func Acos[T Real[T]](x T) T { return Call(elementary.Acos, x) }

// Atan returns the arctangent of x. Its slope at ±Inf is 0.
func Atan[T Real[T]](x T) T { return Call(elementary.Atan, x) }

// Asinh returns the inverse hyperbolic sine of x. Its slope at ±Inf is 0.
func Asinh[T Real[T]](x T) T { return Call(elementary.Asinh, x) }

// Acosh returns the inverse hyperbolic cosine of x. Its slope at 1 is +Inf.
func Acosh[T Real[T]](x T) T { return Call(elementary.Acosh, x) }

// Atanh returns the inverse hyperbolic tangent of x. Its slope at ±1 is +Inf.
func Atanh[T Real[T]](x T) T { return Call(elementary.Atanh, x) }

// Erf returns the error function of x. Its slope at ±Inf is 0.
func Erf[T Real[T]](x T) T { return Call(elementary.Erf, x) }

// Erfc returns 1 - Erf(x), accurate for large x. Its slope at ±Inf is 0.
func Erfc[T Real[T]](x T) T { return Call(elementary.Erfc, x) }

// Erfinv returns the inverse of Erf. Its slope at ±1 is +Inf.
func Erfinv[T Real[T]](x T) T { return Call(elementary.Erfinv, x) }

// Erfcinv returns the inverse of Erfc. Its slope at 0 and 2 is -Inf. Its value is
// that of math.Erfcinv, which has ten digits at 1e-8 and is +Inf below 6e-17.
func Erfcinv[T Real[T]](x T) T { return Call(elementary.Erfcinv, x) }

// Gamma returns the gamma function of x. Its slope is -Inf at 0, and NaN at
// the negative integers.
func Gamma[T Real[T]](x T) T { return Call(elementary.Gamma, x) }

// Lgamma returns Log(|Gamma(x)|) without overflow, as the first result of
// math.Lgamma. Its slope is -Inf at +0, and NaN at the negative integers.
func Lgamma[T Real[T]](x T) T { return Call(elementary.Lgamma, x) }

// NormCDF returns Φ(x), the standard normal distribution function. It keeps its
// relative accuracy in the lower tail, down to its underflow near -38. For the
// upper tail 1 - Φ(x), use NormCDF(-x).
func NormCDF[T Real[T]](x T) T { return Call(elementary.NormCDF, x) }

// LogNormCDF returns Log(NormCDF(x)). It and its derivatives are accurate in both
// tails, also where Φ rounds to 0 or 1. Its slope is +Inf at -Inf, and 0 at +Inf.
func LogNormCDF[T Real[T]](x T) T { return Call(elementary.LogNormCDF, x) }

// Pow returns x**y. With a constant y it is differentiable wherever the power
// is: Pow(0, 2) has the slope 0, Pow(x, 0) has the slope 0 everywhere, and x
// may be negative if y is an integer. The slope in y is 0 at x = 0 for y > 0,
// and NaN for x < 0.
func Pow[T Real[T]](x, y T) T { return x.Apply(elementary.Pow, y) }

// Hypot returns Sqrt(x*x + y*y) without overflow. At the origin, the tip of
// its cone, its slopes are 0 and its higher derivatives NaN.
func Hypot[T Real[T]](x, y T) T { return x.Apply(elementary.Hypot, y) }

// Atan2 returns the angle of the point (x, y). Its derivatives at the origin
// are NaN, and its jump along the negative x axis is not smoothed.
func Atan2[T Real[T]](y, x T) T { return y.Apply(elementary.Atan2, x) }

// Mod returns the remainder of x/y, with the sign of x. Its jumps are not
// smoothed. Value and slopes are NaN if x is infinite or y is 0.
func Mod[T Real[T]](x, y T) T { return x.Apply(elementary.Mod, y) }

// Remainder is Mod with the quotient rounded to the nearest integer.
func Remainder[T Real[T]](x, y T) T { return x.Apply(elementary.Remainder, y) }
