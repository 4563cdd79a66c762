package num

import (
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/binary16"
)

// F32 is float32 as a Real.
type F32 float32

// Add returns a + b.
func (a F32) Add(b F32) F32 { return a + b }

// Sub returns a - b.
func (a F32) Sub(b F32) F32 { return a - b }

// Mul returns a * b.
func (a F32) Mul(b F32) F32 { return a * b }

// Div returns a / b.
func (a F32) Div(b F32) F32 { return a / b }

// Neg returns -a.
func (a F32) Neg() F32 { return -a }

// AddConst returns a + c.
func (a F32) AddConst(c float64) F32 { return F32(binary16.Sum(float64(a), c)) }

// MulConst returns a * c.
func (a F32) MulConst(c float64) F32 { return F32(binary16.Product(float64(a), c)) }

// Less reports whether a < b.
func (a F32) Less(b F32) bool { return a < b }

// LessEq reports whether a <= b.
func (a F32) LessEq(b F32) bool { return a <= b }

// Greater reports whether a > b.
func (a F32) Greater(b F32) bool { return a > b }

// GreaterEq reports whether a >= b.
func (a F32) GreaterEq(b F32) bool { return a >= b }

// Equal reports whether a == b.
func (a F32) Equal(b F32) bool { return a == b }

// Float64 returns a, exactly.
func (a F32) Float64() float64 { return float64(a) }

// Apply returns f(a, b).
func (a F32) Apply(f Func, b F32) F32 { return F32(f.At(a.Float64(), b.Float64())) }

// Smoother returns nil: comparisons are crisp.
func (F32) Smoother() Smoother[F32] { return nil }

// AppendKey appends what smooth.Fold tells states apart by.
func (a F32) AppendKey(key []byte) []byte { return hook.AppendFloat(key, a.Float64()) }
