// Package elementary holds every elementary function with its derivatives of all
// orders, in float64. Each number type and back end takes them from here.
package elementary

import "github.com/smoothad/smooth/internal/elem"

// Named returns the function that package num has under the given name, or the
// zero Func.
func Named(name string) elem.Func {
	for _, f := range []elem.Func{
		Exp, Expm1, Exp2, Log, Log2, Log10, Log1p, Sqrt, Cbrt, Sin, Cos, Tan, Sinh, Cosh, Tanh,
		Asin, Acos, Atan, Asinh, Acosh, Atanh, Erf, Erfc, Erfinv, Erfcinv, Gamma, Lgamma,
		NormCDF, LogNormCDF, Pow, Hypot, Atan2, Mod, Remainder,
	} {
		if f.String() == name {
			return f
		}
	}
	return elem.Func{}
}
