package estimate

import "github.com/smoothad/smooth/internal/engine/sobol"

// Long batches let quasi-random noise work, and many batches make the standard
// error precise. A function's own random numbers leave little to gain from length.
const (
	steadyBatches   = 32
	randomBatches   = 256
	boundaryBatches = 128
)

// leastRuns returns the runs of the probe, two samples and one audit.
func leastRuns(inputs int) int { return probeRuns + 2*sampleRuns(inputs) + 1 }

// differencing is an estimate by differences. Its pilot has all inputs in one group. If
// that finds no better plan, it goes on to the end.
type differencing struct {
	*schedule
	pilot  *group
	better plan
}

func newDifferencing(s *schedule) *differencing {
	all := make([]int, len(s.x))
	for i := range all {
		all[i] = i
	}
	d := &differencing{schedule: s}
	d.pilot = d.group(all, 1, sobol.Derive(s.Seed, 1))
	s.locked(func() { s.report = d.report })
	return d
}

func (d *differencing) group(inputs []int, share float64, key uint64) *group {
	g := &group{inputs: inputs, share: share, key: key, cost: float64(sampleRuns(len(inputs))), width: steadyBatches, do: (*worker).differences}
	if d.random {
		g.width = randomBatches
	}
	return g
}

// advance goes on with the pilot.
func (d *differencing) advance(until float64) {
	_ = d.run(stage{plan: plan{d.pilot}, until: until, least: max(2-len(d.pilot.batches), 0)}) // whose tasks have no faults
}

// owed returns the runs that must be left for a first standard error.
func (d *differencing) owed() int {
	if len(d.pilot.batches) >= 2 {
		return 0
	}
	return leastRuns(len(d.x))
}

// finish spends the rest of the budget.
func (d *differencing) finish() {
	d.locked(func() { d.schedule.report = d.report })
	now, own := d.spent(d.runs), 0.0
	if d.runs > probeRuns { // a contest has had the rest
		own = now - min(now, rivalPart)
	}
	d.advance(own + 1.0/pilotParts)
	better, _ := d.regroup()
	if better == nil {
		d.advance(1)
		return
	}
	d.locked(func() { d.better = better })
	_ = d.run(stage{plan: better, until: 1}) // as above
}

// regroup returns the plan that is best by the pilot, unless that is nearly as good itself, and how many times better it is.
func (d *differencing) regroup() (better plan, gain float64) {
	if len(d.pilot.batches) < pilotBatches {
		return nil, 1
	}
	r := d.blank()
	plan{d.pilot}.report(&r)
	return regroup(r, sobol.Derive(d.Seed, 2), d.group)
}

func (d *differencing) report(r *Result) {
	runs := 0
	for _, g := range d.better {
		runs += g.runs
	}
	switch {
	case d.better.batches() >= 2 && runs >= d.pilot.runs:
		d.better.report(r)
	case len(d.pilot.batches) >= 2:
		plan{d.pilot}.report(r)
	}
}
