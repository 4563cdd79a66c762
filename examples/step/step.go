// Package step holds the step function of Christodoulou and Naumann's paper.
package step

// Step is 0 on half a disc, and 1 or 2 elsewhere.
func Step(x []float64) float64 {
	r := 2.0
	if x[0]*x[0]+x[1]*x[1] < 2 {
		r--
	}
	if x[0] < x[1] {
		r--
	}
	return r
}
