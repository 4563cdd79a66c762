package seek

import (
	"errors"
	"fmt"
	"math"

	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/scenario"
)

// boundaries samples by a taped run with its flips.
type boundaries struct {
	*search
	tuner *boundary.Tuner
	plan  *boundary.Plan
	// tallies has one for each draw of a batch. They hold so many samples, whose gradients have the sum and the sum of squares.
	tallies      []*boundary.Tally
	samples, due int
	sum          []float64
	squares      float64
	outcomes     []taped
	all, faults  int
}

// taped is what came of a sample, besides its gradient.
type taped struct {
	y, runs float64
	err     error
}

// A window's bias is only more smoothing here. So the tuner is told of few runs, for which it would allow much, and
// windows may span several spreads.
const tunedRuns, widestWindow = 300, 3

func (s *search) newBoundaries() *boundaries {
	b := &boundaries{search: s, tuner: boundary.NewTuner(s.Translation, len(s.Start), tunedRuns), due: 1, sum: make([]float64, len(s.Start))}
	b.plan = b.tuner.Plan()
	return b
}

func (b *boundaries) cost() float64 { return b.plan.Cost }

func (b *boundaries) usable() bool { return b.translates() }

func (b *boundaries) sample(x []float64, draws []draw) {
	for len(b.tallies) < len(draws) {
		b.tallies, b.outcomes = append(b.tallies, boundary.NewTally(b.Translation)), append(b.outcomes, taped{})
	}
	b.each(len(draws), float64(len(draws))*b.cost(), func(w *worker, k int) {
		one, tally, o := &draws[k], b.tallies[k], &b.outcomes[k]
		for i, u := range one.noise { // Runs that met on a bound would meet its ties and poles.
			one.plus[i] = b.fold(i, b.clamp(i, x[i])+b.scale[i]*u, 0)
		}
		clear(one.gradient)
		before := tally.Runs
		o.err = w.translated(func(sampler *boundary.Sampler) (err error) {
			o.y, err = sampler.Sample(b.plan, one.plus, scenario.Numbered(one.scenario), ^one.scenario, one.gradient, tally)
			sampler.Settle(tally)
			return err
		})
		o.runs = max(tally.Runs-before, 1)
	})
	for k := range draws {
		b.take(&draws[k], b.outcomes[k])
	}
	if b.samples >= b.due {
		b.retune()
	}
}

// take counts a sample. The program itself is run at the first few, at some others, and at all that went wrong.
func (b *boundaries) take(one *draw, o taped) {
	b.used, b.all = b.used+o.runs, b.all+1
	square := floats.Dot(one.gradient, one.gradient)
	if o.err == nil && !finite(square) {
		o.err = boundary.ErrNotFinite
	}
	one.lost, one.failed = o.err != nil || !finite(o.y), 0
	if one.lost || b.all&(b.all-1) == 0 || !b.random && b.Sign*o.y < b.outcome.Value {
		jobs := []job{{x: one.plus, scenario: one.scenario}}
		switch b.do(jobs); {
		case jobs[0].failure != nil:
			one.lost, one.failed = true, 1
		case !finite(jobs[0].y):
		case o.err != nil:
			if b.faults++; b.faults > 2+b.all/4 {
				b.refuse(o.err)
			}
		case !b.unseeded && !(math.Abs(b.Sign*jobs[0].y-o.y) <= 1e-9*(math.Abs(o.y)+math.Sqrt(square))):
			b.refuse(fmt.Errorf("the translation gives %v where the model gives %v", o.y, b.Sign*jobs[0].y))
		}
	}
	if b.varies = b.varies || square > 0; !one.lost {
		floats.Scale(b.Sign, one.gradient)
		floats.Add(b.sum, one.gradient)
		b.samples, b.squares = b.samples+1, b.squares+square
	}
}

func (b *boundaries) retune() {
	latest, count := boundary.NewTally(b.Translation), float64(b.samples)
	for _, t := range b.tallies {
		latest.Merge(t)
	}
	b.tuner.Follow(latest, (b.squares-floats.Dot(b.sum, b.sum)/count)/count, widestWindow)
	b.plan, b.tallies, b.outcomes = b.tuner.Plan(), b.tallies[:0], b.outcomes[:0]
	b.samples, b.squares, b.due = 0, 0, min(2*b.due, 128)
	clear(b.sum)
}

var errStopped = errors.New("the search was stopped")

// translated calls f, which runs translated code.
func (w *worker) translated(f func(*boundary.Sampler) error) (err error) {
	if w.sampler == nil {
		w.sampler = boundary.NewSampler(w.Translation, w.scale, w.look)
	}
	w.pulse.Toggle()
	defer func() {
		w.pulse.Toggle()
		if cause := recover(); cause == (boundary.Halt{}) {
			err = errStopped
		} else if cause != nil {
			panic(cause)
		}
	}()
	w.look()
	return f(w.sampler)
}

// look is called now and then by translated code.
func (w *worker) look() {
	if w.pulse.Beat(); w.stopped.Load() {
		panic(boundary.Halt{})
	}
}

func (s *search) refuse(why error) { s.locked(func() { s.outcome.Refusal = why }) }

// translates reports whether the translation may be used.
func (s *search) translates() bool {
	exists, _ := s.Translation.Exists()
	return exists && s.outcome.Refusal == nil
}
