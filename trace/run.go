package trace

import (
	"cmp"
	"context"
	"fmt"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/num"
)

// Config sets up a walk. The zero Config works. The fields mean the same as in
// smooth.Options, and errors match that package's with errors.Is.
type Config struct {
	// Kernel is the noise. nil means kernel.Logistic.
	Kernel kernel.Kernel
	// Sharpness scales every distance. 0 means 1, and +Inf is the crisp program.
	Sharpness float64
	// Epsilon is the weight below which a side is pruned. 0 means num.Epsilon of T,
	// or exact pruning if the kernel is a kernel.Compact.
	Epsilon float64
	// LocalRule prunes by a side's local weight instead of its path's weight.
	LocalRule bool
	// DropInvalid drops flipped paths that panic or are not finite, instead of
	// failing.
	DropInvalid bool
	// The limits on paths, on a path's comparisons and operations, and on the
	// states of a Fold. 0 means 2^20, 2^24, 2^23 and 2^16.
	MaxPaths, MaxComparisons, MaxTape, MaxStates int
	// Context stops the walk when it is done. It may be nil.
	Context context.Context
}

// Stats describe a finished walk. Paths is the number of paths in the result.
// Pruned and Dropped are the weights of the sides left out as too light and as
// invalid, each capped at 1.
type Stats struct {
	Paths           int
	Pruned, Dropped float64
}

func (e *engine[T]) stats() Stats {
	s := e.walker.Stats.Capped()
	return Stats{s.Paths, s.Pruned, s.Dropped}
}

// Decision is one comparison on a path. It has these fields:
//
//	File string; Line int // where it is in the model
//	Distance float64      // a-b for <, <= and ==; b-a for > and >=; False-True for a clause; x-cut in a rounding or a lookup
//	True, False float64   // the weights of its sides before pruning
//	Crisp, Taken bool     // the unsmoothed answer, and this path's
//	Split bool            // both sides are walked; if not, Taken has the local weight 1
//	Inner bool            // it is on the first path of a sub-model, which was smoothed by itself
type Decision = walk.Decision

// Path is one way through a model.
type Path[T num.Real[T]] struct {
	Decisions     []Decision
	Weight, Value T
}

// Run returns the smoothed value of f at x. f is called once for each path, so
// it must repeat itself; it may overwrite its argument.
func Run[T num.Real[T]](f func([]Smooth[T]) Smooth[T], x []T, c Config) (T, Stats, error) {
	y, stats, err := RunVector(asVector(f), x, c)
	if err != nil {
		var zero T
		return zero, stats, err
	}
	return y[0], stats, nil
}

// RunVector is Run for a model with several results.
func RunVector[T num.Real[T]](f func([]Smooth[T]) []Smooth[T], x []T, c Config) ([]T, Stats, error) {
	e, err := newEngine(f, x, c)
	if err == nil {
		err = e.walker.Follow(c.Context, func() error { return e.walker.Walk(c.Context, e, nil) })
	}
	if err != nil {
		return nil, Stats{}, err
	}
	y := make([]T, len(e.sums))
	for i := range y {
		y[i] = e.sums[i].Total()
	}
	return y, e.stats(), nil
}

// Paths calls visit for each path that Run would add up, the original
// program's first, until visit returns false. If f calls a translation with
// separated loops, the tree is walked once beforehand, as in smooth.Evaluator.Paths.
func Paths[T num.Real[T]](f func([]Smooth[T]) Smooth[T], x []T, c Config, visit func(Path[T]) bool) (Stats, error) {
	e, err := newEngine(asVector(f), x, c)
	if err == nil {
		err = e.walker.List(c.Context, e, false, func(decisions []Decision, _ float64) bool {
			return visit(Path[T]{decisions, e.weight, e.values[0]})
		})
	}
	if err != nil {
		return Stats{}, err
	}
	return e.stats(), nil
}

func asVector[T num.Real[T]](f func([]T) T) func([]T) []T {
	if f == nil {
		return nil
	}
	return func(x []T) []T { return []T{f(x)} }
}

func newEngine[T num.Real[T]](f func([]Smooth[T]) []Smooth[T], x []T, c Config) (*engine[T], error) {
	if f == nil {
		return nil, fmt.Errorf("%w: the model is nil", fault.ErrInput)
	}
	rules, err := walk.NewRules(walk.Settings{
		Kernel: c.Kernel, Sharpness: c.Sharpness, Epsilon: c.Epsilon,
		LocalRule: c.LocalRule, DropInvalid: c.DropInvalid,
		MaxPaths: c.MaxPaths, MaxComparisons: c.MaxComparisons, MaxStates: c.MaxStates,
	}, mishap.PrecisionOf[T]())
	err = cmp.Or(err, walk.CheckCount("MaxTape", c.MaxTape))
	for i := 0; i < len(x) && err == nil; i++ {
		err = walk.CheckInput(i, x[i].Float64())
	}
	if err != nil {
		return nil, err
	}
	return &engine[T]{walker: walk.Walker{Rules: rules}, model: f, x: x, weights: elementary.WeightsOf[T](), maxTape: cmp.Or(c.MaxTape, walk.DefaultMaxTape)}, nil
}
