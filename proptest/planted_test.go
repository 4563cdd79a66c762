package proptest_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/randprog"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

// ramp is sound. It rises from 0 to 1.5, with a jump.
func ramp[T num.Real[T]](x []T) T {
	return above(x[0], 0.3, 1).Add(num.Tanh(x[0]).AddConst(1).MulConst(0.25))
}

// bent is x with a wrong second derivative.
func bent[T num.Real[T]](x T, by float64) T {
	return num.Call(num.NewFunc("identity", func(v float64) float64 { return v }, func(float64) float64 { return 1 }, func(float64) float64 { return by }), x)
}

// fault is a change to the input of a model, and a property that must fail for it.
type fault[T num.Real[T]] struct {
	property string
	spoil    func(x T) T
}

// faults are sized for a precision by the factor small.
func faults[T num.Real[T]](small float64) []fault[T] {
	calls := 0.0
	drifts := func(x T) T { calls++; return x.AddConst(math.Sin(calls)) }
	return []fault[T]{
		{"finite differences", func(x T) T { return off(x, 1+small) }},
		{"jumps", func(x T) T { return x.Add(hidden(x, -0.4, small)) }},
		{"Hessian", func(x T) T { return bent(x, 4*small) }},
		{"is finite", func(x T) T { return x.MulConst(beyond(1, explode)(x.Float64())) }},
		{"replays", drifts},
		{"never falls", func(x T) T { return x.Sub(hidden(x, -0.4, 1)) }},
		{"lies in", func(x T) T { return x.MulConst(1000) }},
	}
}

func spoilt[T num.Real[T]](f func([]T) T, spoil func(T) T) func([]T) T {
	return func(x []T) T {
		x[0] = spoil(x[0])
		return f(x)
	}
}

// versions holds what Grid.Model takes.
type versions struct {
	f16    func([]half) half
	f32    func([]single) single
	f64    func([]number) number
	nested func([]proptest.Nested) proptest.Nested
}

var soundRamp = versions{ramp[half], ramp[single], ramp[number], ramp[proptest.Nested]}

func (v versions) check(bits int, box proptest.Box, c proptest.Config, extra ...proptest.Property) proptest.Report {
	return proptest.Grid{Precisions: []int{bits}}.Model(v.f16, v.f32, v.f64, v.nested, box, c, extra...)
}

// with returns v with fault number k in the precision alone.
func (v versions) with(k, bits int) (_ versions, property string) {
	switch small := smallFaults[bits]; bits {
	case 16:
		v.f16 = spoilt(v.f16, faults[half](small)[k].spoil)
	case 32:
		v.f32 = spoilt(v.f32, faults[single](small)[k].spoil)
	default:
		v.f64 = spoilt(v.f64, faults[number](small)[k].spoil)
	}
	return v, faults[number](0)[k].property
}

// smallFaults are the sizes of fault that each precision must find.
var smallFaults = map[int]float64{16: 0.1, 32: 1e-3, 64: 1e-3}

func TestAFaultInOnePrecisionAloneFailsItsCell(t *testing.T) {
	for n, k := range kernels {
		c := proptest.Config{Trials: 25, Options: smooth.Options{Kernel: k, Sharpness: 2}}
		claims := claims(proptest.Increasing(0), proptest.Bounded(0, 1.49))
		for bits := range smallFaults {
			soundRamp.check(bits, cube(1, -2, 1.5), c, claims...).Test(t)
			for i := range faults[number](0) {
				faulty, property := soundRamp.with(i, bits)
				t.Run(fmt.Sprint(n, bits, property), func(t *testing.T) {
					wantFailure(t, faulty.check(bits, cube(1, -2, 1.5), c, claims...), property)
				})
			}
		}
	}
}

func TestAFaultOfTheModelFailsInEveryCell(t *testing.T) {
	check := func(property string, v versions, k kernel.Kernel) {
		t.Helper()
		wantFailure(t, proptest.Grid{Kernels: []kernel.Kernel{k}}.Model(v.f16, v.f32, v.f64, v.nested, cube(1, -2, 1.5), proptest.Config{Trials: 25}), property)
	}
	const small = 1e-3 // about the last digit of float16
	for i, f := range faults[number](small)[:5] {
		check(f.property, versions{
			spoilt(ramp, faults[half](small)[i].spoil), spoilt(ramp, faults[single](small)[i].spoil),
			spoilt(ramp, f.spoil), spoilt(ramp, faults[proptest.Nested](small)[i].spoil),
		}, kernels[i%len(kernels)])
	}
	check("is finite", versions{root[half], root[single], root[number], root[proptest.Nested]}, kernel.Uniform{})
	check("between", versions{counting[half](), counting[single](), counting[number](), counting[proptest.Nested]()}, kernel.Gaussian{})
	logistic := kernel.Logistic{}
	check("sum to 1", soundRamp, custom{cdf: func(z float64) float64 { return 0.9 * logistic.CDF(z) }})
	check("crisp program", soundRamp, custom{cdf: func(z float64) float64 { return 0.1 + 0.8*logistic.CDF(z) }})
	check("Hessian", soundRamp, custom{order: 2, nth: func(z float64) float64 { return 1.01 * logistic.Derivative(2, z) }})
}

// root has a guard that must not be smoothed.
func root[T num.Real[T]](x []T) T { return num.Sqrt(num.Abs(x[0])) }

// counting returns a model that keeps state.
func counting[T num.Real[T]]() func([]T) T {
	calls := 0
	return func(x []T) T { calls++; return ramp(x).AddConst(float64(10 * (calls % 97))) }
}

func TestEachNestingIsHeldToTheFrontDoor(t *testing.T) {
	type nested = proptest.Nested
	for bits, small := range smallFaults {
		// The check runs the four nestings in turn, and the model has one path.
		for k, name := range []string{"trace.Run inside forward", "trace.Run inside reverse", "forward inside trace.Run", "reverse inside trace.Run"} {
			calls := 0
			v := versions{unary(num.Sin[half]), unary(num.Sin[single]), unary(num.Sin[number]), unary(func(x nested) nested {
				if calls++; calls > k {
					calls, x = 0, off(x, 1+small)
				}
				return num.Sin(x)
			})}
			wantMessage(t, v.check(bits, cube(1, -1, 1), proptest.Config{Trials: 5}), "FAIL  the nestings", "the derivative in x[0] is", "by "+name)
		}
		for _, spoil := range []func(nested) nested{
			func(x nested) nested { return x.AddConst(small) },
			func(x nested) nested { return constant[nested](x.Float64()) },
			func(x nested) nested { return x.MulConst(beyond(1, explode)(x.Float64())) },
		} {
			v := soundRamp
			v.nested = spoilt(ramp, spoil)
			wantFailure(t, v.check(bits, cube(1, -2, 1.5), proptest.Config{Trials: 25}), "nestings")
		}
	}
}

// A long run is: go test -v -run OnePrecisionOfRandom ./proptest -programs 500 -timeout 0
func TestFaultsInOnePrecisionOfRandomProgramsAreCaught(t *testing.T) {
	planted, caught := map[string]int{}, map[string]int{}
	for seed, n := *first, 0; n < int(*programs*2/3); seed++ {
		p, r := randprog.New(seed), rand.New(rand.NewPCG(seed, 4))
		s := setting{cube(randprog.Inputs, -2, 2), smooth.Options{Kernel: pick(r, kernels...), Sharpness: pick(r, 1.0, 5, 20)}}
		sound := versions{randprog.Model[half](p), randprog.Model[single](p), randprog.Model[number](p), randprog.Model[proptest.Nested](p)}
		// The program must depend on x[0] enough for a tenth of that slope to show in float16.
		if p.Enumerate().Paths > 32 || !shows(r, sound.f64, spoilt(sound.f64, func(x number) number { return off(x, 1.0002) }), s, 0, -2, false) {
			continue
		}
		bits, kind := []int{16, 32, 64}[n%3], n/3%4
		n++
		faulty, property := sound.with(kind, bits)
		if kind == 3 {
			faulty, property = sound, "nestings"
			faulty.nested = spoilt(sound.nested, faults[proptest.Nested](smallFaults[bits])[0].spoil)
		}
		name := fmt.Sprintf("float%d: %s", bits, property)
		planted[name]++
		if caughtWithin100(property, func(trials int) proptest.Report {
			return faulty.check(bits, s.box, proptest.Config{Seed: seed, Trials: trials, Options: s.options})
		}) {
			caught[name]++
		} else {
			t.Errorf("program %d over %v: %s missed its fault", seed, s, name)
		}
	}
	t.Logf("caught %v\nof %v", caught, planted)
}
