// Package bakery simulates a day's trade. Its table of past days is made up.
//
//	smooth estimate bakery.go --at loaves=60,price=3 --data days=@days.csv
package bakery

import "math/rand/v2"

// Day is a row of days.csv.
type Day struct {
	Date     string
	Visitors int
}

// Profit bakes whole loaves for a day like one of the past ones. Each visitor has a
// random budget, and buys one if it is enough.
func Profit(loaves, price float64, days []Day, rng *rand.Rand) float64 {
	baked, sold := int(loaves), 0
	for range days[rng.IntN(len(days))].Visitors {
		if budget := 3.5 + rng.NormFloat64(); budget > price && sold < baked {
			sold++
		}
	}
	return price*float64(sold) - 1.2*float64(baked)
}
