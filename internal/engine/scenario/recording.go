package scenario

import (
	"math/rand/v2"
	"sync"

	"github.com/smoothad/smooth/internal/hook"
)

// recording holds what a generator has given so far. The log only grows, so a
// reader may keep a slice of it and read that without the lock.
type recording struct {
	mutex sync.Mutex
	log   []uint64
	// draw takes the next number. If short is set, the reader wants only 63 bits.
	draw func(short bool) uint64
}

// through returns a log that includes the draw with the given index.
func (r *recording) through(index uint64, short bool) []uint64 {
	r.mutex.Lock()
	defer r.mutex.Unlock()
	for uint64(len(r.log)) <= index {
		r.log = append(r.log, r.draw(short))
	}
	return r.log
}

// cursor reads a recording. The first word of position counts its draws.
type cursor struct {
	position [2]uint64
	known    []uint64
	*recording
	// master marks the cursor that Record made, whose place each run's own takes.
	master bool
}

func (c *cursor) next(short bool) uint64 {
	at := c.position[0]
	if at >= uint64(len(c.known)) {
		c.known = c.through(at, short)
	}
	c.position[0]++
	return c.known[at]
}

// Uint64 implements rand.Source.
func (c *cursor) Uint64() uint64 { return c.next(false) }

// replay returns the source for one run.
func (r *recording) replay(s hook.Scenario) rand.Source {
	if s.Sampling {
		return stream(s, [2]uint64(r.through(1, true)))
	}
	return &cursor{recording: r}
}

// masterOf returns the recording behind a source that came from Record, or nil.
func masterOf(source rand.Source) *recording {
	switch source := source.(type) {
	case *cursor:
		if source.master {
			return source.recording
		}
	case *rand.Rand:
		if source != nil {
			return masterOf(SourceOf(source))
		}
	}
	return nil
}

// Record returns a source that reads a recording of the given one, unless that is
// nil or does so already.
func Record(source rand.Source) rand.Source {
	if source == nil || masterOf(source) != nil {
		return source
	}
	return &cursor{recording: &recording{draw: func(bool) uint64 { return source.Uint64() }}, master: true}
}

// Replay returns the source for one run, or the given one if Record did not make it.
func Replay(s hook.Scenario, source rand.Source) rand.Source {
	if r := masterOf(source); r != nil {
		return r.replay(s)
	}
	return source
}

// RecordRand is Record for a Rand.
func RecordRand(r *rand.Rand) *rand.Rand {
	if r == nil || masterOf(r) != nil {
		return r
	}
	return rand.New(Record(r))
}

// ReplayRand is Replay for a Rand.
func ReplayRand(s hook.Scenario, r *rand.Rand) *rand.Rand {
	if recording := masterOf(r); recording != nil {
		return rand.New(recording.replay(s))
	}
	return r
}
