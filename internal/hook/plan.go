package hook

// Plan says how an evaluation runs a translated model. The model has several ways to the same
// answer, and the walk starts again whenever it finds that another is due.
type Plan struct {
	// Composed is set once a translation's result is seen to be used other than linearly.
	// No mean may then stand for its paths.
	Composed bool
	// Watched is set once a translation has returned a mean, so that Composed may yet be due.
	Watched bool

	// Offered is set by a translation that has loops whose states may merge, and Obstacles
	// by one that has loops whose states may not.
	Offered   bool
	Obstacles string
	// Patience is 0 unless states are to be merged. An attempt at that is given up
	// beyond so many states, or so many paths in one sub-model.
	Patience int
	// MostRepeated is the limit on Repeated.
	MostRepeated int
	// Merges counts the paths that have joined others at the head of a loop. Steps counts the
	// turns from one state, and Repeated those of them that a replay has had to take again.
	Merges, Steps, Repeated int
	// Costliest describes the loop that took the most of a failed attempt, and Cost is about how much.
	Costliest string
	Cost      int
}
