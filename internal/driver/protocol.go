// Package driver is the half of the command that is linked with a user's model.
// It answers requests from the command, as gobs on standard input and output.
package driver

import (
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/optim"
	"github.com/smoothad/smooth/proptest"
)

// Greeting is what the driver writes before its first reply. Anything earlier
// was printed by the user's packages.
const Greeting = "\x00smooth driver ready\x00"

// Kernels are the kernels by their names on the command line.
var Kernels = map[string]kernel.Kernel{"logistic": kernel.Logistic{}, "gaussian": kernel.Gaussian{}, "arctan": kernel.Arctan{}}

// Settings say how to evaluate.
type Settings struct {
	Kernel    string
	Precision int
	Options   smooth.Options // with no Kernel
}

// Request holds exactly one job.
type Request struct {
	Settings
	Evaluate *Evaluate
	List     *List
	Minimize *Minimize
	Check    *Check
}

// Reply answers a Request.
type Reply struct {
	// Partial marks a report of progress, which more replies follow.
	Partial     bool
	Err         string
	Evaluations []Evaluation
	Paths       []Listed
	Omitted     int // paths that a List left out
	Search      optim.Result
	Outcomes    []Outcome
}

// Evaluate asks for the model at several points.
type Evaluate struct {
	Points [][]float64
	// ValueOnly leaves out the derivatives, and OrValue does so where they are not
	// finite. Timed repeats a quick evaluation to measure it.
	ValueOnly, OrValue, Timed bool
}

// Evaluation is the model at one point, or the error there.
type Evaluation struct {
	Err string
	// Values and Gradients have an entry for each of the model's results.
	Values                  []float64
	Gradients               [][]float64
	Paths                   int
	Pruned, Dropped, StdErr float64
	GradientStdErr          []float64
	Time                    time.Duration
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

// Minimize asks for a search, in float64. Each partial reply has one step of it.
type Minimize struct {
	Start, Min, Max []float64
	Budget          int
	History         bool
}

// Check asks for the model's properties, in float64.
type Check struct {
	Box    proptest.Box
	Trials int
	Seed   uint64
}

// Outcome is what became of a property.
type Outcome struct {
	Text   string
	Failed bool
}
