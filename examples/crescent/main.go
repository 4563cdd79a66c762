// Crescent runs the case study of Christodoulou and Naumann's paper: Adam on a
// function with a kink, at several sharpnesses. Then it walks their step
// function downhill from a point where the ordinary gradient is zero.
package main

import (
	"context"
	"fmt"
	"io"
	"log"
	"math"
	"os"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/optim"
)

// crescent has one kink, and the minimum 0 at the origin.
func crescent[T num.Real[T]](x []T) T {
	u := x[1].AddConst(-1)
	q := x[0].Mul(x[0]).Add(u.Mul(u))
	return num.Max(q.Add(x[1]).AddConst(-1), x[1].Sub(q).AddConst(1))
}

// step is 0 on half a disc, and 1 or 2 elsewhere.
func step[T num.Real[T]](x []T) T {
	r := num.Const[T](2)
	if x[0].Mul(x[0]).Add(x[1].Mul(x[1])).Less(num.Const[T](2)) {
		r = r.AddConst(-1)
	}
	if x[0].Less(x[1]) {
		r = r.AddConst(-1)
	}
	return r
}

type number = smooth.Number[float64]

func crisp(f func([]num.F64) num.F64, x []float64) float64 {
	return f([]num.F64{num.F64(x[0]), num.F64(x[1])}).Float64()
}

// descend takes Adam's steps from x, and calls visit after each until it
// returns false.
func descend(f func([]number) number, x []float64, sharpness, rate float64, visit func(steps int) bool) error {
	e, err := smooth.New(f, smooth.Options{Sharpness: sharpness})
	if err != nil {
		return err
	}
	adam := optim.Adam{Rate: rate}
	gradient := make([]float64, len(x))
	for steps := 0; visit(steps); steps++ {
		if _, err := e.Gradient(context.Background(), gradient, x); err != nil {
			return err
		}
		adam.Step(x, gradient)
	}
	return nil
}

func table(w io.Writer) error {
	counts := []int{200, 300, 400, 500, 750, 1000, 1500, 2000}
	fmt.Fprint(w, "Crescent after Adam's steps at the rate 0.01 (the minimum is 0)\n\nsharpness")
	for _, n := range counts {
		fmt.Fprintf(w, "%8d", n)
	}
	for _, h := range []float64{10, 50, 100, 500, 1000, math.Inf(1)} {
		fmt.Fprintf(w, "\n%9v", h)
		x := []float64{-1.41831, 2}
		err := descend(crescent, x, h, 0.01, func(steps int) bool {
			if slices.Contains(counts, steps) {
				fmt.Fprintf(w, "%8.4f", crisp(crescent, x))
			}
			return steps < slices.Max(counts)
		})
		if err != nil {
			return err
		}
	}
	return nil
}

func stairs(w io.Writer) error {
	x := []float64{2, -1}
	ordinary, err := smooth.Gradient(step, x, smooth.Options{Sharpness: math.Inf(1)})
	if err != nil {
		return err
	}
	fmt.Fprintf(w, "\n\nThe step function at sharpness 1, from where its ordinary gradient is %v\n\n", ordinary.Gradient)
	last := math.Inf(1)
	return descend(step, x, 1, 0.05, func(steps int) bool {
		if y := crisp(step, x); y != last {
			fmt.Fprintf(w, "after %3d steps: f(%.3f, %.3f) = %v\n", steps, x[0], x[1], y)
			last = y
		}
		return last > 0 && steps < 1000
	})
}

func run(w io.Writer) error {
	if err := table(w); err != nil {
		return err
	}
	return stairs(w)
}

func main() {
	if err := run(os.Stdout); err != nil {
		log.Fatal(err)
	}
}
