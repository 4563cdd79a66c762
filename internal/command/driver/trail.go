package driver

import (
	"encoding/binary"
	"errors"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"sync/atomic"
	"unsafe"

	"github.com/edsrzf/mmap-go"
)

// A trail is a file, mapped into memory, where each worker notes the point at which it
// runs the original. The command can read it when the model has ended the process, or never
// returns. Runs of a translation leave no trace in it.
type trail struct {
	memory mmap.MMap
	words  []float64
	stride int
	owners []atomic.Pointer[rand.Rand] // a worker is known by its generator
	next   atomic.Uint32               // the place that a new worker tries first
}

// place is a worker's part of a trail: a count, which is odd during a run, and then the point.
type place []float64

// padding keeps workers off each other's cache lines.
const padding = 16

func trailStride(inputs int) int { return 1 + inputs + padding }

// openTrail makes room for twice the workers that run at one time. Each stage of an estimate
// may have new ones, which then take the places of those before the last.
func openTrail(name string, inputs, workers int) (*trail, error) {
	t := &trail{stride: trailStride(inputs), owners: make([]atomic.Pointer[rand.Rand], 2*workers+2)}
	size := t.stride * len(t.owners)
	if err := os.WriteFile(name, make([]byte, 8*size), 0o600); err != nil {
		return nil, err
	}
	f, err := os.OpenFile(name, os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	t.memory, err = mmap.Map(f, mmap.RDWR, 0)
	if err := errors.Join(err, f.Close()); err != nil {
		return nil, err
	}
	t.words = unsafe.Slice((*float64)(unsafe.Pointer(&t.memory[0])), size)
	return t, nil
}

// place returns that of the worker with the given generator.
func (t *trail) place(rng *rand.Rand) place {
	at := func(k int) place { return t.words[k*t.stride:][:t.stride-padding] }
	for k := range t.owners {
		if t.owners[k].Load() == rng {
			return at(k)
		}
	}
	for tries := len(t.owners); ; tries-- {
		if k := int(t.next.Add(1)-1) % len(t.owners); int64(at(k)[0])%2 == 0 || tries == 0 {
			t.owners[k].Store(rng)
			return at(k)
		}
	}
}

// enter notes the start of a run, and returns the count for leave.
func (p place) enter(x []float64) int64 {
	count := int64(p[0]) | 1
	copy(p.point(), x)
	p[0] = float64(count)
	return count
}

func (p place) leave(count int64) { p[0] = float64(count + 1) }

func (p place) point() []float64 { return p[1:] }

// Run is the last run that was begun in one place of a trail.
type Run struct {
	Place int
	X     []float64
	// Earlier is the number of runs before it in that place.
	Earlier int
	Ended   bool
}

// ReadTrail returns a Run for each place in which one has begun.
func ReadTrail(name string, inputs int) (runs []Run) {
	data, _ := os.ReadFile(name) // there is none before the first run
	words := make([]float64, len(data)/8)
	for i := range words {
		words[i] = math.Float64frombits(binary.NativeEndian.Uint64(data[8*i:]))
	}
	for k, p := range slices.Collect(slices.Chunk(words, trailStride(inputs))) {
		if count := int(p[0]); count > 0 && len(p) > inputs {
			runs = append(runs, Run{k, p[1 : 1+inputs], (count - 1) / 2, count%2 == 0})
		}
	}
	return runs
}
