package driver

import (
	"context"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

const (
	// A tree with more than tiePaths paths is judged from tieSamples random ones.
	tiePaths, tieSamples = 2000, 256
	// The shares of the value, or of the largest slope, that ties must change. What a number compared
	// with itself adds stays at any sharpness, while two tests disagree only as far as each is blurred.
	selfShare, pairShare = 1e-6, 0.02
)

// misleadingTies returns the ties whose independent noise changes the result. An evaluation that
// fails or runs out of time finds none.
func misleadingTies[F num.Float](ctx context.Context, e *smooth.Evaluator[F], job *Doubt) []fused.Tie {
	ctx, cancel := context.WithTimeout(ctx, doubtTime)
	defer cancel()
	o := e.Options()
	x, err := narrow[F](job.X)
	if err != nil || math.IsInf(o.Sharpness, 1) {
		return nil
	}
	walk := func(bound []fused.Tie) (fused.Tied, bool) {
		other, err := e.WithOptions(o)
		core := (*fused.Evaluator)(other)
		if err != nil || fused.Acquire(core, x) != nil {
			return fused.Tied{}, false
		}
		r, err := core.Ties(ctx, func(t fused.Tie) bool { return slices.Contains(bound, t) })
		return r, err == nil
	}

	if o.Workers = 0; o.Samples > 0 || job.Paths > tiePaths {
		o.Samples, o.DropInvalid = 3, false // most models have no ties, and a few paths show that
		if r, _ := walk(nil); len(r.Ties) == 0 {
			return nil
		}
		o.Samples = tieSamples
	}
	free, ok := walk(nil)
	if !ok || len(free.Ties) == 0 {
		return nil
	}
	var guilty []fused.Tie
	for _, share := range []float64{selfShare, pairShare} {
		suspects := slices.DeleteFunc(slices.Clone(free.Ties), func(t fused.Tie) bool { return t.Self != (share == selfShare) })
		if len(suspects) == 0 {
			continue
		}
		bound, ok := walk(suspects)
		if !ok || !differ(free, bound, share) {
			continue
		}
		for _, tie := range suspects {
			rest := slices.DeleteFunc(slices.Clone(suspects), func(t fused.Tie) bool { return t == tie })
			if r, ok := walk(rest); ok && differ(free, r, share) && !differ(bound, r, share) {
				suspects = rest
			}
		}
		guilty = append(guilty, suspects...)
	}
	return guilty
}

func differ(a, b fused.Tied, share float64) bool {
	apart := func(p, q []float64, offset int) bool {
		size := max(floats.Norm(p, math.Inf(1)), floats.Norm(q, math.Inf(1)))
		for i := range min(len(p), len(q)) {
			allowed := share*size + 1e-9*floats.Norm(a.Values, math.Inf(1)) + 1e-12
			if a.StdErrs != nil {
				allowed += 5 * math.Hypot(a.StdErrs[offset+i], b.StdErrs[offset+i])
			}
			if math.Abs(p[i]-q[i]) > allowed {
				return true
			}
		}
		return false
	}
	return apart(a.Values, b.Values, 0) || apart(a.Derivatives, b.Derivatives, len(a.Values))
}
