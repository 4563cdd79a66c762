package main

//go:generate go run ../../cmd/smooth gen

const (
	items = 30
	days  = 60
)

// season is the demand for each item on each day, in days of its mean demand.
type season [items][days]float64

// costs are an item's: of an order, and of a unit held for a day or short.
func costs(item int) (order, holding, shortage float64) {
	return 1 + float64(item%5), 0.05 + 0.05*float64(item%3), 2 + 2*float64(item%4)
}

// cost is the shop's mean cost of a day. Item i is reordered when its stock, with
// what is on the way, falls below x[2i], and is filled up to x[2i] + x[2i+1].
// Orders take two days, and demand that is not met is lost.
//
//smooth:model
func cost(x []float64, seasons []season) float64 {
	total := 0.0
	for s := range seasons {
		for i := range items {
			total += itemCost(i, x[2*i], x[2*i+1], &seasons[s][i])
		}
	}
	return total / float64(len(seasons)*days)
}

func itemCost(item int, point, batch float64, demand *[days]float64) (total float64) {
	order, holding, shortage := costs(item)
	stock, tomorrow, later := 5.0, 0.0, 0.0
	for _, wanted := range demand {
		stock, tomorrow, later = stock+tomorrow, later, 0
		// This is a kink, which the mean over demands rounds off by itself.
		sold := min(stock, wanted) //smooth:crisp
		stock -= sold
		total += holding*stock + shortage*(wanted-sold)
		if stock+tomorrow < point {
			later = point + batch - stock - tomorrow
			total += order
		}
	}
	return total
}
