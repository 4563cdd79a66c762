// Package plain holds the models of package models as a user would write them.
package plain

import "math"

//go:generate go run ../../../../cmd/smooth gen

// Step is the paper's step function.
//
//smooth:model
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

// Crescent has one kink.
//
//smooth:model
func Crescent(x []float64) float64 {
	u := x[1] - 1
	q := x[0]*x[0] + u*u
	a, b := q+x[1]-1, x[1]-q+1
	if a > b {
		return a
	}
	return b
}

// Compose feeds a jump to a function of three pieces.
//
//smooth:model
func Compose(x []float64) float64 {
	g := x[0] + 2
	if x[0] < 0 {
		g = x[0] - 2
	}
	switch {
	case g < -1:
		return math.Sin(g)
	case g > 1:
		return math.Cos(g)
	}
	return 10
}

// Nested has an if within an if.
//
//smooth:model
func Nested(x []float64) float64 {
	v := x[0]
	if v < 1 {
		if v *= x[1]; v > 0 && v < x[1] {
			v = math.Exp(v)
		} else {
			v *= v
		}
	}
	if v -= 0.5; v < 0 {
		v = 1 - 3*v
	}
	return v
}

// Clause joins three comparisons.
//
//smooth:model
func Clause(x []float64) float64 {
	if (x[0] < x[1] || x[2] > 1) && !(x[0]*x[2] < 0.25) {
		return x[0] + x[1]*x[2]
	}
	return -x[1]
}

// Equality tests two inputs for it.
//
//smooth:model
func Equality(a, b float64) float64 {
	if a == b {
		return 5 * a
	}
	return b * b
}
