package driver

import (
	"context"
	"errors"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"sync"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/engine/scenario"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/hook"
)

// repeats is how often a function must give one answer before it counts as repeating
// itself. A model that tosses a coin does so by luck once in 2^repeats.
const repeats = 12

// verifier holds a translation to the user's own function.
type verifier struct {
	Model
	*Verify
	options smooth.Options
	// announce is called before each run of the original.
	announce func()
}

// verify reports the first point where the crisp translation differs from the original.
// Each partial reply has the Mismatch that stands if the original now ends the process, or hangs.
func (m Model) verify(ctx context.Context, job *Verify, o smooth.Options, send func(Reply)) (reply Reply, err error) {
	v := verifier{Model: m, Verify: job, options: smooth.Options{Sharpness: math.Inf(1), Seed: o.Seed, MaxComparisons: o.MaxComparisons, MaxTape: o.MaxTape}}
	// The original may leave state behind, so all runs of the translation come first.
	translations := make([][]Crisp, len(job.Points))
	for k, x := range job.Points {
		translations[k] = v.translated(ctx, x)
	}
	for k, x := range job.Points {
		if translations[k] == nil || ctx.Err() != nil {
			continue
		}
		v.announce = func() { send(Reply{Partial: true, Mismatch: &Mismatch{Point: k, Translation: translations[k][0]}}) }
		original := v.original(x)
		allowed := sync.OnceValue(func() []float64 { return rounding(v.original, x, original) })
		i := slices.IndexFunc(translations[k], func(t Crisp) bool { return !original.matches(t, allowed) })
		if i < 0 {
			continue
		}
		reply.Mismatch = &Mismatch{Point: k, Original: original, Translation: translations[k][i]}
		reply.Mismatch.Twice = v.unsteady(ctx, x, original, translations[k][0], allowed)
		if reply.Mismatch.Twice != nil && job.Draws && m.Share == nil {
			return Reply{Notes: []string{"the translation was not checked against the original, since this release of Go has no known way to seed the global generators"}}, nil
		}
		break
	}
	return reply, ctx.Err()
}

// unsteady returns two different answers of the original at x, or else of the
// translation, or nil if both repeat themselves.
func (v verifier) unsteady(ctx context.Context, x []float64, original, translation Crisp, allowed func() []float64) []Crisp {
	for range repeats {
		if again := v.original(x); !original.matches(again, allowed) {
			return []Crisp{original, again}
		}
	}
	// Translated code may call a library that draws from a generator of its own accord.
	none := func() []float64 { return make([]float64, len(translation.Values)) }
	for range repeats {
		if again := v.translated(ctx, x); again != nil && !translation.matches(again[0], none) {
			return []Crisp{translation, again[0]}
		}
	}
	return nil
}

// translated returns what each back end gives at x, unless it fails for a reason
// that the original cannot have, such as a limit.
func (v verifier) translated(ctx context.Context, x []float64) (all []Crisp) {
	for _, maker := range []func(smooth.Options) (*smooth.Evaluator[float64], error){v.F64, v.Generic} {
		var result Evaluation
		e, err := maker(v.options)
		if err == nil {
			result, err = evaluate(ctx, e, x, v.Vector, &Evaluate{ValueOnly: true})
		}
		if err == nil {
			all = append(all, Crisp{Values: result.Values})
		} else if errors.Is(err, smooth.ErrInvalidPath) && !errors.Is(err, walk.ErrNaNOperand) {
			all = append(all, Crisp{Err: err.Error()})
		}
	}
	return all
}

// original runs the user's function on the scenario that the translation had.
func (v verifier) original(x []float64) (c Crisp) {
	v.announce()
	if s := (hook.Scenario{Seed: v.options.Seed, Walking: true}); v.Draws && v.Share != nil {
		v.Share(&lockedSource{source: scenario.Global(s)}, &lockedSource{source: scenario.OldGlobal(s)})
	}
	defer func() {
		switch cause := recover().(type) {
		case nil:
		case Returned:
			c.Err = cause.Error()
		default:
			c.Err = fmt.Sprint("the model panicked: ", cause)
		}
	}()
	return Crisp{Values: slices.Clone(v.Plain(slices.Clone(x), v.options.Seed))}
}

// lockedSource stands behind a global generator, so any goroutine may draw from it.
type lockedSource struct {
	mutex  sync.Mutex
	source rand.Source
}

func (s *lockedSource) Uint64() uint64 {
	s.mutex.Lock()
	defer s.mutex.Unlock()
	return s.source.Uint64()
}
