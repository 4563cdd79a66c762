// Package rates is out of the models' reach.
package rates

import "math"

type Flat struct{ Rate float64 }

var Spread = 0.01

func (f Flat) Discount(t float64) float64 { return math.Exp(-(f.Rate + Spread) * t) }
