// Greeks estimates the delta and the vega of two options by Monte Carlo: with
// ordinary differentiation, by bumping and repricing, and smoothed.
package main

import (
	"context"
	"fmt"
	"log"
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/stat"
	"gonum.org/v1/gonum/stat/distuv"

	"github.com/smoothad/smooth"
)

const (
	spot    = 100.0
	vol     = 0.2
	batches = 20
)

type option struct {
	name  string
	draws int // in a batch
	price func(spot, vol float64, draws []float64) float64
	maker func([]float64, smooth.Options) (*smooth.Evaluator[float64], error)
}

var options = []option{
	{"Digital call, 1,000,000 scenarios", 50_000, digital, newDigital},
	{"Down-and-out call, 100,000 scenarios", 5_000 * dates, knockOut, newKnockOut},
}

// estimate is a delta and a vega, with their standard errors.
type estimate struct{ mean, stdErr [2]float64 }

// estimate applies a method to each batch. Every method sees the same draws.
func (o option) estimate(method func(draws []float64) ([]float64, error)) (e estimate, err error) {
	r, draws := rand.New(rand.NewPCG(1, 2)), make([]float64, o.draws)
	var samples [2][]float64
	for range batches {
		for i := range draws {
			draws[i] = r.NormFloat64()
		}
		greeks, err := method(draws)
		if err != nil {
			return e, err
		}
		samples[0], samples[1] = append(samples[0], greeks[0]), append(samples[1], greeks[1])
	}
	for k := range samples {
		e.mean[k], e.stdErr[k] = stat.Mean(samples[k], nil), stat.StdDev(samples[k], nil)/math.Sqrt(batches)
	}
	return e, nil
}

func (o option) smoothed(sharpness float64) (estimate, error) {
	return o.estimate(func(draws []float64) ([]float64, error) {
		e, err := o.maker(draws, smooth.Options{Sharpness: sharpness})
		if err != nil {
			return nil, err
		}
		r, err := e.Gradient(context.Background(), nil, []float64{spot, vol})
		return r.Gradient, err
	})
}

// bumped takes central differences over the given share of each input.
func (o option) bumped(share float64) (estimate, error) {
	return o.estimate(func(draws []float64) ([]float64, error) {
		up, down := 1+share, 1-share
		return []float64{
			(o.price(spot*up, vol, draws) - o.price(spot*down, vol, draws)) / (2 * share * spot),
			(o.price(spot, vol*up, draws) - o.price(spot, vol*down, draws)) / (2 * share * vol),
		}, nil
	})
}

// closedForm returns the digital's delta and vega.
func closedForm() [2]float64 {
	d2 := (math.Log(spot/strike) + rate - vol*vol/2) / vol
	density := math.Exp(-rate) * distuv.UnitNormal.Prob(d2)
	return [2]float64{density / (spot * vol), -density * (d2 + vol) / vol}
}

func main() {
	for i, o := range options {
		fmt.Printf("%s\n\n%-26s%20s%20s\n", o.name, "", "delta", "vega")
		row := func(name string) func(estimate, error) {
			return func(e estimate, err error) {
				if err != nil {
					log.Fatal(err)
				}
				fmt.Printf("%-26s%10.5f ± %.5f%11.4f ± %.4f\n", name, e.mean[0], e.stdErr[0], e.mean[1], e.stdErr[1])
			}
		}
		if i == 0 {
			row("closed form")(estimate{mean: closedForm()}, nil)
		}
		row("ordinary differentiation")(o.smoothed(math.Inf(1)))
		row("bump by 1%")(o.bumped(0.01))
		row("bump by 0.01%")(o.bumped(1e-4))
		for _, h := range []float64{0.1, 0.3, 1, 3, 10, 100} {
			row(fmt.Sprint("smoothed, sharpness ", h))(o.smoothed(h))
		}
		fmt.Println()
	}
	fmt.Println("As the sharpness grows, the bias falls and the standard error rises.")
}
