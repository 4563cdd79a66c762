package fused

import (
	"context"
	"math"

	"github.com/smoothad/smooth/internal/fault"
	"github.com/smoothad/smooth/internal/walk"
)

// Sampling estimates the gradient by the score function: a path with the result
// f and the weight κ gives ∇f + (f - b)·∇log κ. That is unbiased for any baseline
// b that does not depend on the path. Here b is the mean of the block's earlier
// paths, which leaves the path itself out and needs only one sweep.

// blockSize is the number of samples in one task. Blocks are merged in order, so
// the result does not depend on who computed them.
const blockSize = 128

// seed sets the adjoints for the estimate from one path, scaled by share.
func (t *tape) seed(y Num, share float64, splits []walk.Split, baseline float64) {
	t.entries[y.I].adjoint += share
	if t.frozen {
		return
	}
	for k := range splits {
		s := &splits[k]
		weight, slope := s.Local()
		bar := share * (y.V - baseline) * slope / weight
		t.entries[s.A].adjoint += bar
		t.entries[s.B].adjoint -= bar
	}
}

// moments are the means of some samples, and the sums of their squared deviations.
type moments struct {
	n             float64
	mean, squares []float64
}

func (m *moments) reset(size int) {
	m.n, m.mean, m.squares = 0, zeros(m.mean, size), zeros(m.squares, size)
}

func (m *moments) add(sample []float64) {
	m.n++
	share, mean, squares := 1/m.n, m.mean[:len(sample)], m.squares[:len(sample)]
	for i, v := range sample {
		d := v - mean[i]
		mean[i] += d * share
		squares[i] += d * (v - mean[i])
	}
}

func (m *moments) merge(o *moments) {
	n := m.n + o.n
	for i := range o.mean {
		d := o.mean[i] - m.mean[i]
		m.mean[i] += d * (o.n / n)
		m.squares[i] += o.squares[i] + d*d*(m.n*o.n/n)
	}
	m.n = n
}

// block is a range of samples with their moments: of the results, then of a row
// of derivatives for each.
type block struct {
	from, to, outputs int
	seed              uint64
	moments
	stats walk.Stats
}

// sampler is the engine's part that only sampling uses.
type sampler struct {
	block            *block
	pilot, estimates []float64
}

// draw runs the model along the random path with the given number.
func (e *engine) draw(sample uint64) {
	e.root.Seed(e.block.seed, sample)
	if e.resuming {
		e.sumResumed()
		return
	}
	e.reset()
	e.rewind()
	e.run()
}

func (e *engine) sumBlock() {
	b, n := e.block, e.inputs
	e.draw(^uint64(b.from)) // a baseline for the first
	b.outputs, e.pilot = len(e.outputs), e.pilot[:0]
	for _, y := range e.outputs {
		e.pilot = append(e.pilot, y.v)
	}
	size := b.outputs * (1 + n)
	if e.valueOnly {
		size = b.outputs
	}
	b.reset(size)
	e.estimates, e.root.Stats = zeros(e.estimates, size), walk.Stats{}
	for sample := b.from; sample < b.to; sample++ {
		if e.draw(uint64(sample)); len(e.outputs) != b.outputs {
			e.root.Fail(fault.Outputs(b.outputs, len(e.outputs)))
		}
		for k, y := range e.outputs {
			if e.estimates[k] = y.v; e.valueOnly {
				continue
			}
			for i := 0; k > 0 && i < e.length(); i++ {
				e.entries[i].adjoint = 0
			}
			e.seed(Num{y.v, y.at.index()}, 1, e.root.Splits, (e.pilot[k]+b.n*b.mean[k])/(b.n+1))
			e.sweep(n + 1)
			for i, row := 0, e.estimates[b.outputs+k*n:][:n]; i < n; i++ {
				row[i] = e.entries[1+i].adjoint
			}
		}
		b.add(e.estimates)
	}
	b.stats, e.derivatives = e.root.Stats, append(e.derivatives[:0], b.mean...) // for walk to check
}

func (e *engine) sampleBlock(ctx context.Context, b *block) error {
	e.block, e.weighing = b, false
	defer func() { e.block = nil }()
	return e.walk(ctx, nil)
}

// sample sets the main engine's totals to estimates. It holds a few blocks at a
// time, whatever their number.
func (v *Evaluator) sample(ctx context.Context) error {
	e, o := v.main, v.options
	var stats walk.Stats
	outputs := -1
	for from := 0; from < o.Samples; {
		n := min(max(1, 8*(o.Workers-1)), (o.Samples-from-1)/blockSize+1)
		v.blocks = append(v.blocks, make([]block, max(n-len(v.blocks), 0))...)
		for k := range n {
			b := &v.blocks[k]
			b.from, b.to, b.seed = from, from+min(blockSize, o.Samples-from), o.Seed
			from = b.to
		}
		var err error
		if n == 1 {
			err = e.sampleBlock(ctx, &v.blocks[0])
		} else {
			err = v.share(ctx, n, func(ctx context.Context, worker *engine, k int) error { return worker.sampleBlock(ctx, &v.blocks[k]) })
		}
		if err != nil {
			return err
		}
		for k := range n {
			b := &v.blocks[k]
			if outputs < 0 {
				outputs = b.outputs
				v.total.reset(len(b.mean))
			} else if b.outputs != outputs {
				return errOutputs(outputs, b.outputs)
			}
			v.total.merge(&b.moments)
			stats.Add(b.stats)
		}
	}
	t := &v.total
	e.values, e.derivatives, e.hessian = append(e.values[:0], t.mean[:outputs]...), append(e.derivatives[:0], t.mean[outputs:]...), e.hessian[:0]
	e.root.Stats = walk.Stats{Paths: o.Samples, Pruned: stats.Pruned / t.n, Dropped: stats.Dropped / t.n}
	for i, squares := range t.squares {
		if t.squares[i] = math.Sqrt(squares / (t.n * (t.n - 1))); o.Samples == 1 {
			t.squares[i] = math.Inf(1)
		}
	}
	return nil
}

// StdErrs returns the standard errors of the values and then the derivatives, or
// nil if they are exact. The slice is valid until Release.
func (v *Evaluator) StdErrs() []float64 { return v.total.squares }
