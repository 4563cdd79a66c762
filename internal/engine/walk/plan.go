package walk

import (
	"context"
	"errors"
	"fmt"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/hook"
)

// A state costs as much as some twenty paths of code that resumes, so a small tree is best
// walked, and an attempt to merge must cost little beside the walk that it would save.
const (
	// A tree is small below either of these, in paths and in comparisons over all its paths.
	fewPaths, littleWork = 1 << 12, 1 << 21
	// After muchWork, one attempt is worth the risk that the walk was nearly done.
	muchWork = 1 << 23
	// pathsPerState sets the patience from the size of the tree.
	pathsPerState, leastPatience = 1 << 11, 32
	// Replays may repeat so many steps for each path of the limit, up to some seconds' work.
	repeatedPerPath, manyPaths = 1 << 6, 1 << 16
	// After manyMerges, a full tape is taken to be the fault of a loop's length, and not of its states.
	manyMerges = 1 << 14
	// firstReview is the path at which a walk first looks at its progress.
	firstReview = 8
	endless     = math.MaxInt32
)

// ErrComposed aborts a walk whose model does not use a translation's result linearly.
var ErrComposed = errors.New("the result of a translation is not used linearly")

const composedAdvice = "The model uses a translation's result other than linearly, so its loops cannot be separated. " +
	"If the function of its mean is what you want, wrap the call in smooth.Expect. Otherwise set Samples"

// mergingDue aborts a walk whose tree seems to have so many paths.
type mergingDue float64

func (mergingDue) Error() string { return "merging is due" }

func (paths mergingDue) patience() int {
	return int(min(max(paths/pathsPerState, leastPatience), endless))
}

// Unmerged aborts an attempt to merge. It is a sentence that says why, or empty.
type Unmerged string

func (why Unmerged) Error() string { return string(why) }

// Course is a hook.Plan with what has been tried. All the walkers of an evaluation have the same.
type Course struct {
	hook.Plan
	tried   int  // the greatest patience so far
	changed bool // in more than Offered and Watched
}

// Follow calls walk, which must walk the whole tree, until it has found the plan that serves.
// That stays in force until the next call.
func (w *Walker) Follow(ctx context.Context, walk func() error) error {
	w.Start()
	return w.Replan(ctx, walk, walk())
}

// Start and Replan are the halves of Follow, for a caller that cannot afford a closure for its first walk.
func (w *Walker) Start() {
	if c := &w.Own; c.changed || c.Obstacles != "" {
		w.adopt(false, w.neverMerges)
		c.changed = w.neverMerges
	}
	w.Own.Offered, w.Own.Watched = false, false
}

// NeverMerge keeps Follow from any attempt at that.
func (w *Walker) NeverMerge() { w.neverMerges, w.Own.changed = true, true }

// adopt starts a new course.
func (w *Walker) adopt(composed, plain bool) {
	if w.Own = (Course{Plan: hook.Plan{Composed: composed}, changed: true}); plain {
		w.Own.tried = endless
	}
}

// Replan goes on after a first walk that ended with err.
func (w *Walker) Replan(ctx context.Context, walk func() error, err error) error {
	c := &w.Own
	var refusal, setback error // of the latest walk that did not merge, and of the latest that did
	for ; err != nil; err = walk() {
		due, isDue := errors.AsType[mergingDue](err)
		switch {
		case ctx != nil && ctx.Err() != nil:
			return err
		case errors.Is(err, ErrComposed):
			refusal, setback = nil, nil
			w.adopt(true, w.neverMerges)
		case c.Patience > 0:
			if isLimit(err) && c.Costliest != "" {
				err = fmt.Errorf("%w. %s", err, c.Costliest)
			}
			if setback = err; !Faultless(err) {
				// A path is at fault, or the tape is full. A plain walk words that better or gets by, if it ends.
				if (refusal != nil || c.tried >= w.MaxPaths) && !w.DropInvalid && (!isLimit(err) || c.Merges > manyMerges) {
					return err
				}
				c.tried = endless
			}
			if c.Patience = 0; refusal != nil {
				return c.explain(refusal, setback)
			}
		case isDue:
			w.attempt(due.patience())
		case !errors.Is(err, fault.ErrTooManyPaths):
			return err
		case c.Offered && c.tried < min(w.MaxPaths, endless):
			refusal = err
			w.attempt(endless)
		default:
			return c.explain(err, setback)
		}
	}
	return nil
}

func (w *Walker) attempt(patience int) {
	c := &w.Own
	c.tried, c.changed, c.Plan = patience, true, hook.Plan{
		Composed: c.Composed, Offered: c.Offered, Obstacles: c.Obstacles,
		Patience: patience, MostRepeated: min(patience, repeatedPerPath*min(w.MaxPaths, manyPaths)),
	}
}

// Replans reports whether a walk ended only so that it may start again under another plan.
func Replans(err error) bool {
	_, unmerged := errors.AsType[Unmerged](err)
	_, due := errors.AsType[mergingDue](err)
	return unmerged || due || errors.Is(err, ErrComposed)
}

// Faultless reports whether a walk ended through no fault of the path that it was on.
func Faultless(err error) bool { return Replans(err) || errors.Is(err, fault.ErrTooManyPaths) }

// explain adds to the error for too many paths why they were neither separated nor merged.
func (c *Course) explain(err, setback error) error {
	sentences, ok := errors.AsType[pathsError](err)
	if !ok {
		return err
	}
	why, _ := errors.AsType[Unmerged](setback)
	if setback != nil && !Faultless(setback) {
		why = Unmerged("Merging the states of its loops failed: " + setback.Error())
	}
	if sentences = append(slices.Clip(sentences), c.Obstacles, string(why)); c.Composed {
		sentences = append(sentences, composedAdvice)
	}
	return slices.DeleteFunc(sentences, func(s string) bool { return s == "" })
}

// review is called when the paths so far have doubled.
func (w *Walker) review() {
	w.nextReview *= 2
	if w.Sampling || w.cut != noCut {
		return
	}
	if c := w.Course; c.Offered && c.Patience == 0 {
		w.considerMerging()
	}
	if w.Stats.Paths == sizeAfter {
		w.considerCensus()
	}
}

// considerMerging asks for an attempt to merge if the tree seems large and most of it is still to do, or has been slow.
func (w *Walker) considerMerging() {
	if w.Stats.Paths == firstReview {
		w.bottom = w.top + 3 // eight paths take at least three levels
		return
	}
	paths, climbed := float64(w.Stats.Paths), float64(w.bottom-w.top)
	if paths <= 2*(climbed+float64(len(w.Splits)-w.top)) { // A chain has a path for each level.
		return
	}
	// The weight tells the size of an even tree. That of a skewed one grows at least as a power of its depth.
	size := max(paths/w.done(), math.Pow(paths, math.Log(float64(w.bottom))/math.Log(climbed)))
	large := size >= max(fewPaths, 32*paths) && size*float64(w.count) >= littleWork
	if due := mergingDue(size); (large || paths*float64(w.count) >= muchWork) && due.patience()/8 > w.Course.tried {
		w.Abort(due)
	}
}

// done returns the share of the part's weight that the paths so far have.
func (w *Walker) done() float64 {
	done := w.Weight
	for i := range w.Splits {
		if s := &w.Splits[i]; s.Flipped && !s.Pinned {
			done += s.Before * s.Own
		}
	}
	if w.part != nil {
		return done / w.part.weight
	}
	return done
}
