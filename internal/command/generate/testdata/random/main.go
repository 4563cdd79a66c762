// This command is the part of TestRandomGo that runs in the module under test. It
// checks the programs from the index in its argument on, and prints a line for each.
package main

import (
	"encoding/json"
	"errors"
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
	traced      func([]traced) traced // nil for most, since each instance takes long to compile
	evaluator   func(smooth.Options) (*smooth.Evaluator[float64], error)
}

type outcome struct {
	Paths       int
	Faults      []string
	Miscompiled bool
	Immoderate  bool
	Forced      bool
}

const (
	// Separating a loop reorders its sum, so even a crisp value may be rounded differently.
	crispTolerance  = 1e-13
	smoothTolerance = 1e-11
	// moderate bounds a path's result. Beyond it the tolerances would hide faults.
	moderate = 1e7
	// mostComposed bounds the paths of a square that is forced to merge. Its accumulators
	// are then state, so each path may be an exit, and each exit may run the loop again.
	mostComposed = 48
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
	crisp := p.original(slices.Clone(p.x))
	if again := p.original(slices.Clone(p.x)); again != crisp {
		o.fault("the generator is at fault: the original gives %v, and then %v", crisp, again)
	}
	// Now and then a random program meets a fault in gc's optimiser. The oracle
	// must then side with the build that is not optimised.
	if other := p.unoptimised(slices.Clone(p.x)); !near([]float64{other}, []float64{crisp}, crispTolerance) {
		crisp, o.Miscompiled = other, true
	}
	truth := naive.Enumerate(naive.Model(p.oracle), p.x, p.sharpness)
	o.Paths = truth.Paths
	if got := naive.Enumerate(naive.Model(p.oracle), p.x, math.Inf(1)).Value; !near([]float64{got}, []float64{crisp}, crispTolerance) {
		o.fault("the generator is at fault: the oracle's crisp value is %v, and the original's %v", got, crisp)
	}
	if o.Immoderate = !(truth.Largest < moderate); o.Immoderate || len(o.Faults) > 0 {
		return o
	}

	sharp := smooth.Options{Sharpness: math.Inf(1)}
	r, err := smooth.Value(p.generic, slices.Clone(p.x), sharp)
	o.expect("the generic back end: the crisp value", r, err, []float64{crisp}, crispTolerance)
	r, err = p.byEvaluator()[1].run(sharp)
	o.expect("the Evaluator: the crisp value", r, err, []float64{crisp}, crispTolerance)

	soft := smooth.Options{Sharpness: p.sharpness / p.factor, Epsilon: 1e-100}
	want := slices.Concat([]float64{truth.Value}, truth.Gradient, truth.Hessian)
	o.Forced = o.smoothed("the generic back end", want, soft, p.byFunctions(p.generic))
	o.Forced = o.smoothed("the Evaluator", want, soft, p.byEvaluator()) && o.Forced
	if p.traced != nil {
		o.smoothed("package trace", want, soft, p.byTrace())
	}
	// A model that is part of a larger one must give the mean of the square, and not the square of the mean.
	squared := p.byFunctions(func(x []number) number {
		y := p.generic(x)
		return y.Mul(y)
	})
	if truth.Paths <= mostComposed {
		o.smoothed("the square", truth.Square, soft, squared)
	} else {
		o.walked("the square", truth.Square, soft, squared[2:])
	}
	return o
}

// walked holds the calls to the value, gradient and Hessian in want, and returns the number of paths.
func (o *outcome) walked(who string, want []float64, options smooth.Options, calls []call) (paths int) {
	for _, c := range calls {
		r, err := c.run(options)
		o.expect(who+": "+c.name, r, err, want[:c.parts], smoothTolerance)
		paths = max(paths, r.Paths)
	}
	return paths
}

// smoothed is walked, and then again under ever lower limits on the paths, which force
// merging. It reports whether all the calls met the first limit. To save time, each
// later limit is tried with one call only.
func (o *outcome) smoothed(who string, want []float64, options smooth.Options, calls []call) (forced bool) {
	limit, due := o.walked(who, want, options, calls)-1, calls
	for round := 0; limit > 1 && len(o.Faults) == 0; round++ {
		options.MaxPaths = limit
		for _, c := range due {
			r, err := c.run(options)
			if errors.Is(err, smooth.ErrTooManyPaths) {
				return forced
			}
			o.expect(fmt.Sprintf("%s: %s with MaxPaths %d", who, c.name, limit), r, err, want[:c.parts], smoothTolerance)
		}
		forced, limit, due = true, limit/4, calls[round%len(calls):][:1]
	}
	return forced
}

func (o *outcome) fault(format string, args ...any) {
	o.Faults = append(o.Faults, fmt.Sprintf(format, args...))
}

func (o *outcome) expect(what string, r smooth.Result, err error, want []float64, tolerance float64) {
	got := append([]float64{r.Value}, r.Gradient...)
	if r.Hessian != nil {
		for i := range naive.Inputs * naive.Inputs {
			got = append(got, r.Hessian.At(i/naive.Inputs, i%naive.Inputs))
		}
	}
	if err != nil {
		o.fault("%s: %v", what, err)
	} else if !near(got, want, tolerance) {
		o.fault("%s = %v, want %v", what, got, want)
	}
}

// near measures errors against the largest number wanted, or against 1.
func near(got, want []float64, tolerance float64) bool {
	scale := max(1, slices.Max(want), -slices.Min(want))
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance*scale })
}
