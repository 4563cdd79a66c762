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

// thirdRunning returns the first day that is the third running above the bar, or else the number of days.
func thirdRunning(bar float64, days []float64) int {
	run := 0
	for t, level := range days {
		if level <= bar {
			run = 0
		} else if run++; run == 3 {
			return t
		}
	}
	return len(days)
}

// Wait is the total over the scenarios of 1, discounted at the rate x[1] from that day for the bar x[0].
//
//smooth:model
func Wait(x []float64, scenarios [][]float64) (total float64) {
	for _, days := range scenarios {
		total += math.Exp(-x[1] * float64(thirdRunning(x[0], days)))
	}
	return total
}

// MeanClaim is the mean of the sizes above x[0], or 0 if there are none.
//
//smooth:model
func MeanClaim(x, sizes []float64) float64 {
	claims := make([]float64, 0, len(sizes))
	for _, size := range sizes {
		if size > x[0] {
			claims = append(claims, size)
		}
	}
	sum := 0.0
	for _, claim := range claims {
		sum += claim
	}
	return sum / float64(max(len(claims), 1))
}
