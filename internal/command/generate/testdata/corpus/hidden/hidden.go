package hidden

import "example.com/user/curve"

var flat = curve.New(1, 2, 3)

//smooth:model
func Unexported(x []float64) float64 { return flat.At(x[0]) * curve.New(x[1], 2, x[2]).At(x[1]) }
