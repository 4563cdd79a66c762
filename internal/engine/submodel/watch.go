package submodel

import "github.com/smoothad/smooth/num"

// Watch returns y, which is a mean that stands for its paths. anchor is a number of the walk.
func Watch[T num.Real[T]](_, y T) T { return y }
