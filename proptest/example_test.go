package proptest_test

import (
	"fmt"
	"log"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

func fee[T num.Real[T]](x []T) T {
	if x[0].Less(num.Const[T](1)) {
		return num.Const[T](25)
	}
	return x[0]
}

func ExampleGrid_Model() {
	grid := proptest.Grid{Kernels: []kernel.Kernel{kernel.Uniform{}}, Precisions: []int{16, 64}}
	fmt.Print(grid.Model(fee, fee, fee, fee, proptest.Cube(1, -3, 3), proptest.Config{}))
	// Output:
	// kernel.Uniform, float16
	// ok    every path is finite (100 points)
	// ok    replays agree (100 points)
	// ok    weights sum to 1 (100 points)
	// ok    the value lies between the paths' values (100 points)
	// ok    high sharpness gives the crisp program (59 points)
	//       41 more could not be judged, as at [0.9999999999999999]: a comparison is a tie in float16
	// ok    the gradient matches finite differences (100 points)
	// ok    nothing jumps (100 points)
	// ok    the Hessian matches the gradient's differences (100 points)
	// ok    the nestings agree with the front door (100 points)
	// kernel.Uniform, float64
	// ok    every path is finite (100 points)
	// ok    replays agree (100 points)
	// ok    weights sum to 1 (100 points)
	// ok    the value lies between the paths' values (100 points)
	// ok    high sharpness gives the crisp program (96 points)
	// ok    the gradient matches finite differences (100 points)
	// ok    nothing jumps (100 points)
	// ok    the Hessian matches the gradient's differences (100 points)
	// ok    the nestings agree with the front door (100 points)
}

func ExampleGrid_Evaluators() {
	// smooth gen writes a faster constructor for a model in plain Go.
	e, err := smooth.New[float64](fee, smooth.Options{Sharpness: 10})
	if err != nil {
		log.Fatal(err)
	}
	grid := proptest.Grid{Kernels: []kernel.Kernel{kernel.Gaussian{}, kernel.Triweight{}}, Precisions: []int{64}}
	report := grid.Evaluators(nil, nil, e, fee, proptest.Cube(1, -3, 3), proptest.Config{})
	fmt.Println(len(report.Outcomes), report.Err())
	// Output: 18 <nil>
}

func ExampleConfig_skip() {
	whole := func(x []smooth.Number[float64]) smooth.Number[float64] { return num.Floor(x[0]) }
	report := proptest.Model(whole, proptest.Cube(1, -3, 3), proptest.Config{Skip: "jumps", Trials: 10})
	fmt.Println(report.Outcomes[6])
	fmt.Println(report.Err())
	// Output:
	// skip  nothing jumps: switched off
	// <nil>
}
