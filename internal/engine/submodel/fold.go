package submodel

import (
	"bytes"
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// population is weighted states. State i is states[i*size:][:size].
type population[T num.Real[T]] struct {
	states, weights []T
}

func (p *population[T]) clear() { p.states, p.weights = p.states[:0], p.weights[:0] }

func (p *population[T]) add(state []T, weight T) {
	p.states, p.weights = append(p.states, state...), append(p.weights, weight)
}

// stepper is the hook.Sub of one step from one state.
type stepper[T num.Real[T]] struct {
	walk          hook.Walk[T]
	plan          *hook.Plan
	step          func(t int, x, state []T) T
	t             int
	x, from, work []T
	reward        T
	// The paths: where each leads, and what it earns.
	outcomes population[T]
	rewards  []T
}

func (s *stepper[T]) Start() {
	s.outcomes.clear()
	s.rewards = s.rewards[:0]
}

func (s *stepper[T]) Run() T {
	copy(s.work, s.from)
	s.reward = s.step(s.t, s.x, s.work)
	return s.reward
}

func (s *stepper[T]) Collect(weight T) {
	if s.plan.Watched {
		NeedPaths(s.walk, s.work...)
	}
	s.outcomes.add(s.work, weight)
	s.rewards = append(s.rewards, s.reward)
}

// Fold is smooth.Fold.
func Fold[T num.Real[T]](x, state []T, n int, step func(t int, x, state []T) T) T {
	if n < 0 {
		fault.Raise("%w: Fold was given %d steps", fault.ErrInput, n)
	}
	s := &stepper[T]{step: step, x: slices.Clone(x), work: slices.Clone(state)}
	var total T
	if anchor := Anchor(x, state); anchor.Smoother() != nil {
		s.walk = hook.Open(anchor.Smoother())
		s.plan = s.walk.Plan()
		total = finish(anchor, s.merging(s.walk, state, n))
	} else {
		for t := range n {
			total = total.Add(step(t, s.x, s.work))
		}
	}
	if !slices.EqualFunc(x, s.x, s.same) {
		fault.Raise("%w: the step of Fold changed x; keep what changes in state", fault.ErrInput)
	}
	return total
}

// same reports whether a and b have one value. It reads no number for which that would count as a use.
func (s *stepper[T]) same(a, b T) bool {
	if w := s.walk; w != nil && s.plan.Watched && w.Watches(a) {
		return w.Identical(a, b)
	}
	return math.Float64bits(a.Float64()) == math.Float64bits(b.Float64())
}

func (s *stepper[T]) merging(walk hook.Walk[T], start []T, n int) T {
	var total elementary.Sum[T]
	var now, next population[T]
	var key []byte
	size, index, nothing := len(start), map[string]int{}, hook.AppendKey(nil, new(T))
	weights := elementary.WeightsOf[T]()
	now.add(start, num.Const[T](1))
	for s.t = 0; s.t < n; s.t++ {
		for i, reached := range now.weights {
			s.from = now.states[i*size:][:size]
			walk.Explore(reached.Float64(), s)
			for k, local := range s.outcomes.weights {
				weight, state := weights.Mul(reached, local), s.outcomes.states[k*size:][:size]
				if key = hook.AppendKey(key[:0], &s.rewards[k]); !bytes.Equal(key, nothing) {
					total.Add(weight, s.rewards[k])
				}
				if s.t == n-1 {
					continue
				}
				key = key[:0]
				for j := range state {
					key = hook.AppendKey(key, &state[j])
				}
				if at, ok := index[string(key)]; ok {
					next.weights[at] = weights.Add(next.weights[at], weight)
					continue
				}
				if len(index) >= walk.MaxStates() {
					fault.Raise("%w: more than %d after step %d of Fold. States merge only if their values and derivatives are equal, so keep counts and regimes in them, and sums in the reward. Or raise MaxStates, or drop Fold and set Samples",
						fault.ErrTooManyStates, len(index), s.t)
				}
				index[string(key)] = len(next.weights)
				next.add(state, weight)
			}
		}
		now, next = next, now
		next.clear()
		clear(index)
	}
	return total.Total()
}
