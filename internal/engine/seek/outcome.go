package seek

// Method is that of an attempt.
type Method string

// The methods.
const (
	Boundaries  Method = "boundaries"
	Differences Method = "differences"
	BFGS        Method = "BFGS"
	CMAES       Method = "CMA-ES"
	NelderMead  Method = "Nelder-Mead"
)

// Point is the best one at some time.
type Point struct {
	X             []float64
	Value, StdErr float64
	Method        Method
	// Runs counts those that were made by then.
	Runs int
}

// Outcome is what a search has found.
type Outcome struct {
	Point
	Verdict
	// Scenarios counts the fresh ones that gave the Value, and Invalid those that had none.
	Scenarios, Invalid int
	Failures           int
	Failure            *Failure
	// Refusal says why the translation was given up.
	Refusal error
}

// Ending is how a search ended.
type Ending int

// The endings.
const (
	Open      Ending = iota // it has not, or its time is over
	Spent                   // its runs are
	Converged               // a check finds nothing lower
	Blocked                 // the program fails right beside the point
	Unbounded
	Flat // no run differed from another
)

// Verdict is an Ending, with a sentence on it or none.
type Verdict struct {
	Ending Ending
	Reason string
}

// Failure is a run that panicked, or whose result is not finite.
type Failure struct {
	X   []float64
	Err error
	// File and Line locate a panic.
	File string
	Line int
}

func (f *Failure) Error() string { return f.Err.Error() }
