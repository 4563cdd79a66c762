package optim

import (
	"context"
	"errors"
	"math"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/seek"
)

// plain is a program that is not random, in the place of a crisp Evaluator.
type plain struct{ seek.Local }

func (plain) Options() smooth.Options { return smooth.Options{Sharpness: math.Inf(1)} }

func (p plain) Value(_ context.Context, x []float64) (smooth.Result, error) {
	y, err := p.Local.Value(x)
	return smooth.Result{Value: y}, err
}

func (p plain) Gradient(_ context.Context, _, x []float64) (r smooth.Result, err error) {
	r.Gradient = make([]float64, len(x))
	r.Value, err = p.Local.Gradient(r.Gradient, x)
	return r, err
}

// descender returns the last steps of a round, for programs in a box: BFGS on the crisp gradient, and the check.
func descender(lo, hi []float64) func(seek.Local) seek.Verdict {
	return func(l seek.Local) seek.Verdict {
		// An Epsilon of its own keeps the check from asking for a lower one.
		s := &search{ctx: context.Background(), crisp: plain{l}, Settings: Settings{Min: lo, Max: hi, MaxEvaluations: math.MaxInt, Options: smooth.Options{Epsilon: 0.5}}}
		err := s.begin(slices.Clone(l.From))
		if err == nil {
			err = s.settle(l.Bar)
		}
		switch h, _ := errors.AsType[halt](err); {
		case h.stop == Unbounded:
			return seek.Verdict{Ending: seek.Unbounded}
		case h.stop == Blocked:
			return seek.Verdict{Ending: seek.Blocked, Reason: h.reason}
		case err == nil || h.stop != "": // What slopes fail to show at a jump or a kink, a search's other attempts do.
			return seek.Verdict{Ending: seek.Converged, Reason: s.Reason}
		}
		return seek.Verdict{}
	}
}

var errOutdone = errors.New("another point is lower")

// settle descends and checks until nothing is lower, and returns the verdict. A descent that ends above bar has none.
func (s *search) settle(bar float64) error {
	for ownSizes := true; ; ownSizes = !ownSizes {
		c, err := (*check)(nil), s.escape()
		if err == nil && s.Value > bar {
			return errOutdone
		}
		if err == nil {
			c, err = s.polish()
		}
		switch {
		case errors.Is(err, errOutgrown):
			err = s.zoom()
		case err == nil && !c.lower && !s.coarse():
			return c.verdict()
		}
		if err != nil {
			return err
		}
		s.rescale(ownSizes)
		s.History = nil // which nobody reads
	}
}
