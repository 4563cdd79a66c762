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

// A trail is a file, mapped into memory, where each worker notes the point that it
// is running. The command can read it when the model has ended the process, or never
// returns. Each worker has a count, which is odd during a run, and then the point.
type trail struct {
	memory mmap.MMap
	words  []float64
	stride int
	owners []atomic.Pointer[rand.Rand] // a worker is known by its generator
}

// trailStride keeps workers off each other's cache lines.
func trailStride(inputs int) int { return 1 + inputs + 16 }

// openTrail makes room for one more than the workers, since an estimate that starts
// again has a new one.
func openTrail(name string, inputs, workers int) (*trail, error) {
	t := &trail{stride: trailStride(inputs), owners: make([]atomic.Pointer[rand.Rand], workers+1)}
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

// enter notes the start of a run, and returns the count to raise at its end.
func (t *trail) enter(x []float64, rng *rand.Rand) *float64 {
	k := 0
	for ; k < len(t.owners)-1; k++ {
		if owner := t.owners[k].Load(); owner == rng || owner == nil && t.owners[k].CompareAndSwap(nil, rng) {
			break
		}
	}
	place := t.words[k*t.stride:]
	copy(place[1:], x)
	place[0]++
	return &place[0]
}

// Run is the last run that a worker began.
type Run struct {
	X []float64
	// Earlier is the number of its runs before that one.
	Earlier int
	Ended   bool
}

// ReadTrail returns a Run for each worker that has begun one.
func ReadTrail(name string, inputs int) (runs []Run) {
	data, _ := os.ReadFile(name) // there is none before the first run
	words := make([]float64, len(data)/8)
	for i := range words {
		words[i] = math.Float64frombits(binary.NativeEndian.Uint64(data[8*i:]))
	}
	for place := range slices.Chunk(words, trailStride(inputs)) {
		if count := int(place[0]); count > 0 && len(place) > inputs {
			runs = append(runs, Run{place[1 : 1+inputs], (count - 1) / 2, count%2 == 0})
		}
	}
	return runs
}
