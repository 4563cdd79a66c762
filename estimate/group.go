package estimate

import (
	"math"
	"slices"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/sobol"
)

// group is a set of inputs that share their base runs, with all that those found.
//
// Its samples fall into independent batches. Each batch is one quasi-random
// sequence, and they double their lengths in turn. So an estimate can stop at any
// time with nearly all of them evenly spread, and its memory never grows.
type group struct {
	inputs []int
	share  float64 // of the runs
	key    uint64
	// do does a task. A sample is expected to cost so many runs, and there are to be width batches.
	do    func(*worker, *task)
	cost  float64
	width int
	// direction is set for the check along the gradient, and flipping for boundaries.
	direction []float64
	flipping

	// The next task extends the batch number turn from the length at. Batches after
	// that one have the length level, and those before it the next.
	turn, at, level int
	issued          int // runs

	batches []batch
	spreads []spread
	// What the merged tasks came to.
	samples, runs int
}

type batch struct {
	value ratio
	sums  []ratio // for each input of the group
	runs  int
	took  time.Duration
}

// task is some samples of one batch, and then their sums.
type task struct {
	number, turn   int // among all tasks, and within its stage
	group          *group
	index          int // of the batch
	key            uint64
	first, samples int
	audit          bool // one run is made again, by the original

	batch
	spreads   []spread
	tally     *boundary.Tally
	irregular bool  // that run did not repeat itself
	fault     error // why boundaries cannot go on
}

// taskRuns is the size past which tasks stop growing.
const taskRuns = 1 << 14

// propose returns the group's next task, within the given number of runs. It has
// no samples if those are too few.
func (g *group) propose(runs int) *task {
	samples := min(max(g.level/8, 1), max(2*g.level, 1)-g.at)
	cost := int(math.Ceil(g.cost))
	samples = min(samples, max(taskRuns/cost, 1), runs/cost)
	return &task{group: g, index: g.turn, key: sobol.Derive(g.key, uint64(g.turn)), first: g.at, samples: samples, batch: batch{runs: samples * cost}}
}

// issue moves on past the task that propose returned.
func (g *group) issue(t *task) {
	g.issued += t.runs
	next := max(2*g.level, 1)
	if g.at += t.samples; g.at < next {
		return
	}
	if g.turn++; g.turn == g.width {
		g.turn, g.level = 0, next
	}
	g.at = g.level
}

// merge adds a task that is done. Tasks come in the order of their issue.
func (g *group) merge(t *task) {
	if t.index == len(g.batches) {
		g.batches = append(g.batches, batch{sums: make([]ratio, len(g.inputs))})
	}
	if g.spreads == nil {
		g.spreads = make([]spread, len(g.inputs))
	}
	if g.samples, g.runs = g.samples+t.samples, g.runs+t.runs; t.tally != nil {
		g.tally.Merge(t.tally)
	}
	b := &g.batches[t.index]
	b.value.add(t.value)
	b.runs, b.took = b.runs+t.runs, b.took+t.took
	for k := range g.inputs {
		b.sums[k].add(t.sums[k])
		g.spreads[k].merge(t.spreads[k])
	}
}

// pace returns the time of a run. It is the median over the batches, since a busy machine stalls some.
func (g *group) pace() time.Duration {
	paces := make([]time.Duration, len(g.batches))
	for k, b := range g.batches {
		paces[k] = b.took / time.Duration(b.runs)
	}
	slices.Sort(paces)
	return paces[(len(paces)-1)/2]
}

// variance returns that of the group's estimate, summed over its inputs in units of the scale.
func (g *group) variance() (sum float64) {
	for k := range g.inputs {
		sum += math.Pow(g.input(k).stdErr, 2)
	}
	return sum
}

// plan is a division of the inputs into groups.
type plan []*group

// behind returns the group that has had least of its share.
func (p plan) behind() *group {
	best := p[0]
	for _, g := range p[1:] {
		if float64(g.issued)/g.share < float64(best.issued)/best.share {
			best = g
		}
	}
	return best
}

// batches returns the least number of batches that any group has begun.
func (p plan) batches() int {
	if len(p) == 0 {
		return 0
	}
	least := math.MaxInt
	for _, g := range p {
		least = min(least, len(g.batches))
	}
	return least
}

// rounding is the relative error that float64 leaves in a long sum.
const rounding = 0x1p-48

// report stores the estimate in r. Every group must have two batches.
func (p plan) report(r *Result) {
	var values []ratio
	for _, g := range p {
		for index, b := range g.batches {
			if index == len(values) {
				values = append(values, ratio{})
			}
			values[index].add(b.value)
		}
	}
	r.Value, r.StdErr = combine(values)
	r.StdErr = max(r.StdErr*widening(len(values)), rounding*math.Abs(r.Value))

	r.allocate(len(r.X))
	for _, g := range p {
		column, wider := make([]ratio, len(g.batches)), widening(len(g.batches))
		for k, i := range g.inputs {
			for index, b := range g.batches {
				column[index] = b.sums[k]
			}
			slope, stdErr := combine(column)
			s := &g.spreads[k]
			if s.changes > 0 { // so that a slope is never called exact
				stdErr = max(stdErr*wider, rounding*(math.Abs(slope)+math.Abs(r.Value)/math.Sqrt(float64(s.changes))))
			}
			r.Gradient[i], r.GradientStdErr[i] = slope/r.Scale[i], stdErr/r.Scale[i]
			r.Changes[i], r.Dominance[i] = s.changes, s.dominance(slope)
		}
	}
	r.judge()
}
