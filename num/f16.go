package num

import (
	"strconv"

	"github.com/x448/float16"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/binary16"
)

// F16 is IEEE 754 binary16 as a Real. Every operation is correctly rounded.
// It is a struct so that F16(1) and a*b, which would act on the bits, do not
// compile.
type F16 struct{ h float16.Float16 }

// NewF16 returns the F16 nearest to v. Unlike a conversion through float32, it
// rounds once.
func NewF16(v float64) F16 { return F16{binary16.FromFloat64(v)} }

// Float16 returns a in the form that the root package takes as input.
func (a F16) Float16() float16.Float16 { return a.h }

// String returns a in decimal.
func (a F16) String() string { return strconv.FormatFloat(a.Float64(), 'g', -1, 32) }

// Add returns a + b.
func (a F16) Add(b F16) F16 { return NewF16(a.Float64() + b.Float64()) }

// Sub returns a - b.
func (a F16) Sub(b F16) F16 { return NewF16(a.Float64() - b.Float64()) }

// Mul returns a * b.
func (a F16) Mul(b F16) F16 { return NewF16(a.Float64() * b.Float64()) }

// Div returns a / b.
func (a F16) Div(b F16) F16 { return NewF16(a.Float64() / b.Float64()) }

// Neg returns -a.
func (a F16) Neg() F16 { return F16{float16.Frombits(a.h.Bits() ^ 0x8000)} }

// AddConst returns a + c.
func (a F16) AddConst(c float64) F16 { return NewF16(binary16.Sum(a.Float64(), c)) }

// MulConst returns a * c.
func (a F16) MulConst(c float64) F16 { return NewF16(binary16.Product(a.Float64(), c)) }

// Less reports whether a < b.
func (a F16) Less(b F16) bool { return a.Float64() < b.Float64() }

// LessEq reports whether a <= b.
func (a F16) LessEq(b F16) bool { return a.Float64() <= b.Float64() }

// Greater reports whether a > b.
func (a F16) Greater(b F16) bool { return a.Float64() > b.Float64() }

// GreaterEq reports whether a >= b.
func (a F16) GreaterEq(b F16) bool { return a.Float64() >= b.Float64() }

// Equal reports whether a == b.
func (a F16) Equal(b F16) bool { return a.Float64() == b.Float64() }

// Float64 returns a, exactly.
func (a F16) Float64() float64 { return float64(a.h.Float32()) }

// Apply returns f(a, b).
func (a F16) Apply(f Func, b F16) F16 { return NewF16(f.At(a.Float64(), b.Float64())) }

// Smoother returns nil: comparisons are crisp.
func (F16) Smoother() Smoother[F16] { return nil }

// AppendKey appends what smooth.Fold tells states apart by.
func (a F16) AppendKey(key []byte) []byte { return hook.AppendFloat(key, a.Float64()) }
