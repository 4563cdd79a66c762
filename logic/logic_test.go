package logic_test

import (
	"fmt"
	"log"
	"math"
	"testing"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/testkit/approx"
	"github.com/smoothad/smooth/internal/testkit/models"
	"github.com/smoothad/smooth/kernel"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
	"github.com/smoothad/smooth/reverse"
	"github.com/smoothad/smooth/trace"
)

type number = smooth.Number[float64]

// clause is the reference model of that name, with one split.
func clause[T num.Real[T]](x []T) T {
	either := logic.Any(logic.Less(x[0], x[1]), logic.Greater(x[2], num.Const[T](1)))
	if logic.If(logic.All(either, logic.Not(logic.Less(x[0].Mul(x[2]), num.Const[T](0.25))))) {
		return x[0].Add(x[1].Mul(x[2]))
	}
	return x[1].Neg()
}

func TestAClauseMatchesTheReferenceWithOneSplit(t *testing.T) {
	for _, c := range models.Golden() {
		if c.Model != "clause" {
			continue
		}
		o := smooth.Options{Kernel: models.Kernels[c.Kernel], Sharpness: c.Sharpness}
		first, err1 := smooth.Gradient(clause, c.X, o)
		second, err2 := smooth.Hessian(clause, c.X, o)
		if err1 != nil || err2 != nil || first.Paths > 2 {
			t.Fatal(c, err1, err2, first.Paths)
		}
		approx.All(t, c.String(), append(first.Gradient, first.Value), append(c.Gradient, c.Value), 1e-11)
		approx.Equal(t, c.String()+" Hessian", second.Hessian.At(0, 2), c.Hessian[0][2], 1e-9)

		config := trace.Config{Kernel: o.Kernel, Sharpness: o.Sharpness}
		_, outside := reverse.Gradient(func(x []reverse.Var[num.F64]) reverse.Var[num.F64] {
			y, _, _ := trace.Run(clause, x, config)
			return y
		}, num.Reals[num.F64](c.X...))
		approx.All(t, c.String()+" Smooth[Var]", num.Float64s(outside), c.Gradient, 1e-11)
		inside, _, _ := trace.RunVector(func(x []trace.Smooth[num.F64]) []trace.Smooth[num.F64] {
			_, g := forward.Gradient(clause, x)
			return g
		}, num.Reals[num.F64](c.X...), config)
		approx.All(t, c.String()+" Dual[Smooth]", num.Float64s(inside), c.MeanGradient, 1e-11)
	}
}

func TestTheSixComparisons(t *testing.T) {
	six := func(x []number) (p []number) {
		for _, c := range []func(a, b number) logic.Cond[number]{
			logic.Less[number], logic.LessEq[number], logic.Greater[number], logic.GreaterEq[number], logic.Equal[number], logic.NotEqual[number],
		} {
			p = append(p, logic.Probability(c(x[0], x[1])))
		}
		return p
	}
	smoothed, _ := smooth.Jacobian(six, []float64{0, math.Log(3)}, smooth.Options{})
	approx.All(t, "smoothed", smoothed.Values, []float64{0.75, 0.75, 0.25, 0.25, 0.1875, 0.8125}, 1e-15)
	tie, _ := smooth.Jacobian(six, []float64{1, 1}, smooth.Options{Sharpness: math.Inf(1)})
	approx.All(t, "crisp at a tie", tie.Values, []float64{0, 1, 0, 1, 1, 0}, 0)
}

func TestTheLawsHoldForEveryKernelInEveryPrecision(t *testing.T) {
	var c proptest.Config
	for _, k := range []kernel.Kernel{kernel.Logistic{}, kernel.Gaussian{}, kernel.Arctan{}, kernel.Uniform{}, kernel.Triweight{}} {
		for precision, report := range map[string]proptest.Report{
			"float16":  proptest.Logic[num.F16](k, nil, c),
			"bfloat16": proptest.Logic[num.BF16](k, nil, c),
			"float32":  proptest.Logic[num.F32](k, nil, c),
			"float64":  proptest.Logic[num.F64](k, nil, c),
		} {
			for _, o := range report.Outcomes {
				// A law that is meant not to hold ends at its counterexample.
				if o.Err != nil || o.X == nil && o.Trials < report.Trials {
					t.Errorf("%T in %s: %v", k, precision, o)
				}
			}
		}
	}
}

func Example() {
	inside := func(x []smooth.Number[float64]) smooth.Number[float64] {
		return logic.Probability(logic.And(logic.Less(x[0], x[1]), logic.Less(x[1], x[2])))
	}
	res, err := smooth.Gradient(inside, []float64{1, 1, 1}, smooth.Options{})
	if err != nil {
		log.Fatal(err)
	}
	fmt.Println(res.Value, res.Gradient, res.Paths)
	// Output: 0.25 [-0.125 0 0.125] 1
}
