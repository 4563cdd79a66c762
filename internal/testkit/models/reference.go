// Package models holds the models with known answers that tests, benchmarks and
// figures share.
package models

import (
	_ "embed"
	"encoding/json"
	"fmt"

	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

// Step is the paper's step function, which is 0, 1 or 2.
func Step[T num.Real[T]](x []T) T {
	r := num.Const[T](2)
	if x[0].Mul(x[0]).Add(x[1].Mul(x[1])).Less(num.Const[T](2)) {
		r = r.AddConst(-1)
	}
	if x[0].Less(x[1]) {
		r = r.AddConst(-1)
	}
	return r
}

// Crescent has one kink, and the minimum 0 at the origin.
func Crescent[T num.Real[T]](x []T) T {
	u := x[1].AddConst(-1)
	q := x[0].Mul(x[0]).Add(u.Mul(u))
	a, b := q.Add(x[1]).AddConst(-1), x[1].Sub(q).AddConst(1)
	if a.Greater(b) {
		return a
	}
	return b
}

// Compose is Outer of Inner.
func Compose[T num.Real[T]](x []T) T { return Outer([]T{Inner(x)}) }

// Inner jumps at 0, over the middle piece of Outer.
func Inner[T num.Real[T]](x []T) T {
	if x[0].Less(num.Const[T](0)) {
		return x[0].AddConst(-2)
	}
	return x[0].AddConst(2)
}

// Outer has three pieces.
func Outer[T num.Real[T]](g []T) T {
	switch {
	case g[0].Less(num.Const[T](-1)):
		return num.Sin(g[0])
	case g[0].Greater(num.Const[T](1)):
		return num.Cos(g[0])
	}
	return num.Const[T](10)
}

func nested[T num.Real[T]](x []T) T {
	var zero T
	v := x[0]
	if v.Less(num.Const[T](1)) {
		if v = v.Mul(x[1]); v.Greater(zero) && v.Less(x[1]) {
			v = num.Exp(v)
		} else {
			v = v.Mul(v)
		}
	}
	if v = v.AddConst(-0.5); v.Less(zero) {
		v = v.MulConst(-3).AddConst(1)
	}
	return v
}

func clause[T num.Real[T]](x []T) T {
	if (x[0].Less(x[1]) || x[2].Greater(num.Const[T](1))) && !x[0].Mul(x[2]).Less(num.Const[T](0.25)) {
		return x[0].Add(x[1].Mul(x[2]))
	}
	return x[1].Neg()
}

func equality[T num.Real[T]](x []T) T {
	if x[0].Equal(x[1]) {
		return x[0].MulConst(5)
	}
	return x[1].Mul(x[1])
}

// special returns a jump times f(x[0]).
func special[T num.Real[T]](f func(T) T) func([]T) T {
	return func(x []T) T {
		if x[1].Less(num.Const[T](0)) {
			return f(x[0])
		}
		return f(x[0]).Mul(x[1])
	}
}

// Named returns the model of a Case or a Workload.
func Named[T num.Real[T]](name string) func([]T) T {
	return map[string]func([]T) T{
		"step": Step[T], "crescent": Crescent[T], "compose": Compose[T], "nested": nested[T], "clause": clause[T], "equality": equality[T],
		"neuron": Neuron[T], "barrier": barrier[T], "relax": relax[T], "wide": wide[T],
		"Gamma": special(num.Gamma[T]), "Lgamma": special(num.Lgamma[T]), "Erfinv": special(num.Erfinv[T]),
		"NormCDF": special(num.NormCDF[T]), "LogNormCDF": special(num.LogNormCDF[T]),
	}[name]
}

// Kernels are the built-in kernels by name.
var Kernels = map[string]kernel.Kernel{
	"logistic": kernel.Logistic{}, "gaussian": kernel.Gaussian{}, "arctan": kernel.Arctan{},
	"uniform": kernel.Uniform{}, "triweight": kernel.Triweight{},
}

// Case is a reference answer, which oracle.py computes to 60 digits.
type Case struct {
	Model, Kernel    string
	X, Gradient      []float64
	Sharpness, Value float64
	MeanGradient     []float64 `json:"mean_gradient"`
	Hessian          [][]float64
	MeanHessian      [][]float64 `json:"mean_hessian"` // Golden has none
}

func (c Case) String() string {
	return fmt.Sprintf("%s%v/%s/h=%v", c.Model, c.X, c.Kernel, c.Sharpness)
}

var (
	//go:embed golden.json
	goldenJSON []byte
	//go:embed compact.json
	compactJSON []byte
	//go:embed special.json
	specialJSON []byte
)

// Golden returns the reference answers for the kernels with tails.
func Golden() []Case { return decode(goldenJSON) }

// Compact returns the answers at Golden's points for the compact kernels.
func Compact() []Case { return decode(compactJSON) }

// Special returns the answers for the special functions. No entry is a sum that
// cancels, so each can be held to a relative error, however small it is.
func Special() []Case { return decode(specialJSON) }

func decode(text []byte) []Case {
	var cases []Case
	if err := json.Unmarshal(text, &cases); err != nil {
		panic(err)
	}
	return cases
}
