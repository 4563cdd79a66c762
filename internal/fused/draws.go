package fused

import "math/rand/v2"

// recording is a rand.Source that can be wound back.
type recording struct {
	source rand.Rand
	log    []uint64
	at     int
}

func (r *recording) Uint64() uint64 {
	if r.at == len(r.log) {
		r.log = append(r.log, r.source.Uint64())
	}
	r.at++
	return r.log[r.at-1]
}

// draws holds the recordings of the generators that a model has made.
type draws struct {
	all    map[*rand.Rand]*recording
	latest *rand.Rand
	its    *recording
}

// of puts a recording between r and its source, unless one is there.
func (d *draws) of(r *rand.Rand) *recording {
	if r == d.latest {
		return d.its
	}
	if d.all == nil {
		d.all = map[*rand.Rand]*recording{}
	}
	if d.all[r] == nil {
		d.all[r] = &recording{source: *r}
		*r = *rand.New(d.all[r])
	}
	d.latest, d.its = r, d.all[r]
	return d.its
}

func (d *draws) forget() {
	if d.latest != nil {
		clear(d.all)
		d.latest, d.its = nil, nil
	}
}
