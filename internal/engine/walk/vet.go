package walk

import (
	"errors"
	"fmt"
	"math"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/mishap"
)

// An engine that follows its numbers' mishaps shows them to the walker before it compares or
// returns them, so that a failure says where it began. Below float64 an overflow that changes the
// outcome makes the path invalid. In float64 it is the user's own program, so only its slope is
// in doubt, and that only if slopes is set.

var (
	// ErrNaNOperand makes a path invalid that plain Go would go on with.
	ErrNaNOperand = errors.New("a comparison has a NaN operand")
	errResult     = errors.New("the result is")
)

// NotFinite reports whether a walk failed on a number that is NaN or infinite.
func NotFinite(err error) bool { return errors.Is(err, ErrNaNOperand) || errors.Is(err, errResult) }

// VetResult fails the path unless its result y is sound.
func (w *Walker) VetResult(y mishap.Value, slopes bool) {
	switch {
	case !y.Finite() && y.Mark != nil && !w.Replaying():
		w.Fail(fmt.Errorf("%w %v, because %s", errResult, y.V, y.Origin().Describe(w.Precision)))
	case !y.Finite():
		w.refuse(y.V)
	case y.Spoilt(w.Precision):
		w.spoilt(y, slopes, fmt.Sprintf("the result would be %.6g in place of %.6g", y.V, y.True().Float64()))
	}
}

// VetComparison fails the path unless comparing a with b is sound.
func (w *Walker) VetComparison(op Op, a, b mishap.Value, slopes bool) {
	for _, x := range [...]mishap.Value{a, b} {
		switch {
		case x.Mark == nil:
		case math.IsNaN(x.V) && !w.crisp:
			w.Fail(fmt.Errorf("%w, because %s", ErrNaNOperand, x.Origin().Describe(w.Precision)))
		case x.Spoilt(w.Precision):
			if got, want := w.weightOfTrue(op, a.V, b.V), w.weightOfTrue(op, a.True().Sub(b.True()).Float64(), 0); math.Abs(got-want) > 4*w.Precision.Epsilon {
				w.spoilt(x, slopes, fmt.Sprintf("a comparison would weigh %.3g in place of %.3g", got, want))
			}
		}
	}
}

func (w *Walker) spoilt(x mishap.Value, slopes bool, effect string) {
	if cause := x.Origin().Describe(w.Precision); w.Precision.Narrow() {
		w.Fail(fmt.Errorf("%s, so %s; rescale it, or use a higher precision", cause, effect))
	} else if slopes {
		w.Abort(fmt.Errorf("%w: %s, so %s; rescale it", fault.ErrNotFinite, cause, effect))
	}
}

func (r *Rules) weightOfTrue(op Op, a, b float64) float64 {
	o, crisp := certain, op.Holds(a, b)
	if d := a - b; !r.crisp && d-d == 0 {
		o = r.weigh(op, d, crisp)
	}
	if crisp {
		return o.own
	}
	return o.other
}
