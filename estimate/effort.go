package estimate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/engine/sobol"
)

// The aim is the least sum of (standard error × scale)² over the inputs. A group
// of k inputs whose variances add up to V costs k+1 runs a sample. It then deserves
// runs in proportion to its effort, √((k+1)·V), and the sum that results is the
// square of all groups' efforts over the number of runs.

const (
	// An estimate spends one part in pilotParts on a pilot, which must reach
	// pilotBatches to be believed.
	pilotParts   = 16
	pilotBatches = 16
	// worthwhile is the gain that pays for leaving the pilot's samples out. Keeping
	// them would bias the result, since they chose their own weight.
	worthwhile = 1.15
	// No input's variance counts as less than one part in floorParts of the mean.
	floorParts = 32
)

// regroup returns the plan that is best by the pilot's estimate, or nil if the
// pilot's own single group is nearly as good, and how many times better it is.
func regroup(pilot Result, key uint64, newGroup func(inputs []int, share float64, key uint64) *group) (_ plan, gain float64) {
	variances := expectedVariances(pilot)
	if variances == nil {
		return nil, 1
	}
	// Inputs within a factor of four are not worth parting.
	ranks, top := map[int][]int{}, slices.Max(variances)
	for i, v := range variances {
		rank := int(math.Log2(top/v) / 2)
		ranks[rank] = append(ranks[rank], i)
	}
	var classes [][]int
	for rank := 0; len(classes) < len(ranks); rank++ {
		if ranks[rank] != nil {
			classes = append(classes, ranks[rank])
		}
	}
	effort := func(inputs []int) float64 {
		sum := 0.0
		for _, i := range inputs {
			sum += variances[i]
		}
		return math.Sqrt(float64(len(inputs)+1) * sum)
	}

	// best[end] is the best plan for the classes before end, and total[end] its effort.
	best, total := make([]plan, len(classes)+1), make([]float64, len(classes)+1)
	for end := 1; end <= len(classes); end++ {
		for start := range end {
			inputs := slices.Concat(classes[start:end]...)
			last := newGroup(inputs, effort(inputs), sobol.Derive(key, uint64(start)))
			if start == 0 || total[start]+last.share < total[end] {
				best[end], total[end] = append(slices.Clone(best[start]), last), total[start]+last.share
			}
		}
	}
	if gain = math.Pow(effort(slices.Concat(classes...))/total[len(classes)], 2); gain < worthwhile {
		return nil, 1
	}
	return best[len(classes)], gain
}

// expectedVariances returns numbers in proportion to the inputs' variances, or nil
// if the pilot saw none. An input that it found quiet may only have been unlucky. So
// each gains what the pilot's largest event added, or less if it changed often.
func expectedVariances(pilot Result) []float64 {
	variances := floats.MulTo(make([]float64, len(pilot.X)), pilot.GradientStdErr, pilot.Scale)
	norm, event := floats.Norm(variances, 2), 0.0
	if !(norm > 0) || !finite(norm) {
		return nil
	}
	for i := range variances {
		event = max(event, pilot.largestEvent(i)/norm)
	}
	for i, stdErr := range variances {
		unseen := event * event * fewChanges / float64(max(pilot.Changes[i], fewChanges))
		variances[i] = (stdErr/norm)*(stdErr/norm) + max(unseen, 1/float64(floorParts*len(variances)))
	}
	return variances
}
