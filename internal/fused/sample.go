package fused

import (
	"context"
	"math"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// Sampling estimates the gradient by the score function: a path with the result
// f and the weight κ gives ∇f + (f - b)·∇log κ. That is unbiased for any baseline
// b that does not depend on the path. Here b is the mean of the block's earlier
// paths, which leaves the path itself out and needs only one sweep, plus what a
// regression on earlier rounds of blocks puts down to luck.

// blockSize is the number of samples in one task. Blocks are merged in order, so
// the result does not depend on who computed them.
const blockSize = 128

// maxRound is the most blocks between two updates of the regression.
const maxRound = 32

// lastLearnt is the sample after which the regression is good enough.
const lastLearnt = 1 << 15

// seed sets the adjoints for the estimate from one path, scaled by share.
func (t *tape) seed(y Num, share float64, splits []walk.Split, baseline float64, effects []float64) {
	t.entries[y.I].adjoint += share
	if t.frozen {
		return
	}
	for k := range splits {
		s := &splits[k]
		weight, slope := s.Local()
		bar := (y.V - baseline) * slope / weight
		if s.Ordinal() < len(effects) {
			bar += effects[s.Ordinal()] * s.TrueSlope()
		}
		bar *= share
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
	// effects come from earlier rounds, and learnt goes to later ones. Both are
	// for the first result alone.
	effects []float64
	learnt  regression
	learns  bool
}

// sampler is the engine's part that only sampling uses.
type sampler struct {
	block             *block
	totals, estimates []float64
	pilot             []float64 // the results of the run before a block
}

// draw runs the model along the random path with the given number.
func (e *engine) draw(sample uint64) {
	e.root.Seed(e.block.seed, sample)
	e.scenario.Sample, e.scenario.Sampling = sample, true
	if e.resuming {
		e.sumResumed()
		return
	}
	e.start()
	e.run()
}

func (e *engine) sumBlock() {
	b, n := e.block, e.inputs
	e.draw(^uint64(b.from)) // a baseline for the first
	b.outputs, e.totals = len(e.outputs), e.totals[:0]
	for _, y := range e.outputs {
		e.totals = append(e.totals, y.v)
	}
	e.pilot = append(e.pilot[:0], e.totals...)
	if b.learnt.reset(); b.outputs > 0 {
		e.totals[0] -= explained(e.root.Splits, b.effects)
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
			splits, effects := e.root.Splits, b.effects
			if k > 0 {
				effects = nil
			}
			luck := explained(splits, effects)
			baseline := e.totals[k]/(b.n+1) + luck
			if e.totals[k] += y.v - luck; k == 0 && b.learns {
				b.learnt.add(splits, effects, y.v-baseline)
			}
			e.seed(Num{y.v, y.at.index()}, 1, splits, baseline, effects)
			e.sweepSample(e.estimates[b.outputs+k*n:][:n], y)
		}
		if e.root.Ratio != 1 {
			e.reweigh()
		}
		b.add(e.estimates)
	}
	b.stats = e.root.Stats
	// These are for sound to check.
	e.values, e.derivatives, e.hessian = append(e.values[:0], b.mean[:b.outputs]...), append(e.derivatives[:0], b.mean[b.outputs:]...), e.hessian[:0]
}

// reweigh corrects the estimates from a run that did not have the chance of its weight. The ratio of the two has
// the mean 1, so it need only scale each estimate's gap to one that is known beforehand.
func (e *engine) reweigh() {
	for i, v := range e.estimates {
		known := e.block.mean[i]
		if i < len(e.pilot) && e.block.n == 0 {
			known = e.pilot[i]
		}
		e.estimates[i] = known + e.root.Ratio*(v-known)
	}
}

// sweepSample sets row to the gradient that was seeded for the result y.
func (e *engine) sweepSample(row []float64, y cell) {
	if e.audit == nil {
		e.sweep(e.inputs + 1)
		for i := range row {
			row[i] = e.entries[1+i].adjoint
		}
		return
	}
	e.accuse(y.at.index())
	for k := 0; k < len(e.root.Splits) && !e.frozen; k++ {
		e.accuse(e.root.Splits[k].A)
		e.accuse(e.root.Splits[k].B)
	}
	clear(row)
	e.sweepCarefully(row)
}

func (e *engine) sampleBlock(ctx context.Context, b *block) error {
	e.block, e.weighing, e.overflow = b, false, false
	defer func() { e.block = nil }()
	if err := e.walk(ctx, nil); !e.sound(err) {
		return e.review(ctx, err)
	}
	return nil
}

func (v *Evaluator) sampleBlocks(ctx context.Context, blocks []block) error {
	if len(blocks) == 1 {
		return v.main.sampleBlock(ctx, &blocks[0])
	}
	return v.share(ctx, len(blocks), func(ctx context.Context, worker *engine, k int) error { return worker.sampleBlock(ctx, &blocks[k]) })
}

// sample sets the main engine's totals to estimates. It holds a few blocks at a
// time, whatever their number.
func (v *Evaluator) sample(ctx context.Context) error {
	e, o := v.main, v.options
	var stats walk.Stats
	outputs := -1
	v.learnt.reset()
	v.effects = v.effects[:0]
	for from := 0; from < o.Samples; {
		// The rounds grow, and do not depend on the workers.
		end := from + min(blockSize*min(2+from/blockSize/2, maxRound), o.Samples-from)
		for from < end {
			n := min(max(1, 8*(o.Workers-1)), (end-from-1)/blockSize+1)
			v.blocks = append(v.blocks, make([]block, max(n-len(v.blocks), 0))...)
			for k := range n {
				b := &v.blocks[k]
				b.from, b.to, b.seed, b.effects = from, from+min(blockSize, end-from), o.Seed, v.effects
				from, b.learns = b.to, end < o.Samples && end <= lastLearnt && !e.frozen
			}
			if err := v.sampleBlocks(ctx, v.blocks[:n]); err != nil {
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
				v.learnt.merge(&b.learnt)
				stats.Add(b.stats)
			}
		}
		v.effects = v.learnt.effects(v.effects)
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
