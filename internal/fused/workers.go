package fused

import (
	"context"
	"errors"
	"fmt"
	"math/bits"
	"slices"
	"sync"
	"sync/atomic"
	"unsafe"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// subtree is one worker's task and its result.
type subtree struct {
	part                         *walk.Part
	values, derivatives, hessian []float64
	stats                        walk.Stats
}

// walkShared splits the tree at a fixed depth and has workers walk the subtrees.
// Their results are joined in the tree's order, whoever computed them, so a
// result repeats bit for bit. It reports false if one goroutine should walk
// the tree instead.
func (v *Evaluator) walkShared(ctx context.Context) (bool, error) {
	e := v.main
	top := walk.Top(min(bits.Len(uint(v.options.Workers))+4, 12))
	var tasks []subtree
	e.beyond = func() float64 {
		tasks = append(tasks, subtree{part: e.root.Subtree()})
		return 0
	}
	if err := e.walk(ctx, top); err != nil || len(tasks) == 0 {
		return err == nil, nil //nolint:nilerr // One goroutine meets the error again, and words it exactly.
	}
	if len(tasks)*(len(e.derivatives)+len(e.hessian)) > maxSharedTotals {
		return false, nil
	}

	var paths atomic.Int64
	paths.Store(int64(e.root.Stats.Paths))
	err := v.share(ctx, len(tasks), func(ctx context.Context, worker *engine, k int) error {
		t := &tasks[k]
		if err := worker.walk(ctx, t.part); err != nil {
			return err
		}
		t.values, t.derivatives, t.hessian = slices.Clone(worker.values), slices.Clone(worker.derivatives), slices.Clone(worker.hessian)
		t.stats = worker.root.Stats
		if paths.Add(int64(t.stats.Paths)) > int64(e.root.MaxPaths) {
			return worker.root.TooManyPaths(worker)
		}
		return nil
	})
	for _, worker := range v.workers[:min(v.options.Workers, len(tasks))] {
		e.overflow = e.overflow || worker.overflow
	}
	if err != nil {
		return true, err
	}
	return true, e.join(ctx, top, tasks)
}

// maxSharedTotals bounds the floats held for subtrees that await joining.
const maxSharedTotals = 1 << 25

// join adds the subtrees to the totals of the top of the tree.
func (e *engine) join(ctx context.Context, top *walk.Part, tasks []subtree) error {
	if !e.weighing {
		// The top splits' share of the gradient depends on the subtrees' means.
		k := 0
		e.beyond = func() float64 {
			k++
			return tasks[min(k, len(tasks))-1].values[0]
		}
		if err := e.walk(ctx, top); err != nil {
			return err
		}
	}
	for _, t := range tasks {
		if e.weighing {
			if len(t.values) != len(e.values) {
				return errOutputs(len(e.values), len(t.values))
			}
			floats.Add(e.values, t.values)
		}
		floats.Add(e.derivatives, t.derivatives)
		floats.Add(e.hessian, t.hessian)
		e.root.Stats.Add(t.stats)
	}
	return nil
}

func errOutputs(want, got int) error {
	return fmt.Errorf("%w: %w", fault.ErrInvalidPath, fault.Outputs(want, got))
}

var errGoexit = errors.New("smooth: the model ended a worker's goroutine, as t.Fatal does")

// share calls do for each of n tasks, on the workers' engines. It returns when
// all goroutines have ended, with the first error.
func (v *Evaluator) share(ctx context.Context, n int, do func(ctx context.Context, worker *engine, task int) error) error {
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	var (
		next  atomic.Int64
		once  sync.Once
		first error
		group sync.WaitGroup
	)
	for len(v.workers) < min(v.options.Workers, n) {
		v.workers = append(v.workers, v.newEngine())
	}
	for _, worker := range v.workers[:min(v.options.Workers, n)] {
		worker.prepare(v.main.job, v.main.x)
		worker.root.Own = v.main.root.Own
		group.Go(func() {
			err := errGoexit
			defer func() {
				if err != nil {
					once.Do(func() { first = err })
					cancel()
				}
			}()
			var failed error
			for k := int(next.Add(1)) - 1; k < n && failed == nil; k = int(next.Add(1)) - 1 {
				failed = do(ctx, worker, k)
			}
			err = failed
		})
	}
	group.Wait()
	return first
}

// padding keeps what one worker writes off the cache lines of another, which
// can make two workers slower than one.
type padding [128]byte

// padded returns n cells, or Numbers, with padding on both sides.
func padded[E any](n int) []E {
	const cells = len(padding{})/int(unsafe.Sizeof(cell{})) + 1
	return make([]E, n+2*cells)[cells:][:n:n]
}
