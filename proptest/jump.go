package proptest

import (
	"cmp"
	"fmt"
	"iter"
	"math"
	"math/rand/v2"
	"slices"
)

func nothingJumps(s *Subject, x []float64) error {
	if math.IsInf(s.Smoothed.Options().Sharpness, 1) {
		return ErrSkip // the crisp program is meant to jump
	}
	verdict, r := ErrSkip, chance(x)
	for _, i := range s.axes(x, 2) {
		l := s.along(s.Smoothed, x, i)
		spans := l.cut(x[i], r)
		if slices.ContainsFunc(spans, func(s span) bool { return !math.IsNaN(s.misfit()) }) {
			verdict = nil
		}
		for j := range l.jumps(spans, r) {
			if cause := s.blame(x, i, j); cause != "" {
				return fmt.Errorf("as x[%d] passes %v the value jumps from %v (%d paths) to %v (%d paths); %s",
					i, j.a.at, j.a.value, j.a.paths, j.b.value, j.b.paths, cause)
			}
		}
	}
	return verdict
}

// cut divides the line at a place, near it, and anywhere.
func (l line) cut(at float64, r *rand.Rand) (spans []span) {
	nearest := min(1e-3*l.width(), max(math.Abs(at), 1)/8)
	near := math.Copysign(nearest*math.Pow(l.width()/nearest, r.Float64()*r.Float64()), r.NormFloat64())
	cuts := []float64{l.lo, at, at + near, at + 4*near, l.lo + l.width()*r.Float64(), l.lo + l.width()*r.Float64(), l.hi}
	slices.Sort(cuts)
	a := l.near(cuts[0])
	for _, cut := range cuts[1:] {
		b := l.near(cut)
		spans, a = append(spans, span{a, b}), b
	}
	return spans
}

// jumps searches each span for a jump, and then parts that those searches left
// aside: the longest and any, in turn. So neither one steep step nor a long tail
// can draw every search to itself.
func (l line) jumps(spans []span, r *rand.Rand) iter.Seq[span] {
	const searches = 9
	return func(yield func(span) bool) {
		spans = slices.DeleteFunc(spans, func(s span) bool { return !(s.misfit() > s.tolerated()) })
		given := len(spans)
		for n := range searches {
			if n == len(spans) {
				return
			}
			if n >= given {
				slices.SortStableFunc(spans[n:], func(s, t span) int { return cmp.Compare(t.length(), s.length()) })
				if (n-given)%2 == 1 {
					k := n + r.IntN(len(spans)-n)
					spans[n], spans[k] = spans[k], spans[n]
				}
			}
			j, found, rest := l.findJump(spans[n], span.tolerated)
			if found && !yield(j) {
				return
			}
			spans = append(spans, rest...)
		}
	}
}

// blame says what to do about a jump along x[i], or nothing if a sound model may make it.
func (s *Subject) blame(x []float64, i int, j span) string {
	if s.isPruning(x, i, j) {
		return s.blamePruning(x, i, j)
	}
	switch l := s.along(s.Smoothed, x, i); {
	case l.isLastDigit(j), l.rough(j.a.at, j.misfit(), thorough), s.isSteep(x, i, j), s.roughAround(s.Box.moved(x, i, j.a.at), j.misfit()):
		return ""
	case s.Smoothed.Options().DropInvalid:
		return "look for a crisp comparison or rounding, or a side that DropInvalid drops"
	}
	return "look for a crisp comparison or rounding"
}

// isPruning reports whether the jump is a side being pruned. If so, a smaller
// Epsilon moves it elsewhere.
func (s *Subject) isPruning(x []float64, i int, j span) bool {
	if j.a.pruned+j.b.pruned == 0 {
		return false
	}
	for _, factor := range []float64{0.3, 1e-3, 1e-6} {
		switch left := j.on(s.along(s.finer(factor, j.a.paths), x, i)).misfit(); {
		case left < j.misfit()/2:
			return true
		case math.IsNaN(left) && factor >= 1e-3:
			// The smaller Epsilon has let in an invalid path, or too many, so only the bound is left.
			return j.misfit() <= (j.a.pruned+j.b.pruned)*s.spread(s.Box.moved(x, i, j.a.at), s.Box.moved(x, i, j.b.at))
		}
	}
	return false
}

// blamePruning allows the jump that pruning promises, of about Epsilon times the
// values that the paths take. That is a fault only if it is a large part of the
// model's values, because Epsilon is large or because the pruned side's values
// grow as fast as its weight falls. A rare event has neither mark.
func (s *Subject) blamePruning(x []float64, i int, j span) string {
	const large, huge = 1.0 / 16, 1 << 20
	size := max(s.survey.largest, math.Abs(j.a.value), math.Abs(j.b.value))
	switch epsilon := s.pruning(); {
	case j.misfit() <= large*size:
	case epsilon > large:
		return "a side is pruned there, so lower Epsilon"
	case j.misfit() > huge*epsilon*size && s.lossLasts(x, i, j):
		return "a side with huge values is pruned there"
	}
	return ""
}

// lossLasts reports whether pruning still changes the value as much as at the
// jump where the pruned weight has become far smaller.
func (s *Subject) lossLasts(x []float64, i int, j span) bool {
	kept, lost := j.a, j.b
	if kept.pruned > lost.pruned {
		kept, lost = lost, kept
	}
	l, finer := s.along(s.Smoothed, x, i), s.along(s.finer(1e-12, kept.paths), x, i)
	for step := lost.at - kept.at; math.Abs(step) < 2*l.width(); step *= 2 {
		if far := l.near(lost.at + step); far.pruned < lost.pruned/16 {
			return math.Abs(finer.visit(far.at).value-far.value) > j.misfit()/2
		}
	}
	return false
}

// isSteep reports whether the jump is a smoothed step that is too narrow for the
// floats to resolve. If so, a lower sharpness turns it into a slope, or into what is
// left of a distance's rounding.
func (s *Subject) isSteep(x []float64, i int, j span) bool {
	for softer := range s.softer(1024, j.a.paths) {
		l := s.along(softer.Smoothed, x, i)
		switch soft := j.on(l); {
		case soft.misfit() <= soft.rounding():
			return true
		case math.IsNaN(soft.misfit()):
			return false
		case soft.misfit() < j.misfit()/16:
			return soft.misfit() <= softer.distanceRounding(s.Box.moved(x, i, j.a.at)) || l.rough(j.a.at, soft.misfit(), thorough)
		}
	}
	return false
}
