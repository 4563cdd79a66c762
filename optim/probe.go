package optim

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// A curve leads away from the best point as t grows from 0. At t = 1 it has gone
// about as far as the point is large.
type curve func(t float64) []float64

// line returns the curve from the best point along dir.
func (s *search) line(dir []float64) curve {
	from := s.X
	return func(t float64) []float64 { return floats.AddScaledTo(make([]float64, len(from)), from, t, dir) }
}

// scaling returns the curve that multiplies the given inputs by 2^(sign·t). Whole
// powers are exact, and so keep to a valley that is narrower than rounding.
func (s *search) scaling(sign float64, inputs ...int) curve {
	from := s.X
	return func(t float64) []float64 {
		if t > 1 {
			t = math.Round(min(t, 2200))
		}
		whole, fraction := math.Modf(sign * t)
		x := slices.Clone(from)
		for _, i := range inputs {
			x[i] = math.Ldexp(x[i]*math.Exp2(fraction), int(whole))
		}
		return x
	}
}

const (
	// firstStep is where a probe begins: near the point, but past the noise of a smooth minimum.
	firstStep = 0x1p-20
	// longStep is how far a value must stay level to count as a plateau.
	longStep = 0x1p-7
	// leap is the most that one step multiplies a size by.
	leap = 1e30
)

// sighting is what a probe saw.
type sighting struct {
	// reach is the last t before the value rose or the model failed.
	reach float64
	rose  bool
	// wall is the model's error, if it fails right beyond the lowest point.
	wall error
}

// probe follows a curve until the crisp value rises, and moves to the lowest point that
// it meets. It gives up on a level stretch at t = far. It does not look past a rise,
// which keeps the search local.
func (s *search) probe(c curve, t, far float64) (seen sighting, err error) {
	var (
		first, factor = t, 16.0
		best, bestAt  = point{x: s.X, crisp: s.Value}, 0.0
		last, hi      = s.X, math.Inf(1) // the point at seen.reach, and the first t that is too far
		failure       error
	)
	for range 100 {
		x := s.clamp(c(t))
		v := best.crisp
		if !slices.Equal(x, last) {
			if v, err = s.value(s.crisp, x); err != nil {
				break
			}
		} else if t > far || finite(hi) && hi <= 2*t {
			break
		}
		switch rounding := 1e-13 * math.Abs(best.crisp); {
		case v <= best.crisp+10*rounding && t > bestAt:
			if seen.reach, last = t, x; v < best.crisp-rounding {
				best, bestAt = point{x: x, crisp: v}, t
			}
		case finite(v):
			hi, seen.rose, failure = t, true, nil
		default:
			hi, failure = t, s.failure
		}
		lo, narrow := seen.reach, 4.0
		switch {
		case failure != nil && bestAt == lo:
			narrow = 1 + 1e-15
		case lo >= longStep: // a well may be small beside the way to it
			narrow = 1.02
		}
		switch {
		case !finite(hi) && (t < far || bestAt == t) && t < math.MaxFloat64:
			t, factor = s.further(c, t, factor, far)
		case lo == 0 && failure != nil:
			t, factor = t/factor, min(factor*factor, leap)
		case lo > 0 && finite(hi) && hi > narrow*lo:
			t = math.Sqrt(lo) * math.Sqrt(hi)
		default:
			t = 0
		}
		if t == 0 {
			break
		}
	}
	if hi-bestAt <= first {
		seen.wall = failure
	}
	if bestAt > 0 {
		if moved := s.moveTo(&best, math.Inf(1)); err == nil {
			err = moved
		}
	}
	return seen, err
}

// further returns the t that follows on the way out, and the next factor. The factor is
// squared each time, so that a few steps span all sizes. But on the point's own scale,
// where other valleys lie, the steps stay short.
func (s *search) further(c curve, t, factor, far float64) (float64, float64) {
	next := min(t*factor, math.MaxFloat64)
	if t < far {
		next = min(next, far)
	}
	if short := max(4*t, longStep/2); t < 1e3 && next > short {
		next, factor = short, 4
	}
	for most := leap * max(s.sizeOf(c(t)), 1); s.sizeOf(s.clamp(c(next))) > most && next > 1.01*t; {
		next = math.Sqrt(t) * math.Sqrt(next)
	}
	return next, min(factor*factor, leap)
}

// zoom tries the best point at smaller and larger sizes.
func (s *search) zoom() error {
	all := make([]int, len(s.X))
	for i := range all {
		all[i] = i
	}
	for _, sign := range []float64{-1, 1} {
		// A level stretch is followed until the size has passed 1 by far.
		size, t := s.sizeOf(s.X), firstStep
		if size == 0 {
			break
		}
		if size > extreme {
			t = 1
		}
		if _, err := s.probe(s.scaling(sign, all...), t, 10+max(-sign*math.Log2(size), 0)); err != nil {
			return err
		}
	}
	return nil
}
