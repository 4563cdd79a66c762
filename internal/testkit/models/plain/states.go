package plain

import "math"

// Quorum is 1 if more than half of the inputs are above 0.
//
//smooth:model
func Quorum(x []float64) float64 {
	votes := 0
	for _, v := range x {
		if v > 0 {
			votes++
		}
	}
	if 2*votes > len(x) {
		return 1
	}
	return 0
}

// Streak pays x[1] for each run of three days above x[0].
//
//smooth:model
func Streak(x []float64, days int) float64 {
	run, paid := 0, 0.0
	for t := range days {
		if 3*math.Sin(float64(t)) > x[0] {
			run++
		} else {
			run = 0
		}
		if run == 3 {
			run, paid = 0, paid+x[1]
		}
	}
	return paid
}
