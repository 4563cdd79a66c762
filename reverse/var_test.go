package reverse_test

import (
	"errors"
	"fmt"
	"testing"

	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/reverse"
)

type variable = reverse.Var[num.F64]

func TestMisuseIsRefused(t *testing.T) {
	var one, other reverse.Tape[num.F64]
	short := reverse.Tape[num.F64]{Limit: 1}
	x, y := one.Input(1), other.Input(2)
	for _, c := range []struct {
		do   func()
		want error
	}{
		{func() { x.Mul(y) }, reverse.ErrMixed},
		{func() { x.Less(y) }, reverse.ErrMixed},
		{func() { one.Gradient(y, []variable{x}) }, reverse.ErrMixed},
		{func() { short.Input(1).Neg() }, reverse.ErrTapeFull},
	} {
		func() {
			defer func() {
				if err, _ := recover().(error); !errors.Is(err, c.want) {
					t.Errorf("recovered %v, want %v", err, c.want)
				}
			}()
			c.do()
		}()
	}
}

func TestVarOverVar(t *testing.T) {
	_, second := reverse.Derivative(func(x variable) variable {
		_, first := reverse.Derivative(func(x reverse.Var[variable]) reverse.Var[variable] { return x.Mul(x).Mul(x) }, x)
		return first
	}, 2)
	if second != 12 {
		t.Errorf("the second derivative of x³ at 2 = %v", second)
	}
}

func ExampleGradient() {
	fmt.Println(reverse.Gradient(func(x []reverse.Var[num.F64]) reverse.Var[num.F64] {
		return x[0].Mul(x[1]).Add(num.Sin(x[0]))
	}, []num.F64{0, 2}))
	// Output: 0 [3 0]
}
