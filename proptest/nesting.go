package proptest

import (
	"context"
	"fmt"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

// nestingsAgree holds each order and mode of nesting to the front door, in one input.
func nestingsAgree(s *Subject, x []float64) error {
	return s.persists(x, func(x []float64, i int) error {
		var verdict error
		for _, n := range []struct {
			name  string
			steps []step
			mean  bool
		}{
			{"trace.Run inside forward", []step{s.nester.smooth, s.nester.forward(i)}, false},
			{"trace.Run inside reverse", []step{s.nester.smooth, s.nester.reverse(i)}, false},
			{"forward inside trace.Run", []step{s.nester.forward(i), s.nester.smooth}, true},
			{"reverse inside trace.Run", []step{s.nester.reverse(i), s.nester.smooth}, true},
		} {
			if err := s.nestingAgrees(x, i, n.name, n.steps, n.mean); isFailure(err) {
				return err
			} else if verdict == nil {
				verdict = err
			}
		}
		return verdict
	})
}

// nestingAgrees compares one nesting with Gradient, or with MeanGradient if it is a mean.
func (s *Subject) nestingAgrees(x []float64, i int, name string, steps []step, mean bool) error {
	gradient, door := s.Smoothed.Gradient, "Gradient"
	if mean {
		gradient, door = s.Smoothed.MeanGradient, "MeanGradient"
	}
	front, err := gradient(context.Background(), nil, x)
	if err != nil {
		return ErrSkip
	}
	r := s.nest(x, steps...)
	if r.err != nil {
		return s.excuse(fmt.Errorf("%s fails where %s does not: %w", name, door, r.err))
	}
	for order, want := range []float64{front.Value, front.Gradient[i]} {
		got := r.results[order]
		if err := s.judge(difference{order, i, i, got.value, want}, got.radius, "by "+name, "by "+door); err != nil {
			return r.unlessPrunedOtherwise(front, err)
		}
	}
	return nil
}

// nest evaluates the model over Nested at x, within the steps, of which the first is the innermost.
func (s *Subject) nest(x []float64, steps ...step) *nestedRun {
	r := &nestedRun{options: s.Smoothed.Options()}
	f := stage{func(x []erased) []erased { return []erased{erased(s.nested(each(x, asLayer[inAll])))} }, r}
	for _, step := range steps {
		inner := f
		f = stage{call: func(x []erased) []erased { return step(r, inner, x) }}
	}
	r.results = s.nester.call(f, x)
	return r
}

// A step smooths or differentiates f at x. One that differentiates returns the results
// of f, and then their derivatives.
type step func(r *nestedRun, f stage, x []erased) []erased

// nester makes the steps in one precision.
type nester interface {
	smooth(r *nestedRun, f stage, x []erased) []erased
	// forward and reverse differentiate in x[i].
	forward(i int) step
	reverse(i int) step
	call(f stage, x []float64) []ball
}

type nesterIn[P lanes] struct{}

func (nesterIn[P]) call(f stage, x []float64) []ball {
	inputs := each(num.Reals[layer[P]](x...), erase[P])
	return each(f.call(inputs), func(y erased) ball { return layer[P](y).ball() })
}

func (nesterIn[P]) smooth(r *nestedRun, f stage, x []erased) []erased {
	o := r.options
	var y []layer[P]
	y, r.stats, r.err = trace.RunVector(on(f, trace.Const[layer[P]]), each(x, asLayer[P]), trace.Config{
		Kernel: o.Kernel, Sharpness: o.Sharpness, Epsilon: o.Epsilon, LocalRule: o.LocalRule, DropInvalid: o.DropInvalid,
		MaxPaths: o.MaxPaths, MaxComparisons: o.MaxComparisons, MaxTape: o.MaxTape, MaxStates: o.MaxStates,
	})
	return each(y, erase[P])
}

func (nesterIn[P]) forward(i int) step {
	return func(_ *nestedRun, f stage, x []erased) []erased {
		at := each(x, asLayer[P])
		values, jacobian := forward.Jacobian(func(seed []forward.Dual[layer[P]]) []forward.Dual[layer[P]] {
			in := each(at, forward.Const[layer[P]])
			in[i] = seed[0]
			return on(f, forward.Const[layer[P]])(in)
		}, at[i:i+1])
		return withColumn(values, jacobian, 0)
	}
}

func (nesterIn[P]) reverse(i int) step {
	return func(_ *nestedRun, f stage, x []erased) []erased {
		values, jacobian := reverse.Jacobian(on(f, reverse.Const[layer[P]]), each(x, asLayer[P]))
		return withColumn(values, jacobian, i)
	}
}

func withColumn[P lanes](values []layer[P], jacobian [][]layer[P], i int) []erased {
	for _, row := range jacobian {
		values = append(values, row[i])
	}
	return each(values, erase[P])
}

func each[T, U any](list []T, f func(T) U) []U {
	results := make([]U, len(list))
	for i, v := range list {
		results[i] = f(v)
	}
	return results
}
