package models

import "github.com/smoothad/smooth/num"

// Reals converts x to any Real.
func Reals[T num.Real[T]](x []float64) []T {
	r := make([]T, len(x))
	for i, v := range x {
		r[i] = num.Const[T](v)
	}
	return r
}

// Floats returns the bare values of x.
func Floats[T num.Real[T]](x []T) []float64 {
	return Tabulate(len(x), func(i int) float64 { return x[i].Float64() })
}
