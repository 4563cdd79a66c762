package models

import "github.com/smoothad/smooth/num"

// Reals is num.Reals of a slice.
func Reals[T num.Real[T]](x []float64) []T { return num.Reals[T](x...) }

// Floats is num.Float64s.
func Floats[T num.Real[T]](x []T) []float64 { return num.Float64s(x) }
