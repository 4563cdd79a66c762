package optim

// Step is a point that the search moved to.
type Step struct {
	X []float64
	// Value is the crisp value there, and Best the best so far. For a random program both are means over the scenarios
	// by which X was chosen, so they are a little flattered. Its last Step has the Result's value.
	Value, Best float64
	// Sharpness is 0 in a search of a program.
	Sharpness   float64
	Evaluations int
	// StdErr is that of Value, for a random program. It is +Inf for its first run.
	StdErr float64
	Method Method
}

// Stop is why a search ended.
type Stop string

// The reasons.
const (
	Converged Stop = "converged" // a check around the point finds none that is better
	Budget    Stop = "budget"    // MaxEvaluations are spent
	OutOfTime Stop = "time"      // Time is over
	Unbounded Stop = "unbounded" // the value improves until it or an input is about to overflow
	Blocked   Stop = "blocked"   // the value improves up to points where the model fails
	Flat      Stop = "flat"      // the search never moved, and saw no slope to follow
	Stalled   Stop = "stalled"   // no better point was found, but the slopes do not show an optimum
	Cancelled Stop = "cancelled" // the context ended
	Failed    Stop = "failed"    // the model or the settings are at fault
)

// Method is the way by which a search found its point.
type Method string

// The methods. [Minimize] has only the first.
const (
	Smoothing   Method = "smoothing"   // descent on the gradient of the smoothed paths
	Boundaries  Method = "boundaries"  // Adam on gradients by estimate.Boundaries
	Differences Method = "differences" // Adam on differences in random directions
	BFGS        Method = "BFGS"        // gonum's, on the ordinary gradient
	CMAES       Method = "CMA-ES"      // gonum's, which needs no gradient
	NelderMead  Method = "Nelder-Mead" // gonum's, which needs no gradient
)

// Result is the outcome of a search.
type Result struct {
	// X is the best point found, and Value its crisp value. For a random program, Value is the mean over
	// Scenarios that had no part in the choice of X, and StdErr is its standard error.
	X           []float64
	Value       float64
	Evaluations int
	History     []Step
	Stop        Stop
	// Reason says in a sentence what ended a search that is Unbounded, Blocked, Flat or
	// Stalled, with the model's error if one played a part. For one that Converged,
	// it names an input that had no effect, if there is one. For one that is OutOfTime or
	// Cancelled, it is set only if a run was left running.
	Reason string

	// Method is empty if a search of a program never left the start.
	Method Method
	StdErr float64
	// Scenarios is 0 unless the program is random. It is also 0 if a run never returned or the budget is tiny.
	// Value is then that of the last Step, and StdErr may be +Inf.
	Scenarios int
	// Fallback says why a program that came with a translation, or with a refusal of one, was searched without.
	Fallback string
	// Failures counts the runs of a program that were backed away from, and Failure is the first: an *estimate.RunError.
	Failures int
	Failure  error
}
