package walk

import (
	"context"
	"math"
)

// Split is a comparison on the current path at which both sides are walked,
// the crisp one first.
type Split struct {
	Own, Other float64 // the local weights of the crisp side and of the other
	Slope      float64 // the derivative of Own in the distance
	Before     float64 // the path's weight on arrival

	// These are the engine's: the mean of the crisp side, the operands' places
	// on the tape, the tape's length, and generated code's site and count.
	Mean                    float64
	A, B, Mark, Site, Spent int32

	Flipped bool // the path takes the other side
	Pinned  bool // the walk never changes sides here

	crisp    bool
	ordinal  int // which comparison of the path this is
	distance float64
	check    uint64
	id       uint64 // the path's identity before the split; see sideID
}

// Side returns how the current path answers the comparison.
func (s *Split) Side() bool { return s.crisp != s.Flipped }

// Open reports whether the other side is still to be walked.
func (s *Split) Open() bool { return !s.Flipped && !s.Pinned }

// Local returns the local weight of the current side and its slope.
func (s *Split) Local() (weight, slope float64) {
	if s.Flipped {
		return s.Other, -s.Slope
	}
	return s.Own, s.Slope
}

// Stats describe a walk. trace.Stats documents the fields.
type Stats struct {
	Paths           int
	Pruned, Dropped float64
	within          int // the paths of sub-models that split
}

// Add accumulates the statistics of another part of the walk.
func (s *Stats) Add(t Stats) {
	s.Paths += t.Paths
	s.Pruned += t.Pruned
	s.Dropped += t.Dropped
	s.within += t.within
}

// Capped returns s as users see it.
func (s *Stats) Capped() Stats {
	paths := s.Paths + s.within
	if s.Paths == 1 && s.within > 0 {
		paths--
	}
	return Stats{Paths: paths, Pruned: min(s.Pruned, 1), Dropped: min(s.Dropped, 1)}
}

// Walker walks the paths of one model depth first. It keeps only the splits of
// the current path, and answers from them when the model is run again.
type Walker struct {
	*Rules
	Splits []Split
	Weight float64 // of the current path
	Stats  Stats
	// Sampling is set while runs follow random paths.
	Sampling      bool
	start, stream uint64 // of the random numbers

	ctx      context.Context
	watching bool // ctx can end
	count    int  // comparisons met on this run
	alarm    int  // the count at which to poll
	known    int  // comparisons up to this one are replayed
	at       int  // the next split to replay
	made     int  // splits made in this pass

	nextReview int // the count of paths at which to review
	// bottom is about the depth of the first path, and top the least at which a split has flipped.
	bottom, top int

	part    *Part
	whole   Part // the part of a sub-model
	cut     int  // the depth at which a survey stops splitting
	skipped int  // splits that the cut left out
	sized   bool
	dead    map[uint64]bool
	endless int
	log     *logbook
	failed  *failure

	// Ratio is a sampled run's weight over the chance that it had.
	Ratio                   float64
	favours, favoursAtStart int      // that the run has left
	sharpened               []*Rules // those that SetSharpness has made

	// Course is the evaluation's, which is the Own of its outermost walker.
	Course      *Course
	Own         Course
	neverMerges bool
	memos
}

// Compare decides a comparison in which an operand depends on an input. check
// is a digest of the run so far, which a replay must repeat, or 0. The split
// is nil unless both sides are walked, and is valid until the next call.
func (w *Walker) Compare(op Op, a, b float64, check uint64) (bool, *Split) {
	crisp, d := op.Holds(a, b), a-b
	w.count++
	if w.count <= w.known && w.log == nil {
		return w.replay(crisp, d, check)
	}
	o := certain
	switch {
	case w.crisp:
	case d-d == 0: // finite
		o = w.weigh(op, d, crisp)
	case math.IsNaN(a) || math.IsNaN(b):
		w.Fail(ErrNaNOperand)
	}
	if w.log != nil {
		return w.logged(crisp, d, o, check)
	}
	return w.decide(crisp, d, o, check)
}

// Branch is Compare for a condition with the weights p and q, and the distance d. The
// split's Slope is the derivative in p.
func (w *Walker) Branch(p, q, d float64, crisp bool, check uint64) (bool, *Split) {
	if math.IsNaN(p + q) {
		w.Fail(ErrNaNOperand)
	}
	o := odds{p, q, 1}
	if !crisp {
		o = odds{q, p, -1}
	}
	w.count++
	if w.log != nil {
		return w.logged(crisp, d, o, check)
	}
	return w.answer(crisp, d, o, check)
}

// Known returns how many comparisons the run replays, the flipped one included.
func (w *Walker) Known() int { return w.known }

// Skip moves on to just after the given number of comparisons, fewer than Known,
// which an engine has answered from its own memory.
func (w *Walker) Skip(count int) {
	if count <= w.count {
		return
	}
	if w.count = count; count == w.known-1 {
		w.at = len(w.Splits) - 1
	}
	for w.Splits[w.at].ordinal <= count {
		w.at++
	}
}

func (w *Walker) answer(crisp bool, d float64, o odds, check uint64) (bool, *Split) {
	if w.count <= w.known {
		return w.replay(crisp, d, check)
	}
	return w.decide(crisp, d, o, check)
}

func (w *Walker) replay(crisp bool, d float64, check uint64) (bool, *Split) {
	s := &w.Splits[w.at]
	if w.count < s.ordinal {
		return crisp, nil
	}
	if s.distance != d || check != s.check && check != 0 && s.check != 0 {
		w.FailReplay(s.distance, d)
	}
	w.at++
	if s.Own == 0 { // forced
		return s.Side(), nil
	}
	return s.Side(), s
}

// decide applies the rules to a comparison met for the first time.
func (w *Walker) decide(crisp bool, d float64, o odds, check uint64) (bool, *Split) {
	if w.count >= w.alarm {
		w.pollComparisons()
	}
	if w.Sampling {
		return w.sample(crisp, o)
	}
	if w.Beyond() {
		w.skip(o)
		return crisp, nil
	}
	before := w.Weight
	if w.negligible(before, o.other) {
		w.Stats.Pruned += before * o.other
		return crisp, nil
	}
	var id uint64
	loss, forced := &w.Stats.Pruned, w.negligible(before, o.own)
	if w.DropInvalid {
		id = w.pathID()
		if w.dead[sideID(id, w.count, true)] {
			w.Stats.Dropped += before * o.other
			return crisp, nil
		}
		if w.dead[sideID(id, w.count, false)] {
			loss, forced = &w.Stats.Dropped, true
		}
	}

	s := w.push()
	s.Own, s.Other, s.Slope, s.Before = o.own, o.other, o.slope, before
	s.Flipped, s.Pinned, s.crisp = forced, forced, crisp
	s.ordinal, s.distance, s.check, s.id = w.count, d, check, id
	if forced {
		// Only the other side stays. That is rare, and the replay must know.
		*loss += before * o.own
		s.Own, s.Other, s.Slope = 0, 1, 0
		return !crisp, nil
	}
	w.Weight = before * o.own
	if w.made++; w.made >= w.MaxPaths {
		w.Abort(errTooManyPaths)
	}
	return crisp, s
}

// push adds a split, with whatever its fields last held.
func (w *Walker) push() *Split {
	n := len(w.Splits)
	if n == cap(w.Splits) {
		w.Splits = append(make([]Split, 0, 2*n+8), w.Splits...)
	}
	w.Splits = w.Splits[:n+1]
	return &w.Splits[n]
}

// Replaying reports whether the run has yet to reach the flipped split.
func (w *Walker) Replaying() bool { return w.count < w.known }

// Rewind prepares for running the model from the top along the current splits.
func (w *Walker) Rewind() {
	w.count, w.at, w.known, w.asked = 0, 0, 0, 0
	if n := len(w.Splits); n > 0 {
		w.known = w.Splits[n-1].ordinal
	}
	w.alarm = min(pollEvery, w.MaxComparisons)
	if w.log != nil {
		w.log.decisions = w.log.decisions[:0]
	}
}

// Arrive ends a run of the model, which gave the result y.
func (w *Walker) Arrive(y float64) {
	if w.failed != nil || w.count < w.known || y-y != 0 {
		w.refuse(y)
	}
	if !w.Beyond() {
		w.Stats.Paths++
	}
	if w.Stats.Paths == w.nextReview {
		w.review()
	}
	if w.watching {
		w.pollContext()
	}
}

// Flip moves to the other side of the open split at the given depth, and
// forgets the deeper ones. An engine either resumes the model there or rewinds.
func (w *Walker) Flip(depth int) {
	w.Splits = w.Splits[:depth+1]
	s := &w.Splits[depth]
	s.Flipped = true
	w.Weight, w.count, w.top = s.Before*s.Other, s.ordinal, min(w.top, depth)
}

// Next flips the deepest open split, and reports whether there was one.
func (w *Walker) Next() bool {
	for depth := len(w.Splits) - 1; depth >= 0; depth-- {
		if w.Splits[depth].Open() {
			w.Flip(depth)
			return true
		}
	}
	return false
}
