package optim

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/walk"
)

// Settings set up a search. The zero Settings work.
type Settings struct {
	// Options are those that [Minimize] smooths with. A Sharpness is the first one;
	// 0 has it chosen. Samples has the search use Adam throughout. MaxPaths is the
	// size of tree that it backs away from, and 0 means 4096 here.
	Options smooth.Options
	// Min and Max bound the inputs. Either may be nil, and a bound may be infinite.
	// The start is moved into the box, and the model never runs outside it.
	Min, Max []float64
	// MaxEvaluations is the budget. For [Minimize] it counts smoothed and crisp evaluations, and 0 means
	// 5000, plus 10 for each input. For [MinimizeProgram] it counts runs, and 0 means no limit.
	MaxEvaluations int
	// Progress is called with each Step as it is made, on the caller's goroutine.
	Progress func(Step)

	// Time limits the search. 0 means no limit, but 2 s for [MinimizeProgram] without MaxEvaluations.
	Time time.Duration
	// Maximize seeks the greatest value. Results and Steps keep the model's own sign.
	Maximize bool
	// Seed and Workers are for [MinimizeProgram]; Options has those of the smoothing. With MaxEvaluations
	// and no Time, a Seed repeats a search bit for bit, whatever the number of Workers. More than one of
	// those call the program concurrently, until it is seen to behave otherwise than alone.
	Seed    uint64
	Workers int
}

// defaultBudget is that of a descent, in evaluations.
func defaultBudget(inputs int) int { return 5000 + 10*inputs }

// validate also fills in the bounds.
func (s *Settings) validate(hasModel bool, start []float64) error {
	n := len(start)
	if !hasModel || n == 0 {
		return fmt.Errorf("%w: a search needs a model and a start with at least one input", smooth.ErrInput)
	}
	if s.Min == nil {
		s.Min = slices.Repeat([]float64{math.Inf(-1)}, n)
	}
	if s.Max == nil {
		s.Max = slices.Repeat([]float64{math.Inf(1)}, n)
	}
	if len(s.Min) != n || len(s.Max) != n {
		return fmt.Errorf("%w: Min has %d bounds and Max %d, but the start has %d inputs", smooth.ErrOption, len(s.Min), len(s.Max), n)
	}
	for i, v := range start {
		if !(s.Min[i] <= s.Max[i]) || math.IsInf(s.Min[i], 1) || math.IsInf(s.Max[i], -1) {
			return fmt.Errorf("%w: Min[%d] is %v and Max[%[2]d] is %[4]v, which leaves no room", smooth.ErrOption, i, s.Min[i], s.Max[i])
		}
		if v-v != 0 {
			return fmt.Errorf("%w: the start's x[%d] is %v", smooth.ErrInput, i, v)
		}
	}
	if s.Time < 0 {
		return fmt.Errorf("%w: Time is %v; it must not be negative", smooth.ErrOption, s.Time)
	}
	return cmp.Or(walk.CheckWorkers(s.Workers), walk.CheckCount("MaxEvaluations", s.MaxEvaluations))
}

// signed turns a value of the model into one to minimise, and back.
func (s *Settings) signed(v float64) float64 {
	if s.Maximize {
		return -v
	}
	return v
}

// trend words a value that improves.
func (s *Settings) trend() string {
	if s.Maximize {
		return "the value rises"
	}
	return "the value falls"
}
