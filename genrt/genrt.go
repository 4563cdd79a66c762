// Package genrt supports the files that smooth gen writes. It is not for direct
// use: it checks little, and its names are kept only so that those files go on
// building.
package genrt

import (
	_ "github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fault"
)

// Inputs fails the run unless a model with want scalar inputs was given that many.
func Inputs(got, want int) {
	if got != want {
		fault.Raise("%w: the model takes %d inputs, but x has %d", fault.ErrInput, want, got)
	}
}
