package logic_test

import (
	"fmt"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
)

func ExampleSharpen() {
	type T = smooth.Number[float64]
	// A price is felt over whole units, and a rate over hundredths.
	both := func(x []T) T {
		dear := logic.Greater(x[0], num.Const[T](100))
		high := logic.Sharpen(100, logic.Greater, x[1], num.Const[T](0.05))
		return logic.Probability(logic.And(dear, high))
	}
	r, err := smooth.Gradient(both, []float64{100, 0.05}, smooth.Options{})
	fmt.Println(r.Value, r.Gradient, err)
	// Output: 0.25 [0.125 12.5] <nil>
}

func ExampleSharpenFunc() {
	type T = smooth.Number[float64]
	step := func(x []T) T { return num.Sign(x[0]) }
	// The factor is the second input, so the gradient has the slope in it.
	r, err := smooth.Gradient(func(x []T) T { return logic.SharpenFunc(x[1], step, x[:1]) }, []float64{0.3, 2}, smooth.Options{})
	fmt.Printf("%.4f %.4f %v\n", r.Value, r.Gradient, err)
	// Output: 0.2913 [0.9151 0.1373] <nil>
}
