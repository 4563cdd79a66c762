// Package workers shares its work among goroutines.
package workers

import (
	"math"
	"sync"
)

// Covered is the part of a square field that a sprinkler at (x, y) reaches.
//
//smooth:estimate
func Covered(x, y, reach float64) float64 {
	const n = 64
	var rows [n]int
	var wg sync.WaitGroup
	for half := range 2 {
		wg.Go(func() {
			for i := half; i < n; i += 2 {
				for j := range n {
					if math.Hypot((float64(i)+0.5)/n-x, (float64(j)+0.5)/n-y) < reach {
						rows[i]++
					}
				}
			}
		})
	}
	wg.Wait()
	total := 0
	for _, r := range rows {
		total += r
	}
	return float64(total) / (n * n)
}
