// Package raster fits discs to a picture.
package raster

import "math"

// Shape is a part of the scene.
type Shape interface{ Covers(x, y float64) bool }

// Disc is a Shape.
type Disc struct{ X, Y, R float64 }

// Covers reports whether the point is inside.
func (d Disc) Covers(x, y float64) bool { return math.Hypot(x-d.X, y-d.Y) < d.R }

// Wrong counts the pixels where the discs, three numbers each, differ from a wavy ring.
//
//smooth:estimate
func Wrong(p []float64) float64 {
	var scene []Shape
	for i := 0; i+2 < len(p); i += 3 {
		scene = append(scene, Disc{p[i], p[i+1], p[i+2]})
	}
	wrong := 0
	for row := range 48 {
		for col := range 48 {
			x, y := float64(col)+0.5, float64(row)+0.5
			lit := false
			for _, s := range scene {
				if s.Covers(x, y) {
					lit = true
					break
				}
			}
			if want := math.Abs(math.Hypot(x-24, y-24)-15-2*math.Sin(x/4)) < 4; lit != want {
				wrong++
			}
		}
	}
	return float64(wrong)
}
