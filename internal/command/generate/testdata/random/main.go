// This command is the part of TestRandomGo that runs in the module under test. It
// checks the programs from the index in its argument on, and prints a line for each.
package main

import (
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"slices"
	"strconv"
	"time"

	"example.com/user/naive"
	"github.com/smoothad/smooth"
)

type number = smooth.Number[float64]

type program struct {
	x           []float64
	sharpness   float64
	factor      float64 // by which the model sharpens itself
	original    func([]float64) float64
	unoptimised func([]float64) float64
	oracle      func([]naive.Number) naive.Number
	generic     func([]number) number
	evaluator   func(smooth.Options) (*smooth.Evaluator[float64], error)
}

type outcome struct {
	Paths       int
	Faults      []string
	Miscompiled bool
	Immoderate  bool
}

const (
	// Separating a loop reorders its sum, so even a crisp value may be rounded differently.
	crispTolerance  = 1e-13
	smoothTolerance = 1e-11
	// moderate bounds a path's result. Beyond it the tolerances would hide faults.
	moderate = 1e7
)

func main() {
	first, err := strconv.Atoi(os.Args[1])
	if err != nil {
		log.Fatal(err)
	}
	for _, p := range programs[first:] {
		watchdog := time.AfterFunc(time.Minute, func() { log.Fatal("the program does not end") })
		if err := json.NewEncoder(os.Stdout).Encode(p.check()); err != nil {
			log.Fatal(err)
		}
		watchdog.Stop()
	}
}

// check hands out copies of the point, because a model may overwrite its input.
func (p program) check() (o outcome) {
	fault := func(format string, args ...any) { o.Faults = append(o.Faults, fmt.Sprintf(format, args...)) }

	crisp := p.original(slices.Clone(p.x))
	if again := p.original(slices.Clone(p.x)); again != crisp {
		fault("the generator is at fault: the original gives %v, and then %v", crisp, again)
	}
	// Now and then a random program meets a fault in gc's optimiser. The oracle
	// must then side with the build that is not optimised.
	if other := p.unoptimised(slices.Clone(p.x)); !near([]float64{other}, []float64{crisp}, crispTolerance) {
		crisp, o.Miscompiled = other, true
	}
	truth := naive.Enumerate(naive.Model(p.oracle), p.x, p.sharpness)
	o.Paths = truth.Paths
	if got := naive.Enumerate(naive.Model(p.oracle), p.x, math.Inf(1)).Value; !near([]float64{got}, []float64{crisp}, crispTolerance) {
		fault("the generator is at fault: the oracle's crisp value is %v, and the original's %v", got, crisp)
	}
	if o.Immoderate = !(truth.Largest < moderate); o.Immoderate || len(o.Faults) > 0 {
		return o
	}

	expect := func(what string, want []float64, tolerance float64, run func() (smooth.Result, error)) {
		if r, err := run(); err != nil {
			fault("%s: %v", what, err)
		} else if got := append([]float64{r.Value}, r.Gradient...); !near(got, want, tolerance) {
			fault("%s = %v, want %v", what, got, want)
		}
	}
	sharp := smooth.Options{Sharpness: math.Inf(1)}
	expect("the generic back end's crisp value", []float64{crisp}, crispTolerance, func() (smooth.Result, error) {
		return smooth.Value(p.generic, slices.Clone(p.x), sharp)
	})
	expect("the Evaluator's crisp value", []float64{crisp}, crispTolerance, func() (smooth.Result, error) {
		e, err := p.evaluator(sharp)
		if err != nil {
			return smooth.Result{}, err
		}
		return e.Value(context.Background(), slices.Clone(p.x))
	})

	soft, want := smooth.Options{Sharpness: p.sharpness / p.factor, Epsilon: 1e-100}, append([]float64{truth.Value}, truth.Gradient...)
	expect("the generic back end's value and gradient", want, smoothTolerance, func() (smooth.Result, error) {
		return smooth.Gradient(p.generic, slices.Clone(p.x), soft)
	})
	e, err := p.evaluator(soft)
	if err != nil {
		fault("%v", err)
		return o
	}
	expect("the Evaluator's value and gradient", want, smoothTolerance, func() (smooth.Result, error) {
		return e.Gradient(context.Background(), nil, slices.Clone(p.x))
	})
	// A second call on the same Evaluator shows what the first left behind.
	expect("the Evaluator's value", want[:1], smoothTolerance, func() (smooth.Result, error) {
		return e.Value(context.Background(), slices.Clone(p.x))
	})
	return o
}

// near measures errors against the largest number wanted, or against 1.
func near(got, want []float64, tolerance float64) bool {
	scale := max(1, slices.Max(want), -slices.Min(want))
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*scale })
}
