package shop_test

import (
	"context"
	"fmt"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/examples/shop"
	"github.com/smoothad/smooth/kernel"
)

func Example_sharpen() {
	r, err := smooth.Gradient(shop.PenaltySmooth, []float64{100, 0.05}, smooth.Options{})
	fmt.Println(r.Value, r.Gradient, err)
	// Output: 1 [0.25 25] <nil>
}

func Example_rounding() {
	e, _ := shop.NewFreight(smooth.Options{Kernel: kernel.Uniform{}})
	r, err := e.Gradient(context.Background(), nil, []float64{2.5, 10})
	fmt.Printf("%.3f %.3f %v\n", r.Value, r.Gradient, err)
	// Output: 12.000 [4.000 3.000] <nil>
}

func Example_derivative() {
	r, err := smooth.Gradient(shop.WaveSmooth, []float64{0}, smooth.Options{})
	fmt.Println(r.Value, r.Gradient, err)
	// Output: 1 [0.5] <nil>
}
