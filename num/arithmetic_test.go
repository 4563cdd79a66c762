package num_test

import (
	"fmt"
	"math"
	"math/big"
	"math/rand/v2"
	"sort"
	"testing"

	"github.com/x448/float16"

	"github.com/smoothad/smooth/forward"
	"github.com/smoothad/smooth/num"
)

func fromBits(bits int) float64 { return float64(float16.Frombits(uint16(bits)).Float32()) }

func rational(v float64) *big.Rat { return new(big.Rat).SetFloat64(v) }

// nearestF16 rounds an exact number by searching all of float16.
func nearestF16(exact *big.Rat) float64 {
	const infinity = 0x7c00
	size := new(big.Rat).Abs(exact)
	bits := sort.Search(infinity, func(b int) bool {
		c := size.Cmp(rational((fromBits(b) + min(fromBits(b+1), 65536)) / 2))
		return c < 0 || c == 0 && b%2 == 0
	})
	return math.Copysign(fromBits(bits), float64(exact.Sign()))
}

func TestF16IsCorrectlyRounded(t *testing.T) {
	r := rand.New(rand.NewPCG(1, 1))
	draw := func() float64 { return fromBits(1+r.IntN(0x7bff)) * float64(1-2*r.IntN(2)) }
	for range 3000 {
		x, y := draw(), draw()
		// c puts x + c just beside a tie, where rounding twice goes wrong.
		c := math.Ldexp(1+float64(r.IntN(3)-1)*0x1p-50, math.Ilogb(x)-11)
		a, b, z := num.NewF16(x), num.NewF16(y), new(big.Rat)
		for name, pair := range map[string][2]float64{
			"Add":      {a.Add(b).Float64(), nearestF16(z.Add(rational(x), rational(y)))},
			"Sub":      {a.Sub(b).Float64(), nearestF16(z.Sub(rational(x), rational(y)))},
			"Mul":      {a.Mul(b).Float64(), nearestF16(z.Mul(rational(x), rational(y)))},
			"Div":      {a.Div(b).Float64(), nearestF16(z.Quo(rational(x), rational(y)))},
			"AddConst": {a.AddConst(c).Float64(), nearestF16(z.Add(rational(x), rational(c)))},
			"MulConst": {a.MulConst(1 + c/x).Float64(), nearestF16(z.Mul(rational(x), rational(1+c/x)))},
			"Cbrt":     {num.Cbrt(a).Float64(), nearestF16(rational(math.Cbrt(x)))},
		} {
			if pair[0] != pair[1] {
				t.Fatalf("%s with %v, %v and %v = %v, want %v", name, x, y, c, pair[0], pair[1])
			}
		}
	}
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
