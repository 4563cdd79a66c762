package num_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
)

// half is a 16-bit format, by its definition.
type half struct{ digits, bias int }

var binary16, bfloat16 = half{10, 15}, half{7, 127}

// infinity returns the bits of +Inf.
func (h half) infinity() int { return (2*h.bias + 1) << h.digits }

// at returns the positive number with the given bits. For those of +Inf it
// returns the power of two that rounding takes it for.
func (h half) at(bits int) float64 {
	e := max(bits>>h.digits, 1)
	return math.Ldexp(float64(bits-(e-1)<<h.digits), e-h.bias-h.digits)
}

func rational(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

// nearest rounds an exact number by searching all of the format.
func (h half) nearest(exact *big.Rat) float64 {
	size := new(big.Rat).Abs(exact)
	bits := sort.Search(h.infinity(), func(b int) bool {
		c := size.Cmp(rational((h.at(b) + h.at(b+1)) / 2))
		return c < 0 || c == 0 && b%2 == 0
	})
	if bits == h.infinity() {
		return math.Inf(exact.Sign())
	}
	return math.Copysign(h.at(bits), float64(exact.Sign()))
}

func TestF16IsCorrectlyRounded(t *testing.T) {
	testRounding(t, binary16, num.NewF16)
	testArithmetic(t, binary16, num.NewF16)
}

func TestBF16IsCorrectlyRounded(t *testing.T) {
	testRounding(t, bfloat16, num.NewBF16)
	testArithmetic(t, bfloat16, num.NewBF16)
}

// testRounding tries every number of the format, every tie, and the float64s beside each tie.
func testRounding[T num.Real[T]](t *testing.T, h half, round func(float64) T) {
	check := func(v, want float64) {
		for _, sign := range []float64{1, -1} {
			for _, got := range []T{round(sign * v), num.Reals[T](sign * v)[0], round(-sign * v).Neg()} {
				if math.Float64bits(got.Float64()) != math.Float64bits(sign*want) {
					t.Fatalf("%x rounds to %x, want %x", sign*v, got.Float64(), sign*want)
				}
			}
		}
	}
	for bits := range h.infinity() {
		sides := [2]float64{h.at(bits), h.at(bits + 1)}
		tie := (sides[0] + sides[1]) / 2
		if bits+1 == h.infinity() {
			sides[1] = math.Inf(1)
		}
		check(sides[0], sides[0])
		check(math.Nextafter(tie, 0), sides[0])
		check(tie, sides[bits%2])
		check(math.Nextafter(tie, math.Inf(1)), sides[1])
	}
	check(math.SmallestNonzeroFloat64, 0)
	check(math.MaxFloat64, math.Inf(1))
	check(math.Inf(1), math.Inf(1))
	for _, bits := range []uint64{0x7ff0000000000001, 0x7ff8000000000000, math.MaxInt64, math.MaxUint64} {
		if got := round(math.Float64frombits(bits)).Float64(); !math.IsNaN(got) {
			t.Errorf("the NaN %#x rounds to %v", bits, got)
		}
	}
}

func testArithmetic[T num.Real[T]](t *testing.T, h half, round func(float64) T) {
	r := rand.New(rand.NewPCG(1, 1))
	signed := func(bits int) float64 { return h.at(min(max(bits, 1), h.infinity()-1)) * float64(1-2*r.IntN(2)) }
	for i := range 3000 {
		// Every other y is near x in size, so that both count in a sum.
		bits, reach := r.IntN(h.infinity()), []int{h.infinity() / 2, 10 << h.digits}[i%2]
		x, y := signed(bits), signed(bits-reach+r.IntN(2*reach))
		// c puts x + c just beside a tie, where rounding twice goes wrong.
		c := math.Ldexp(1+float64(r.IntN(3)-1)*0x1p-50, max(math.Ilogb(x), 1-h.bias)-h.digits-1)
		a, b, z := round(x), round(y), new(big.Rat)
		for name, pair := range map[string][2]float64{
			"Add":      {a.Add(b).Float64(), h.nearest(z.Add(rational(x), rational(y)))},
			"Sub":      {a.Sub(b).Float64(), h.nearest(z.Sub(rational(x), rational(y)))},
			"Mul":      {a.Mul(b).Float64(), h.nearest(z.Mul(rational(x), rational(y)))},
			"Div":      {a.Div(b).Float64(), h.nearest(z.Quo(rational(x), rational(y)))},
			"AddConst": {a.AddConst(c).Float64(), h.nearest(z.Add(rational(x), rational(c)))},
			"MulConst": {a.MulConst(1 + c/x).Float64(), h.nearest(z.Mul(rational(x), rational(1+c/x)))},
			"Cbrt":     {num.Cbrt(a).Float64(), h.nearest(rational(math.Cbrt(x)))},
		} {
			if pair[0] != pair[1] {
				t.Fatalf("%s with %v, %v and %v = %v, want %v", name, x, y, c, pair[0], pair[1])
			}
		}
	}
}

func ExampleNewBF16() {
	fmt.Println(num.NewBF16(1+0x1p-8+0x1p-30), num.NewBF16(1e5), math.Log2(num.Epsilon[num.BF16]()))
	// Output: 1.0078125 99840 -7
}

func ExampleReals() {
	x := num.Reals[num.BF16](3, 0.1)
	fmt.Println(num.Float64s(x))
	// Output: [3 0.10009765625]
}

func ExampleNewF16() {
	fmt.Println(num.NewF16(1+0x1p-11+0x1p-30).Float64(), num.NewF16(1e5))
	// Output: 1.0009765625 +Inf
}

func ExampleEpsilon() {
	fmt.Println(math.Log2(num.Epsilon[num.F16]()), math.Log2(num.Epsilon[num.F32]()), math.Log2(num.Epsilon[forward.Dual[num.F64]]()))
	// Output: -10 -23 -52
}

func ExampleClamp() {
	fmt.Println(num.Clamp[num.F64](3, 0, 1), num.Abs[num.F64](-2), num.Sign[num.F64](0), num.Min[num.F32](1, 2), num.Max[num.F32](1, 2))
	// Output: 1 2 0 1 2
}
