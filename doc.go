// Package smooth differentiates programs across their if statements.
//
// Each comparison of input-dependent numbers becomes a probability: a < b is
// true with the weight Φ(h·(b-a)), where Φ is the kernel and h the sharpness.
// The smoothed value is the weighted sum over the program's paths, and unlike
// the program it has a gradient that sees jumps and rounds off kinks. Paths too
// light to matter are pruned.
//
// A model is a generic function over [num.Real]:
//
//	res, err := smooth.Gradient(Step, []float64{1, 0.9}, smooth.Options{Sharpness: 10})
//
// The element type of the input picks the precision: float64, float32 or
// float16.Float16. The model's arithmetic is rounded to it after every
// operation; weights, derivatives and the sums over paths stay in float64.
// [Inputs] converts numbers to a precision, and [Float64s] converts them back:
//
//	x := smooth.Inputs[float16.Float16](1, 0.9)
//
// Do not write []float16.Float16{1, 2}: Go takes those as bits, which stand for
// 6e-08 and 1.2e-07. This package does not take bfloat16; for that, use
// [num.BF16] with packages trace, forward and reverse.
//
// The model runs once for each path, so it must repeat itself: no unseeded
// random numbers, map order or state kept between calls. It may overwrite its
// argument. For many evaluations of one model, use an [Evaluator].
//
// For the slopes of a simulation as it was written, with no sharpness to choose, see
// package [github.com/smoothad/smooth/estimate].
//
// The method is Sebastian Christodoulou and Uwe Naumann's, from "Differentiable
// Programming: Efficient Smoothing of Control-Flow-Induced Discontinuities".
package smooth
