// Package serve is all that a model's main function needs. The command copies it to
// where a package outside the library may import it.
package serve

import (
	"context"
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"reflect"
	"unsafe"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/num"
)

//nolint:revive // These only spare the main function its imports, and names that the model's package may have taken.
type (
	Model = driver.Model
	Rand  = rand.Rand
	Real  = num.F64
	F16   = driver.Half
	F32   = float32
	F64   = float64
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
var share func(rand.Source)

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

// Checked takes a model's result and error.
func Checked[F ~float64](y F, err error) float64 {
	if err != nil {
		panic(driver.Returned{Err: err})
	}
	return float64(y)
}

// Background is the context that a model gets.
func Background() context.Context { return context.Background() }

// Fork returns a generator with a stream of its own.
func Fork(rng *rand.Rand) *rand.Rand { return rand.New(rand.NewPCG(rng.Uint64(), rng.Uint64())) }

// Old returns a generator of math/rand that draws from source, until it is seeded.
func Old(source rand.Source) *oldrand.Rand { return oldrand.New(&oldSource{source}) }

type oldSource struct{ rand.Source }

func (s *oldSource) Int63() int64 { return int64(s.Uint64() & math.MaxInt64) }

func (s *oldSource) Seed(seed int64) { s.Source = oldrand.New(oldrand.NewSource(seed)) }
