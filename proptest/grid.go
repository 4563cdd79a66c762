package proptest

import (
	"cmp"
	"fmt"
	"slices"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/kernel"
)

// Grid checks a model with each of some kernels in each of some precisions, and gives
// one Report. The zero Grid has the kernel of the options, in all three precisions.
type Grid struct {
	Kernels []kernel.Kernel
	// Precisions are any of 16, 32 and 64.
	Precisions []int
}

// Model is the function [Model] for each cell of the grid, and also checks that the
// nestings agree with the front door. Go infers one number type for each argument,
// so name the generic model four times:
//
//	proptest.Grid{}.Model(Payoff, Payoff, Payoff, Payoff, box, proptest.Config{})
//
// A value in float16 or float32 moves in steps, which differences cannot tell from jumps.
// So a cell in those takes its differences in float64, with its own pruning, and then
// holds its values and derivatives to those of float64.
func (g Grid) Model(
	f16 func([]smooth.Number[float16.Float16]) smooth.Number[float16.Float16],
	f32 func([]smooth.Number[float32]) smooth.Number[float32],
	f64 func([]smooth.Number[float64]) smooth.Number[float64],
	nested func([]Nested) Nested, box Box, c Config, extra ...Property,
) Report {
	e16, err1 := smooth.New(f16, c.Options)
	e32, err2 := smooth.New(f32, c.Options)
	e64, err3 := smooth.New(f64, c.Options)
	if err := cmp.Or(err1, err2, err3); err != nil {
		return refused(c, box, err)
	}
	return g.Evaluators(e16, e32, e64, nested, box, c, extra...)
}

// Evaluators is [Grid.Model] for Evaluators of one model. It uses the options of e64,
// without Samples and Workers. e16 and e32 may be nil if the grid lacks their precisions.
func (g Grid) Evaluators(
	e16 *smooth.Evaluator[float16.Float16], e32 *smooth.Evaluator[float32], e64 *smooth.Evaluator[float64],
	nested func([]Nested) Nested, box Box, c Config, extra ...Property,
) Report {
	// An Evaluator's model does the rounding, so its type says only how inputs arrive. As
	// float64s they serve every precision, once they are rounded.
	versions := map[int]version{
		16: {(*smooth.Evaluator[float64])(e16), &precisions[0], nesterIn[in16]{}},
		32: {(*smooth.Evaluator[float64])(e32), &precisions[1], nesterIn[in32]{}},
		64: {e64, &precisions[2], nesterIn[in64]{}},
	}
	if len(g.Precisions) == 0 {
		g.Precisions = []int{16, 32, 64}
	}
	return run(c, box, func(s *searcher) error {
		if err := g.validate(versions, nested); err != nil {
			return err
		}
		o := e64.Options()
		if len(g.Kernels) == 0 {
			g.Kernels = []kernel.Kernel{cmp.Or[kernel.Kernel](o.Kernel, kernel.Logistic{})}
		}
		for k := range g.Kernels {
			for _, bits := range g.Precisions {
				o.Kernel, s.cell = g.Kernels[k], fmt.Sprintf("%s, float%d", g.kernelName(k), bits)
				subject, err := versions[bits].subject(versions[64], nested, o, box)
				if err == nil {
					err = subject.check(s, c.Skip, extra)
				}
				if err != nil {
					return err
				}
			}
		}
		return nil
	})
}

func (g Grid) validate(versions map[int]version, nested func([]Nested) Nested) error {
	for _, bits := range append([]int{64}, g.Precisions...) {
		v, ok := versions[bits]
		if !ok {
			return fmt.Errorf("%w: a precision is %d; it must be 16, 32 or 64", smooth.ErrInput, bits)
		}
		if err := checkable(v.evaluator); err != nil {
			return fmt.Errorf("%w (in float%d)", err, bits)
		}
	}
	switch {
	case nested == nil:
		return fmt.Errorf("%w: the model over Nested is nil", smooth.ErrInput)
	case slices.Contains(g.Kernels, nil):
		return errNoKernel
	}
	return nil
}

// kernelName is the type of kernel number k, with that number if another has the type too.
func (g Grid) kernelName(k int) string {
	names := each(g.Kernels, func(k kernel.Kernel) string { return fmt.Sprintf("%T", k) })
	if slices.Contains(names[:k], names[k]) || slices.Contains(names[k+1:], names[k]) {
		return fmt.Sprintf("%s (Kernels[%d])", names[k], k)
	}
	return names[k]
}

// version is a model in one precision.
type version struct {
	evaluator *smooth.Evaluator[float64]
	precision *precision
	nester    nester
}

// subject returns the Subject of a cell. wide is the model in float64.
func (v version) subject(wide version, nested func([]Nested) Nested, o smooth.Options, box Box) (s *Subject, err error) {
	if _, compact := o.Kernel.(kernel.Compact); !compact {
		o.Epsilon = cmp.Or(o.Epsilon, v.precision.Epsilon) // so that float64 prunes as the cell does
	}
	var inFloat64 *Subject
	if v != wide {
		if inFloat64, err = wide.subject(wide, nested, o, box); err != nil {
			return nil, err
		}
		o.MaxTape = cmp.Or(o.MaxTape, inFloat64.ampleTape())
	}
	if s, err = newSubject(v.evaluator, o, box); err == nil {
		s.precision, s.nester, s.nested, s.wide = v.precision, v.nester, nested, inFloat64
	}
	return s, err
}
