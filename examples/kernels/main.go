// Kernels measures bias against paths for every kernel and precision. It prints
// a table in Markdown, and draws a picture:
//
//	go run ./examples/kernels -o kernels.png
//
// To study another model, copy this directory, without its test, and edit model.go.
package main

import (
	"cmp"
	"flag"
	"fmt"
	"io"
	"log"
	"math"
	"os"

	"github.com/x448/float16"
	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

var kernels = []struct {
	name string
	kernel.Kernel
}{
	{"logistic", kernel.Logistic{}},
	{"Gaussian", kernel.Gaussian{}},
	{"arctan", kernel.Arctan{}},
	{"uniform", kernel.Uniform{}},
	{"triweight", kernel.Triweight{}},
}

// The first precision is the reference for the others' gradients.
var precisions = []struct {
	name     string
	epsilon  float64
	evaluate func(x []float64, o smooth.Options) (smooth.Result, error)
}{
	{"float64", 0, direct[float64]},
	{"float64, ε 1e-6", 1e-6, direct[float64]},
	{"float32", 0, direct[float32]},
	{"float16", 0, direct[float16.Float16]},
	{"bfloat16", 0, nested[num.BF16]},
}

// At one sharpness the kernels would blur by different amounts. So each gets the
// sharpness at which half of its noise lies within ±width of a comparison's distance.
var widths = []float64{0.3, 0.1, 0.03, 0.01, 0.003, 0.001}

// quartile returns the z at which Φ(z) is 3/4. Unlike a variance, every kernel has one.
func quartile(k kernel.Kernel) float64 {
	low, high := 0.0, 1e6
	for range 100 {
		if middle := (low + high) / 2; k.CDF(middle) < 0.75 {
			low = middle
		} else {
			high = middle
		}
	}
	return high
}

func direct[F num.Float](x []float64, o smooth.Options) (smooth.Result, error) {
	return smooth.Gradient(model, smooth.Inputs[F](x...), o)
}

// nested serves any number type. Unlike direct, it rounds weights and derivatives to T too.
func nested[T num.Real[T]](x []float64, o smooth.Options) (r smooth.Result, err error) {
	var stats trace.Stats
	value, gradient := reverse.Gradient(func(x []reverse.Var[T]) (y reverse.Var[T]) {
		y, stats, err = trace.Run(model, x, trace.Config{Kernel: o.Kernel, Sharpness: o.Sharpness, Epsilon: o.Epsilon})
		return y
	}, num.Reals[T](x...))
	return smooth.Result{Value: value.Float64(), Gradient: num.Float64s(gradient), Paths: stats.Paths, Pruned: stats.Pruned}, err
}

// A cell is a choice of width, kernel and precision, by their places in the lists.
type cell struct{ width, kernel, precision int }

// means are over the points.
type means struct {
	paths, pruned float64
	bias          float64 // the value's distance from the crisp one in float64
	slope         float64 // the length of the gradient
	slopeError    float64 // its distance from the gradient in the first precision
}

// measure returns the means for each precision.
func measure(o smooth.Options) ([]means, error) {
	all, sums := points(), make([]means, len(precisions))
	share := 1 / float64(len(all))
	for _, x := range all {
		crisp := model(num.Reals[num.F64](x...)).Float64()
		var reference []float64
		for i, p := range precisions {
			o.Epsilon = p.epsilon
			r, err := p.evaluate(x, o)
			if err != nil {
				return nil, fmt.Errorf("in %s at %v: %w", p.name, x, err)
			}
			if i == 0 {
				reference = r.Gradient
			}
			m := &sums[i]
			m.paths += share * float64(r.Paths)
			m.pruned += share * r.Pruned
			m.bias += share * math.Abs(r.Value-crisp)
			m.slope += share * floats.Norm(r.Gradient, 2)
			m.slopeError += share * floats.Distance(r.Gradient, reference, 2)
		}
	}
	return sums, nil
}

// run prints the table as it measures, and then draws the picture in the named file.
func run(w io.Writer, picture string) error {
	fmt.Fprintln(w, "| Width | Kernel    | Precision       |  Paths |    Bias |  Pruned | Gradient error |")
	fmt.Fprintln(w, "| ----- | --------- | --------------- | -----: | ------: | ------: | -------------: |")
	results := map[cell]means{}
	for i, width := range widths {
		for j, k := range kernels {
			all, err := measure(smooth.Options{Kernel: k.Kernel, Sharpness: quartile(k) / width})
			if err != nil {
				return fmt.Errorf("the %s kernel of width %v, %w", k.name, width, err)
			}
			for p, m := range all {
				results[cell{i, j, p}] = m
				fmt.Fprintf(w, "| %-5v | %-9s | %-15s | %6.1f | %#7.3g | %7.2g | %14.2g |\n",
					width, k.name, precisions[p].name, m.paths, m.bias, m.pruned, m.slopeError/cmp.Or(all[0].slope, 1))
			}
		}
	}
	return paint(results, picture)
}

func main() {
	picture := flag.String("o", "kernels.png", "the PNG `file` to draw in")
	flag.Parse()
	if err := run(os.Stdout, *picture); err != nil {
		log.Fatal(err)
	}
}
