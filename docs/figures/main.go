// Figures redraws the paper's three illustrations, and the study of kernels:
// go generate ./docs/figures. This program draws the two orders of composing.
package main

//go:generate go run .
//go:generate go run ../../cmd/smooth plot ../../internal/testkit/models/plain/reference.go --func Crescent --at -1.5,2 --min -2,-1 --max 2,3 --trajectory -o crescent.png
//go:generate go run ../../cmd/smooth plot ../../examples/step/step.go --at 2,0.6 --min -2.5 --max 2.5 --sharpness 2 --points 240 --trajectory -o step.png
//go:generate go run ../../examples/kernels -o kernels.png

import (
	"log"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/command/atomicfile"
	"github.com/smoothad/smooth/internal/command/figure"
	"github.com/smoothad/smooth/internal/testkit/models"
)

type number = smooth.Number[float64]

func main() {
	apart := func(x []number) number { return models.Outer([]number{smooth.Expect(x, models.Inner)}) }
	f := figure.Curves{Title: "f(g(x)), where g jumps over the middle piece of f (sharpness 5)", Input: "x", X: floats.Span(make([]float64, 601), -2, 2)}
	for _, c := range []struct {
		name      string
		model     func([]number) number
		sharpness float64
	}{
		{"crisp", models.Compose[number], math.Inf(1)},
		{"compose, then smooth", models.Compose[number], 5},
		{"smooth, then compose", apart, 5},
	} {
		line := figure.Curve{Name: c.name}
		for _, x := range f.X {
			r, err := smooth.Gradient(c.model, []float64{x}, smooth.Options{Sharpness: c.sharpness})
			if err != nil {
				log.Fatal(err)
			}
			line.Values, line.Slopes = append(line.Values, r.Value), append(line.Slopes, r.Gradient[0])
		}
		f.Lines = append(f.Lines, line)
	}
	data, _, err := figure.Render(f, "png")
	if err == nil {
		err = atomicfile.Write(map[string][]byte{"composing.png": data})
	}
	if err != nil {
		log.Fatal(err)
	}
}
