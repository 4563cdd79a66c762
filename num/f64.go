package num

import "github.com/smoothad/smooth/internal/hook"

// F64 is float64 as a Real.
type F64 float64

// Add returns a + b.
func (a F64) Add(b F64) F64 { return a + b }

// Sub returns a - b.
func (a F64) Sub(b F64) F64 { return a - b }

// Mul returns a * b.
func (a F64) Mul(b F64) F64 { return a * b }

// Div returns a / b.
func (a F64) Div(b F64) F64 { return a / b }

// Neg returns -a.
func (a F64) Neg() F64 { return -a }

// AddConst returns a + c.
func (a F64) AddConst(c float64) F64 { return a + F64(c) }

// MulConst returns a * c.
func (a F64) MulConst(c float64) F64 { return a * F64(c) }

// Less reports whether a < b.
func (a F64) Less(b F64) bool { return a < b }

// LessEq reports whether a <= b.
func (a F64) LessEq(b F64) bool { return a <= b }

// Greater reports whether a > b.
func (a F64) Greater(b F64) bool { return a > b }

// GreaterEq reports whether a >= b.
func (a F64) GreaterEq(b F64) bool { return a >= b }

// Equal reports whether a == b.
func (a F64) Equal(b F64) bool { return a == b }

// Float64 returns a, exactly.
func (a F64) Float64() float64 { return float64(a) }

// Apply returns f(a, b).
func (a F64) Apply(f Func, b F64) F64 { return F64(f.At(a.Float64(), b.Float64())) }

// Smoother returns nil: comparisons are crisp.
func (F64) Smoother() Smoother[F64] { return nil }

// AppendKey appends what smooth.Fold tells states apart by.
func (a F64) AppendKey(key []byte) []byte { return hook.AppendFloat(key, a.Float64()) }
