package num

import (
	"strconv"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/binary16"
)

// BF16 is bfloat16 as a Real: the range of float32, with 8 significant bits.
// Every operation is correctly rounded. It serves packages forward, reverse and
// trace. The root package takes a [Float], which bfloat16 is not.
type BF16 struct{ h binary16.BFloat }

// NewBF16 returns the BF16 nearest to v. Unlike a conversion through float32, it
// rounds once.
func NewBF16(v float64) BF16 { return BF16{binary16.NewBFloat(v)} }

// String returns a in decimal.
func (a BF16) String() string { return strconv.FormatFloat(a.Float64(), 'g', -1, 32) }

// Add returns a + b.
func (a BF16) Add(b BF16) BF16 { return NewBF16(a.Float64() + b.Float64()) }

// Sub returns a - b.
func (a BF16) Sub(b BF16) BF16 { return NewBF16(a.Float64() - b.Float64()) }

// Mul returns a * b.
func (a BF16) Mul(b BF16) BF16 { return NewBF16(a.Float64() * b.Float64()) }

// Div returns a / b.
func (a BF16) Div(b BF16) BF16 { return NewBF16(a.Float64() / b.Float64()) }

// Neg returns -a.
func (a BF16) Neg() BF16 { return BF16{a.h ^ 0x8000} }

// AddConst returns a + c.
func (a BF16) AddConst(c float64) BF16 { return NewBF16(binary16.Sum(a.Float64(), c)) }

// MulConst returns a * c.
func (a BF16) MulConst(c float64) BF16 { return NewBF16(binary16.Product(a.Float64(), c)) }

// Less reports whether a < b.
func (a BF16) Less(b BF16) bool { return a.Float64() < b.Float64() }

// LessEq reports whether a <= b.
func (a BF16) LessEq(b BF16) bool { return a.Float64() <= b.Float64() }

// Greater reports whether a > b.
func (a BF16) Greater(b BF16) bool { return a.Float64() > b.Float64() }

// GreaterEq reports whether a >= b.
func (a BF16) GreaterEq(b BF16) bool { return a.Float64() >= b.Float64() }

// Equal reports whether a == b.
func (a BF16) Equal(b BF16) bool { return a.Float64() == b.Float64() }

// Float64 returns a, exactly.
func (a BF16) Float64() float64 { return a.h.Float64() }

// Apply returns f(a, b).
func (a BF16) Apply(f Func, b BF16) BF16 { return NewBF16(f.At(a.Float64(), b.Float64())) }

// Smoother returns nil: comparisons are crisp.
func (BF16) Smoother() Smoother[BF16] { return nil }

// AppendKey appends what smooth.Fold tells states apart by.
func (a BF16) AppendKey(key []byte) []byte { return hook.AppendFloat(key, a.Float64()) }
