package smooth_test

import (
	"context"
	"fmt"
	"log"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

// Digital pays 1 above the strike, so its ordinary derivative is 0.
func Digital[T num.Real[T]](x []T) T {
	if x[0].Greater(num.Const[T](100)) {
		return num.Const[T](1)
	}
	return num.Const[T](0)
}

func Example() {
	res, err := smooth.Gradient(Digital, []float64{100}, smooth.Options{Kernel: kernel.Gaussian{}, Sharpness: 0.5})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f %.4f from %d paths\n", res.Value, res.Gradient, res.Paths)
	// Output: 0.5000 [0.1995] from 2 paths
}

func ExampleEvaluator() {
	e, err := smooth.New[float32](Digital, smooth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	slope := make([]float64, 1)
	for _, spot := range []float32{98, 100} {
		if _, err := e.Gradient(context.Background(), slope, []float32{spot}); err != nil {
			log.Fatal(err)
		}
		fmt.Printf("%v: %.3f\n", spot, slope[0])
	}
	// Output:
	// 98: 0.105
	// 100: 0.250
}

func ExampleInputs() {
	x := smooth.Inputs[float16.Float16](100.7)
	res, err := smooth.Gradient(Digital, x, smooth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Printf("%.4f at %.4f\n", res.Value, smooth.Float64s(x))
	// Output: 0.6654 at [100.6875]
}

// Spread pays 1 above each of two strikes.
func Spread[T num.Real[T]](x []T) []T {
	return []T{Digital(x), Digital([]T{x[0].AddConst(-2)})}
}

func ExampleJacobian_sampled() {
	res, err := smooth.Jacobian(Spread, []float64{100}, smooth.Options{Samples: 100_000})
	if err != nil {
		log.Fatal(err)
	}
	for k, value := range res.Values {
		fmt.Printf("%.2f ± %.4f, slope %.2f ± %.4f\n", value, res.ValuesStdErr[k], res.Jacobian.At(k, 0), res.JacobianStdErr.At(k, 0))
	}
	// Output:
	// 0.50 ± 0.0016, slope 0.25 ± 0.0005
	// 0.12 ± 0.0010, slope 0.10 ± 0.0009
}
