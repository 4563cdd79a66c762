// Package serve is all that a model's main function needs. The command copies it to
// where a package outside the library may import it.
package serve

import (
	"context"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"unsafe"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/genrt"
	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/num"
)

//nolint:revive // These only spare the main function its imports, and names that the model's package may have taken.
type (
	Model       = driver.Model
	Translation = estimate.Translation
	Rand        = rand.Rand
	Real        = num.F64
	F16         = driver.Half
	F32         = float32
	F64         = float64
	Seed        = uint64
)

// Data holds a struct with a field for each of the model's parameters.
type Data[A any] struct {
	*driver.Store
	arguments *A
}

// Hold returns Data for the type of its argument.
func Hold[A any](A) Data[A] {
	arguments := new(A)
	return Data[A]{driver.NewStore(reflect.ValueOf(arguments).Elem()), arguments}
}

// Get returns the arguments for one run.
func (d Data[A]) Get() A {
	if d.Copies() {
		return *d.Copy().Interface().(*A)
	}
	return *d.arguments
}

// share is nil where the global generators are out of reach.
var share func(source, old rand.Source)

// Serve answers the command's requests.
func Serve[A any](data Data[A], m Model) {
	m.Data, m.Share = data.Store, share
	driver.Serve(m)
}

// Set stores an input.
func Set[F ~float64](to *F, v float64) { *to = F(v) }

// SetAll stores all the inputs, without copying them.
func SetAll[S ~[]F, F ~float64](to *S, x []float64) {
	*to = unsafe.Slice((*F)(unsafe.Pointer(unsafe.SliceData(x))), len(x))
}

// Result takes a model's result.
func Result[F ~float64](y F) float64 { return float64(y) }

// Results takes those of a model that returns a slice.
func Results[S ~[]F, F ~float64](y S) []float64 {
	return unsafe.Slice((*float64)(unsafe.Pointer(unsafe.SliceData(y))), len(y))
}

// Checked takes a model's result and error.
func Checked[R any](y R, err error) R {
	if err != nil {
		panic(driver.Returned{Err: err})
	}
	return y
}

// Background is the context that a model gets.
func Background() context.Context { return context.Background() }

// Fork is genrt.Fork.
func Fork(rng *rand.Rand) *rand.Rand { return genrt.Fork(rng) }

// Old returns a generator of math/rand that draws from source, until it is seeded.
func Old(source rand.Source) *oldrand.Rand { return scenario.Old(source) }

// Seeded returns a model's generator number k under --seed. The manual gives these
// formulas, so that users can repeat a scenario in their own code.
func Seeded(seed, k uint64) *rand.Rand { return rand.New(rand.NewPCG(seed, k)) }

// SeededOld is Seeded for math/rand.
func SeededOld(seed, k uint64) *oldrand.Rand {
	return oldrand.New(oldrand.NewSource(int64(seed + 1e9*k)))
}

// Record is genrt.Record.
func Record[G any](g G) G { return genrt.Record(g) }
