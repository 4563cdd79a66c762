package forward_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
)

type dual = forward.Dual[num.F64]

func TestMixedPerturbationsAreRefused(t *testing.T) {
	defer func() {
		if err, _ := recover().(error); !errors.Is(err, forward.ErrMixed) {
			t.Errorf("recovered %v, want ErrMixed", err)
		}
	}()
	forward.Derivative(func(x dual) dual {
		_, inner := forward.Derivative(x.Add, 1)
		return x.MulConst(inner.Float64())
	}, 1)
}

func TestAZeroValueKeepsItsHigherParts(t *testing.T) {
	_, second := forward.Derivative(func(x dual) dual {
		_, first := forward.Derivative(func(x forward.Dual[dual]) forward.Dual[dual] { return x.Mul(x) }, x)
		return first
	}, 0)
	if second != 2 {
		t.Errorf("the second derivative of x² at 0 = %v", second)
	}
}

func ExampleConst() {
	// d/dx (x · d/dy (x + y)) is 1. Confusing the two perturbations would give 2.
	fmt.Println(forward.Derivative(func(x forward.Dual[num.F64]) forward.Dual[num.F64] {
		_, inner := forward.Derivative(forward.Const(x).Add, x)
		return x.Mul(inner)
	}, 3))
	// Output: 3 1
}

func ExampleJacobian() {
	fmt.Println(forward.Jacobian(func(x []forward.Dual[num.F32]) []forward.Dual[num.F32] {
		return []forward.Dual[num.F32]{x[0].Mul(x[1]), x[0].Div(x[1])}
	}, []num.F32{3, 2}))
	// Output: [6 1.5] [[2 3] [0.5 -0.75]]
}
