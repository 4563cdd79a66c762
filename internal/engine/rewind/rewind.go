// Package rewind winds random generators back, so that several paths can go on
// from one state.
package rewind

import "math/rand/v2"

// Recording is a rand.Source that remembers what it has given.
type Recording struct {
	// At is the number of draws made. Setting it back repeats them.
	At int

	source rand.Rand
	log    []uint64
}

// Record puts a Recording between r and its source.
func Record(r *rand.Rand) *Recording {
	recording := &Recording{source: *r}
	*r = *rand.New(recording)
	return recording
}

// Uint64 implements rand.Source.
func (r *Recording) Uint64() uint64 {
	if r.At == len(r.log) {
		r.log = append(r.log, r.source.Uint64())
	}
	r.At++
	return r.log[r.At-1]
}

// End gives owner its source back, so that it goes on after the last draw recorded.
func (r *Recording) End(owner *rand.Rand) { *owner = r.source }

// Set holds the recordings of several generators.
type Set struct {
	all    map[*rand.Rand]*Recording
	latest *rand.Rand
	its    *Recording
}

// Of returns the Recording of r, which it starts if need be.
func (s *Set) Of(r *rand.Rand) *Recording {
	if r != s.latest {
		if s.all == nil {
			s.all = map[*rand.Rand]*Recording{}
		}
		if s.all[r] == nil {
			s.all[r] = Record(r)
		}
		s.latest, s.its = r, s.all[r]
	}
	return s.its
}

// Forget empties the Set.
func (s *Set) Forget() {
	if s.latest != nil {
		clear(s.all)
		s.latest, s.its = nil, nil
	}
}
