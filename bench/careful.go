package main

import (
	"fmt"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/num"
)

// careful measures what a doubt costs. An unused infinite partial raises one in any model.
func careful() {
	type number = smooth.Number[float64]
	for _, w := range models.Workloads() {
		o, model := smooth.Options{Sharpness: w.Sharpness, LocalRule: true}, models.Named[number](w.Name)
		plain, want := timer(generic(w.Name, o), w.X)
		doubted, got := timer(must(smooth.New(func(x []number) number {
			num.Sqrt(x[0].AddConst(-x[0].Float64()))
			return model(x)
		}, o)), w.X)
		agree(w.Name, got, want.Value, want.Gradient, 1e-12)
		ns := inTurn(plain, doubted)
		fmt.Printf("%s: %v, and %v with a careful walk: %.0f times as long\n", w.Name, duration(ns[0]), duration(ns[1]), ns[1]/ns[0])
	}
}
