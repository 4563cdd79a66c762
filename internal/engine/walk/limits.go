package walk

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"runtime"

	"github.com/smoothad/smooth/internal/engine/fault"
)

const (
	// pollEvery is how many comparisons or operations pass between polls.
	pollEvery = 1 << 13
	// maxCallDepth stops runaway recursion well before Go's fatal stack overflow.
	maxCallDepth = 1 << 19
	// sizeAfter is the path at which the walk guesses the size of the tree.
	sizeAfter = 1 << 12
)

var (
	errTooManyPaths = fault.ErrTooManyPaths
	errCensusDue    = errors.New("census due")
)

func (w *Walker) pollContext() {
	if err := w.ctx.Err(); err != nil {
		if cause := context.Cause(w.ctx); !errors.Is(cause, err) {
			err = fmt.Errorf("%w: %w", err, cause)
		}
		w.Abort(fmt.Errorf("smooth: the walk was stopped: %w", err))
	}
}

func (w *Walker) pollComparisons() {
	if w.count > w.MaxComparisons {
		w.Fail(fmt.Errorf("%w: more than %d; end the loop, or raise MaxComparisons", fault.ErrTooManyComparisons, w.MaxComparisons))
	}
	w.alarm = min(w.count+pollEvery, w.MaxComparisons)
	w.poll()
}

// PollTape is called when a path's tape of n operations is about to grow. It
// returns the length at which to call again.
func (w *Walker) PollTape(n, limit int) int {
	if n >= limit {
		w.Fail(fmt.Errorf("%w: more than %d operations on one path; end the loop, or raise MaxTape", fault.ErrTapeFull, limit))
	}
	if n >= pollEvery {
		w.poll()
	}
	return min(n+min(n+256, pollEvery), limit)
}

func (w *Walker) poll() {
	if w.watching {
		w.pollContext()
	}
	var pc [1]uintptr
	if runtime.Callers(maxCallDepth, pc[:]) > 0 {
		w.Fail(fmt.Errorf("%w: calls nest more than %d deep; end the recursion, or write it as a loop", fault.ErrTooManyComparisons, maxCallDepth))
	}
}

// considerCensus asks for a census if the paths so far weigh so little that the
// tree is probably far over the limit.
func (w *Walker) considerCensus() {
	if !w.sized && w.MaxPaths >= 16*sizeAfter && w.done()*float64(w.MaxPaths) < sizeAfter/4 {
		w.Abort(errCensusDue)
	}
}

// census refuses a huge tree sooner than walking it would. It counts the splits
// along one path of every subtree at a fixed depth. Those are all distinct, so
// the count is a lower bound and never refuses a tree within the limit.
func (w *Walker) census(e Engine) *failure {
	w.sized = true
	w.restart(Top(bits.Len(uint(w.MaxPaths)) - 5))
	for {
		if f := w.guard(e, false); f != nil {
			if f.invalid {
				return nil // the walk itself will meet it, or drop it
			}
			return f
		}
		if w.made+w.skipped >= w.MaxPaths {
			return &failure{cause: errTooManyPaths}
		}
		if !w.Next() {
			return nil
		}
	}
}
