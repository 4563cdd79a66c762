// Package driver is the half of the command that is linked with a user's model.
// It answers requests from the command, as gobs on a pair of pipes.
package driver

import (
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/command/input"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/optim"
)

// Greeting is what the driver writes before its first reply. Anything earlier
// was printed by the user's packages.
const Greeting = "\x00smooth driver ready\x00"

// Settings say how to evaluate.
type Settings struct {
	Kernel    string
	Precision int
	Options   smooth.Options // with no Kernel
}

// Request holds exactly one job.
type Request struct {
	Settings
	Load     *Load
	Estimate *Estimate
	Doubt    *Doubt
	Evaluate *Evaluate
	Scan     *Scan
	List     *List
	Probe    *Probe
	Minimize *Minimize
	Search   *Search
	Check    *Check
	Verify   *Verify
}

// Reply answers a Request.
type Reply struct {
	// Partial marks a report of progress, which more replies follow.
	Partial     bool
	Err         string
	Notes       []string
	Digest      string // of the data
	Estimate    estimate.Result
	Flips       bool // the job may run a translation for boundaries
	Failure     *Failure
	Doubts      Doubts
	Evaluations []Evaluation
	Paths       []Listed
	Omitted     int          // paths that a List left out
	Unsuited    bool         // answers a Probe
	Search      optim.Result // with no Failure, which has its own field
	Outcomes    []Outcome
	Mismatch    *Mismatch
}

// Load gives the model its data. It is the first request.
type Load struct {
	Data []Datum
	// Copies gives each run a copy of them from the start.
	Copies bool
}

// Datum is the value of a parameter, or of one field of it.
type Datum struct {
	Name  string
	Param int
	Field string // its path, with dots
	// Omit names the fields that are not data.
	Omit   []string
	Source input.Source
}

// Estimate asks for an estimate of the original program. Each partial reply has
// the estimate so far.
type Estimate struct {
	X        []float64
	Settings estimate.Settings
	Running
}

// Running says how a job runs the original program.
type Running struct {
	// Trail is the file in which to keep the points being run; see ReadTrail.
	Trail string
	// NoBoundaries keeps it from that translation.
	NoBoundaries bool
	// Untranslated says why the model has none, if one was wanted.
	Untranslated string
}

// Failure is a run of the original program that failed.
type Failure struct {
	X     []float64
	Noisy bool
	Cause string
}

// Doubt asks whether the Gradient at X, which took the given time and Paths, may mislead.
// A model with several results has none.
type Doubt struct {
	X, Gradient []float64
	Paths       int
	Took        time.Duration
}

// Doubts answers a Doubt.
type Doubts struct {
	// Close is the typical distance of the comparisons that the sharpness blurs, if
	// those are most. Otherwise it is 0.
	Close float64
	// Hidden is set if the result moves in a way that the gradient does not show.
	Hidden bool
	// Ties are the comparisons whose independent noise changes the result.
	Ties []fused.Tie
}

// Evaluate asks for the model at several points.
type Evaluate struct {
	Points [][]float64
	// ValueOnly leaves out the derivatives, and OrValue does so where they are not
	// finite. Timed repeats a quick evaluation to measure it.
	ValueOnly, OrValue, Timed bool
	// WrtSharpness adds the derivatives in the sharpness.
	WrtSharpness bool
}

// Evaluation is the model at one point, or the error there.
type Evaluation struct {
	Err string
	// Values and Gradients have an entry for each of the model's results.
	Values    []float64
	Gradients [][]float64
	// StdErrs and GradientStdErrs are their standard errors, or nil if they are exact.
	StdErrs         []float64
	GradientStdErrs [][]float64
	// SharpnessSlopes are the derivatives of Values in the sharpness, if they were asked for.
	SharpnessSlopes, SharpnessStdErrs []float64
	Paths                             int
	Pruned, Dropped                   float64
	Time                              time.Duration
}

// List asks for the Most heaviest paths at X, and one Evaluation of them all.
type List struct {
	X    []float64
	Most int
}

// Listed is a path with its number in the walk.
type Listed struct {
	Index int
	smooth.Path
}

// Probe asks whether the path smoothing suits the model: its run at X repeats itself, and makes
// at most so many Comparisons.
type Probe struct {
	X           []float64
	Comparisons int
}

// Goal is what a search seeks, and what it may spend.
type Goal struct {
	Start, Min, Max []float64
	Maximize        bool
	Budget          int
	Time            time.Duration
}

// Minimize asks for a search of the smoothed paths, in float64. Each partial reply has the best
// point so far, with the latest step as its History.
type Minimize struct {
	Goal
	History bool
}

// Search asks for a search of the original program. The first partial reply has Flips, and the others are
// as for Minimize. The Failure is the start's if the search has Failed, and else the first that it backed away from.
type Search struct {
	Goal
	Running
	Seed    uint64
	Workers int
}

// Verify asks whether the crisp translation gives what the original does at some
// points, in float64.
type Verify struct {
	Points [][]float64
	// Draws says that the translation has stand-ins for the global generators.
	Draws bool
}

// Crisp is what one run gave: all its results, or an error.
type Crisp struct {
	Values []float64
	Err    string
}

// Mismatch answers a Verify that fails.
type Mismatch struct {
	Point                 int // an index of Points
	Original, Translation Crisp
	// Twice holds two runs that differ, if the model does not repeat itself.
	Twice []Crisp
}
