package hook_test

import (
	"bytes"
	"math/big"
	"testing"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// foreign is a user's number with no key of its own. All have the same value.
type foreign[P any] struct{ Part P }

func (foreign[P]) Float64() float64 { return 1 }

// tagged inherits Format, which knows nothing of Tag.
type tagged struct {
	num.F16
	Tag int
}

func key[P any](part P) []byte { return hook.AppendKey(nil, &foreign[P]{part}) }

func apart[P any](t *testing.T, a, b P) {
	t.Helper()
	if bytes.Equal(key(a), key(b)) {
		t.Errorf("two different %T share the key %q", a, key(a))
	}
}

func TestForeignNumbersThatDifferInAnyFieldHaveDifferentKeys(t *testing.T) {
	one := num.NewF16(1)
	apart(t, one, num.NewF16(1+0x1p-10))
	apart(t, num.NewBF16(1), num.NewBF16(1+0x1p-7))
	forward.Derivative(func(x forward.Dual[num.F16]) forward.Dual[num.F16] {
		apart(t, x, x.Mul(x))
		apart(t, map[int]forward.Dual[num.F16]{0: x}, map[int]forward.Dual[num.F16]{0: x.Mul(x)})
		return x
	}, one)
	a, b := tagged{one, 1}, tagged{one, 2}
	apart(t, a, b)
	apart(t, &a, &b)
	apart(t, []tagged{a}, []tagged{b})
	apart[any](t, a, b)
	apart[any](t, 1, 1.0)
	apart(t, [2][]int{{1}, {}}, [2][]int{{}, {1}})
	apart(t, big.NewFloat(1), big.NewFloat(2))
}

func TestForeignNumbersWithEqualFieldsShareAKey(t *testing.T) {
	build := func() []any { return []any{tagged{num.NewF16(1), 1}, big.NewFloat(0.1), nil} }
	if a, b := key(build()), key(build()); !bytes.Equal(a, b) {
		t.Errorf("the keys %q and %q differ", a, b)
	}
}
