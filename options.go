package smooth

import "github.com/smoothad/smooth/kernel"

// Options set up the smoothing. The zero Options work.
type Options struct {
	// Kernel is the noise added to each comparison. nil means kernel.Logistic.
	Kernel kernel.Kernel
	// Sharpness multiplies each distance, so it has the units of 1/distance.
	// 0 means 1, and +Inf gives the crisp program exactly.
	Sharpness float64
	// Epsilon is the weight below which a side of a comparison is pruned. It
	// lies in [0, 1), and 0 means the precision's machine epsilon, or exact
	// pruning if the kernel is a kernel.Compact.
	Epsilon float64
	// LocalRule prunes a side by its local weight, as the paper's algorithm
	// does. The default prunes by the weight of the whole path.
	LocalRule bool
	// DropInvalid drops a flipped path that panics, hits a limit or is not
	// finite, instead of failing. The other side gets the local weight 1, and
	// Result.Dropped reports the loss. Such a walk uses one goroutine.
	DropInvalid bool

	// MaxPaths limits the number of paths. 0 means 2^20.
	MaxPaths int
	// MaxComparisons limits the comparisons on one path. 0 means 2^24.
	MaxComparisons int
	// MaxTape limits the operations on one path, at 32 bytes each. 0 means 2^23.
	MaxTape int
	// MaxStates limits the states of a Fold, or of a translated loop, after any one step. 0 means 2^16.
	MaxStates int

	// Workers above 1 walks subtrees on that many goroutines, so the model must
	// be safe to call concurrently. It pays from some thousands of paths on.
	// Results repeat bit for bit at a given count.
	Workers int

	// Samples above 0 estimates value and gradient without bias from that many
	// random paths, with standard errors. Nothing is pruned, and MaxPaths plays no
	// part. There is no Hessian, and DropInvalid is refused.
	Samples int
	// Seed selects the sampled paths, whatever the number of Workers. It also selects
	// what a translated model draws in place of the global generators' numbers.
	Seed uint64
}
