package num_test

import (
	"fmt"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

type smoothed = smooth.Number[float64]

func ExampleFloor() {
	// The noise is flat over ±0.25, so the floor of 2.1 is 1 with the weight 0.3.
	r, err := smooth.Gradient(func(x []smoothed) smoothed { return num.Floor(x[0]) },
		[]float64{2.1}, smooth.Options{Kernel: kernel.Uniform{}, Sharpness: 4})
	fmt.Printf("%.2f %.2f from %d paths, %v\n", r.Value, r.Gradient, r.Paths, err)
	// Output: 1.70 [2.00] from 2 paths, <nil>
}

func ExampleRound() {
	// On plain numbers each is its namesake in package math.
	x := num.F64(-2.5)
	fmt.Println(num.Floor(x), num.Ceil(x), num.Trunc(x), num.Round(x), num.RoundToEven(x))
	// Output: -3 -2 -2 -3 -2
}

func ExampleSearch() {
	bands, fees := num.Reals[smoothed](10, 20, 50), num.Reals[smoothed](1, 3, 7, 12)
	r, err := smooth.Gradient(func(x []smoothed) smoothed { return fees[num.Search(bands, x[0])] },
		[]float64{20}, smooth.Options{Kernel: kernel.Uniform{}})
	fmt.Println(r.Value, r.Gradient, err)
	// Output: 5 [2] <nil>
}

func ExampleArgMax() {
	prizes := num.Reals[smoothed](0, 8)
	r, err := smooth.Gradient(func(x []smoothed) smoothed { return prizes[num.ArgMax(x)] }, []float64{1, 1}, smooth.Options{})
	fmt.Println(r.Value, r.Gradient, err)
	// Output: 4 [-2 2] <nil>
}

func ExampleArgMin() {
	fmt.Println(num.ArgMin(num.Reals[num.F32](3, 1, 1)))
	// Output: 1
}
