package walk

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/site"
)

// failure is why a run of the model stopped.
type failure struct {
	cause   error
	invalid bool      // the path is at fault, and another may do better
	worded  bool      // cause is the whole message
	site    site.Site // where in the model, if known
}

// Fail stops the run because the current path is invalid.
func (w *Walker) Fail(cause error) { w.raise(&failure{cause: cause, invalid: true}) }

// Abort stops the run, and the walk with it.
func (w *Walker) Abort(err error) { w.raise(&failure{cause: err}) }

// raise also keeps the failure, so that a model which recovers from the panic
// still fails when it returns.
func (w *Walker) raise(f *failure) {
	if w.failed == nil {
		if f.site == (site.Site{}) {
			f.site = site.Here()
		}
		w.failed = f
	}
	panic(w.failed)
}

func (f *failure) Error() string { return f.cause.Error() }

const replayAdvice = "each path runs the model again, so it must not draw unseeded random numbers, range over a map or keep state between calls"

// FailReplay stops a replay that met another distance, or if the two are equal,
// other arithmetic.
func (w *Walker) FailReplay(was, is float64) {
	what := "the arithmetic before a comparison changed"
	if was != is {
		what = fmt.Sprintf("a comparison's distance was %v and is now %v", was, is)
	}
	w.Abort(fmt.Errorf("%w: %s; %s", fault.ErrReplay, what, replayAdvice))
}

// refuse fails a run that came to its end.
func (w *Walker) refuse(y float64) {
	if w.Replaying() {
		w.Abort(fmt.Errorf("%w: it returned before a comparison that it made last time; %s", fault.ErrReplay, replayAdvice))
	}
	w.Fail(fmt.Errorf("%w %v", errResult, y))
}

// caught turns a recovered value into a failure. It must run while the
// panicking stack still stands.
func (w *Walker) caught(v any) *failure {
	if w.failed != nil {
		return w.failed
	}
	f := &failure{invalid: true, site: site.Here()}
	switch v := v.(type) {
	case fault.Fatal:
		f.cause, f.invalid = v.Err, false
	case fault.Returned:
		f.cause = v
	case error:
		f.cause = fmt.Errorf("the model panicked: %w", v)
	default:
		f.cause = fmt.Errorf("the model panicked: %v", v)
	}
	if f.invalid && w.Replaying() {
		f.cause, f.invalid = fmt.Errorf("%w: %w where it ran well before; %s", fault.ErrReplay, f.cause, replayAdvice), false
	}
	return f
}

// explain words a failure. It runs the model again to learn where the splits
// are, which is why a walk that goes well need not note them.
func (w *Walker) explain(e Engine, f *failure) error {
	if f.worded {
		return f.cause
	}
	if f.cause == errTooManyPaths { //nolint:errorlint // A wrapped one is explained already.
		return w.TooManyPaths(e)
	}
	cause := f.cause
	if f.site != (site.Site{}) {
		cause = fmt.Errorf("%w (at %v)", cause, f.site)
	}
	switch {
	case !f.invalid:
		return cause
	case w.Course.Patience > 0 && isLimit(cause):
		return cause
	case w.Course.Patience > 0: // Merged paths have no one list of flips.
		return fmt.Errorf("%w: on one of the paths that were merged: %w. Compare crisply where that is guarded against (with //smooth:crisp)", fault.ErrInvalidPath, cause)
	case !w.onOriginal():
		advice := "Compare crisply there (with Float64(), or //smooth:crisp in plain Go), or set DropInvalid"
		if w.DropInvalid {
			advice = fmt.Sprintf("DropInvalid drops at most %d paths that hit a limit; compare crisply there (with Float64(), or //smooth:crisp in plain Go)", maxEndless)
		}
		return fmt.Errorf("%w: after flipping %s: %w. %s", fault.ErrInvalidPath, w.flips(e), cause, advice)
	case isLimit(cause):
		return cause
	}
	return fmt.Errorf("%w: on the original program's own path: %w", fault.ErrInvalidPath, cause)
}

// flips names the flipped comparisons, the deepest first: the walk has seen the
// path succeed without that one.
func (w *Walker) flips(e Engine) string {
	var sites []string
	for _, d := range slices.Backward(w.retrace(e, true)) {
		if name := (site.Site{File: d.File, Line: d.Line}).String(); d.Taken != d.Crisp && !slices.Contains(sites, name) {
			sites = append(sites, name)
		}
	}
	switch {
	case len(sites) == 0:
		return "a comparison"
	case len(sites) == 1:
		return "the comparison at " + sites[0]
	}
	return fmt.Sprintf("the comparison at %s (and before it %s)", sites[0], strings.Join(sites[1:min(len(sites), 4)], ", "))
}

// TooManyPaths returns the error for a tree over the limit. It names the
// comparisons that split most often on the current path.
func (w *Walker) TooManyPaths(e Engine) error {
	counts := map[site.Site]int{}
	for _, d := range w.retrace(e, false) {
		if d.Split {
			counts[site.Site{File: d.File, Line: d.Line}]++
		}
	}
	sites := slices.SortedFunc(maps.Keys(counts), func(a, b site.Site) int {
		return cmp.Or(counts[b]-counts[a], cmp.Compare(a.File, b.File), a.Line-b.Line)
	})
	var names []string
	for _, s := range sites[:min(len(sites), 3)] {
		names = append(names, fmt.Sprintf("%v (%d on one path)", s, counts[s]))
	}
	return pathsError{fmt.Sprintf("more than %d; the most splits are at %s", w.MaxPaths, strings.Join(names, ", "))}
}

// pathsError is sentences on a tree that is over the limit. Advice follows them.
type pathsError []string

func (e pathsError) Error() string {
	return fmt.Sprintf("%v: %s. %s", fault.ErrTooManyPaths, strings.Join(e, ". "), pathsAdvice)
}

func (pathsError) Unwrap() error { return fault.ErrTooManyPaths }

const pathsAdvice = "For terms of a sum use smooth.Expect (//smooth:separate in plain Go), for a loop over few states smooth.Fold, and for any model Samples. " +
	"Or raise Sharpness, Epsilon or MaxPaths"
