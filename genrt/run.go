package genrt

import (
	"hash/maphash"
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/num"
)

// Some memory cannot change its type: a global, what an interface holds, another
// module's struct. A float there stands for an input-dependent number by being a box:
// a NaN whose spare bits say where that number is kept. Code that only moves floats
// about moves boxes just as well, and translated code unboxes what it computes with.
const (
	boxTag   = 0x7ffd << 48 // followed by 16 bits that tell runs apart, and 32 of index
	boxTag32 = 0x1ff << 22  // followed by the index
)

// Run is one call of a translated model.
type Run[T num.Real[T]] struct {
	// Anchor is an input, by which the walk is found.
	Anchor T

	boxes, narrow []T
	stamp         uint64 // the upper half of each box
	made          map[unsafe.Pointer]bool
	captures      map[unsafe.Pointer]captures
	global        *rand.Rand
	oldGlobal     *oldrand.Rand
	log           submodel.Log[T]
}

// Start begins a run at the inputs x.
func Start[T num.Real[T]](x []T) *Run[T] { return &Run[T]{Anchor: Anchor(x)} }

// Box returns a float64 that stands for v until the run ends.
func (r *Run[T]) Box(v T) float64 {
	if r.stamp == 0 { // A hash has a generator of its own, so the model's draws stay as they are.
		r.stamp = boxTag>>32 | maphash.String(maphash.MakeSeed(), "")>>48
	}
	r.boxes = append(r.boxes, v)
	return math.Float64frombits(r.stamp<<32 | uint64(len(r.boxes)-1))
}

// Unbox returns the number that v stands for, which is v itself unless it is a box.
func (r *Run[T]) Unbox(v float64) T {
	bits := math.Float64bits(v)
	if bits>>48 != boxTag>>48 {
		return num.Const[T](v)
	}
	if bits>>32 != r.stamp || int(uint32(bits)) >= len(r.boxes) {
		fault.Stale()
	}
	return r.boxes[uint32(bits)]
}

// Box32 is Box for a float32.
func (r *Run[T]) Box32(v T) float32 {
	// The index 0 is left out, since that is the NaN which arithmetic makes.
	if r.narrow = append(r.narrow, v); len(r.narrow) >= 1<<22 {
		fault.Raise("%w: one run stored more than four million input-dependent float32s in interfaces, globals or other modules' types; use float64 there", fault.ErrTapeFull)
	}
	return math.Float32frombits(boxTag32 | uint32(len(r.narrow)))
}

// Unbox32 is Unbox for a float32.
func (r *Run[T]) Unbox32(v float32) T {
	index := int(math.Float32bits(v) ^ boxTag32)
	if index == 0 || index > len(r.narrow) {
		return num.Const[T](float64(v))
	}
	return r.narrow[index-1]
}

// Scenario returns the scenario of the run.
func (r *Run[T]) Scenario() Scenario { return ScenarioOf(r.Anchor) }

// Rand returns what the run draws from in place of the global generator of math/rand/v2.
func (r *Run[T]) Rand() *rand.Rand {
	if r.global == nil {
		r.global = r.Scenario().Global()
	}
	return r.global
}

// OldRand is Rand for math/rand.
func (r *Run[T]) OldRand() *oldrand.Rand {
	if r.oldGlobal == nil {
		r.oldGlobal = r.Scenario().OldGlobal()
	}
	return r.oldGlobal
}

// Own returns the function f, and notes that translated code made it, so that it takes boxes.
func Own[T num.Real[T], F any](r *Run[T], f F) F {
	if r.made == nil {
		r.made = map[unsafe.Pointer]bool{}
	}
	r.made[Cast[unsafe.Pointer](f)] = true
	return f
}

// Owns reports whether Own has seen the function f.
func Owns[T num.Real[T], F any](r *Run[T], f F) bool { return r.made[Cast[unsafe.Pointer](f)] }

// Boxes holds the boxed numbers of code that resumes. Lowering Top frees the latest.
type Boxes struct {
	Top  int
	kept []Num
	made map[unsafe.Pointer]bool
}

// Box is Run.Box.
func (b *Boxes) Box(v Num) float64 {
	if v.I == 0 {
		return v.V
	}
	b.kept = append(b.kept[:b.Top], v)
	b.Top++
	return math.Float64frombits(boxTag | uint64(b.Top-1))
}

// Unbox is Run.Unbox.
func (b *Boxes) Unbox(v float64) Num {
	if bits := math.Float64bits(v); bits>>48 == boxTag>>48 {
		return b.kept[bits-boxTag]
	}
	return Num{V: v}
}
