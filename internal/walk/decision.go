// Package walk holds the type that the library releases as trace.Decision. A released
// type keeps its import path, so this one stays beside the folder engine, where the
// walk itself is.
package walk

// Decision is one comparison on a path. Comparisons of constants make none.
type Decision struct {
	// File and Line locate the comparison in the model.
	File string
	Line int
	// Distance is a-b for a < b, a <= b and a == b, and b-a for a > b and
	// a >= b. For a clause it is False - True. A rounding or a lookup asks whether its
	// number is below one cut after another.
	Distance float64
	// True and False are the weights of the two sides before pruning.
	True, False float64
	// Crisp is the unsmoothed answer, and Taken the answer on this path.
	Crisp, Taken bool
	// Split is set if both sides are walked. Otherwise the side not taken was
	// dropped, and the one taken has the local weight 1.
	Split bool
	// Inner is set for a comparison on the first path of a sub-model, which was
	// smoothed by itself.
	Inner bool
}
