package genrt

import (
	"slices"

	"github.com/smoothad/smooth/internal/engine/draw"
	"github.com/smoothad/smooth/internal/engine/supplied"
	"github.com/smoothad/smooth/internal/engine/walk"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/logic"
	"github.com/smoothad/smooth/num"
)

// These serve lookups, and what directives ask for. A factor multiplies the sharpness.

// Sharpen is logic.Sharpen for a function of one number.
func Sharpen[T num.Real[T]](factor float64, f func(T) T, a T) T {
	return logic.Sharpen(factor, func(a, _ T) T { return f(a) }, a, a)
}

// Sharpen is Compare under a factor.
func (m *Machine) Sharpen(factor float64, op uint8, a, b Num, site int32) (side, split bool) {
	return (*fused.Machine)(m).Sharpen(factor, walk.Op(op), a, b, site)
}

// Below reports whether x plus a draw of the noise is at most cut, given that it lies between lo and hi.
func Below[T num.Real[T]](factor float64, x, lo, cut, hi T) bool {
	return logic.Sharpen(factor, func(x, cut T) bool {
		d := draw.Within(x, lo, hi)
		return d.Below(cut, x.Float64() <= cut.Float64())
	}, x, cut)
}

// Below is the function of that name, with a site as for Compare.
func (m *Machine) Below(factor float64, x, lo, cut, hi Num, site int32) (below, split bool) {
	return (*fused.Machine)(m).Below(factor, x, [3]Num{lo, cut, hi}, x.V <= cut.V, site)
}

// AnyInteger starts a rounding. Until the two numbers of that span are equal, Round asks a question
// and Narrow takes the answer. Then Rounded has the result.
func AnyInteger() (span [2]float64) { return draw.Open() }

// Round asks the next question of a rounding, with a site as for Compare. The modes from 0 on are Floor,
// Ceil, Trunc, Round and RoundToEven.
func (m *Machine) Round(factor float64, mode uint8, x Num, span [2]float64, site int32) (below, split bool) {
	return (*fused.Machine)(m).Round(factor, draw.Mode(mode), x, span, site)
}

// Narrow returns the span after an answer of Round.
func Narrow(span [2]float64, below bool) [2]float64 { return draw.Narrow(span, below) }

// Rounded returns the result of a rounding.
func Rounded(mode uint8, x float64, span [2]float64) float64 { return draw.Mode(mode).Result(x, span) }

// Apart reports whether the smoothing can part two equal numbers.
func Apart[T num.Real[T]](a, b T) bool {
	return (Smoothed(a) || Smoothed(b)) && !hook.WalkOf(a, b).Identical(a, b)
}

// Apart is the function of that name.
func (m *Machine) Apart(a, b Num) bool { return (*fused.Machine)(m).Apart(a, b) }

// Supplied returns a function of x, which has a row for each parameter. orders holds that function and then
// its derivatives. The value is one row of one number, the gradient has the shape of x, and the Hessian is square.
func Supplied[T num.Real[T]](name string, x [][]T, orders ...func([][]float64) [][]float64) T {
	return supplied.Apply(name, x, orders...)
}

// Supplied is the function of that name.
func (m *Machine) Supplied(name string, x [][]Num, value, gradient func([][]float64) [][]float64) Num {
	return (*fused.Machine)(m).Supplied(name, x, value, gradient)
}

// Supplied is the function of that name.
func (t *Tape) Supplied(name string, x [][]Num, value, gradient func([][]float64) [][]float64) Num {
	p := supplied.At(name, x, func(v Num) float64 { return v.V }, value, gradient)
	y := Num{V: p.Order(0)[0]}
	for i, v := range slices.Concat(x...) {
		if v.I != 0 {
			y.I = t.Push(v.I, p.Order(1)[i], y.I, 1)
		}
	}
	return y
}

// Supplied is that of a Tape, and may overwrite x.
func (*Flipper) Supplied(_ string, x [][]float64, value, _ func([][]float64) [][]float64) float64 {
	return value(x)[0][0]
}
