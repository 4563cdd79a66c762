package plain

// Payout pays for each level that an input exceeds. Its loop is separated.
//
//smooth:model
func Payout(x, levels []float64) float64 {
	sum := 0.0
	for i, level := range levels {
		if x[i%3] > level {
			sum += x[(i+1)%3]*0.5 + 1
		}
	}
	return sum
}

// Payouts has two results that depend on one separated loop.
//
//smooth:model
func Payouts(x, levels []float64) []float64 {
	sum := Payout(x, levels)
	return []float64{sum, x[0] - sum}
}

// Fee is linear in its last input, and its loop is separated.
//
//smooth:model
func Fee(x []float64) float64 {
	sum := 0.0
	for _, v := range x[:2] {
		if v > 0 {
			sum += x[2]
		}
	}
	return sum
}
