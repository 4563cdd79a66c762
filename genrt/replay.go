package genrt

import (
	"math"
	"unsafe"

	"github.com/smoothad/smooth/internal/engine/draw"
)

// These serve the forms that cannot resume. Those keep the shape of the user's code, so each
// operation is one call.

// Add returns a + b.
func (t *Tape) Add(a, b Num) Num { return Num{V: a.V + b.V, I: t.t.Push(a.I, 1, b.I, 1)} }

// Shift returns a + b, of which one is a constant.
func (*Tape) Shift(a, b Num) Num { return Num{V: a.V + b.V, I: a.I | b.I} }

// Sub returns a - b.
func (t *Tape) Sub(a, b Num) Num { return Num{V: a.V - b.V, I: t.t.Push(a.I, 1, b.I, -1)} }

// Mul returns a * b. It rounds, where a machine could fuse it with a sum.
func (t *Tape) Mul(a, b Num) Num { return Num{V: float64(a.V * b.V), I: t.t.Push(a.I, b.V, b.I, a.V)} }

// Div returns a / b.
func (t *Tape) Div(a, b Num) Num {
	v := a.V / b.V
	return Num{V: v, I: t.t.Push(a.I, 1/b.V, b.I, -v/b.V)}
}

// Call returns f(a, b), where f came from Function.
func (t *Tape) Call(f func(x, y float64, wantX, wantY bool) (v, dx, dy float64), a, b Num) Num {
	v, da, db := f(a.V, b.V, a.I != 0, b.I != 0)
	return Num{V: v, I: t.t.Push(a.I, da, b.I, db)}
}

// Holds makes the comparison at a site. op is "<", "<=", ">" or ">=".
func (t *Tape) Holds(a Num, op string, b Num, site int32) bool {
	if op[0] == '>' {
		a, b = b, a
	}
	t.t.Compare(a.V-b.V, a.I, b.I, site)
	return a.V < b.V || len(op) > 1 && a.V == b.V
}

// Flips follows Near or MayTie, and reports whether the comparison goes the other way.
//
//go:noinline
func (f *Flipper) Flips(distance float64, site int32) bool {
	flip, _ := f.f.Ask(distance, site)
	return flip
}

// Min is the built-in min. The site is negative if it is none.
func (t *Tape) Min(a, b Num, site int32) Num {
	if site >= 0 && t.t.Awake {
		t.t.Compare(b.V-a.V, b.I, a.I, site)
	}
	if b.V < a.V {
		return b
	}
	return Num{V: min(a.V, b.V), I: a.I}
}

// Max is like Min.
func (t *Tape) Max(a, b Num, site int32) Num {
	if site >= 0 && t.t.Awake {
		t.t.Compare(a.V-b.V, a.I, b.I, site)
	}
	if a.V < b.V {
		return b
	}
	return Num{V: max(a.V, b.V), I: a.I}
}

// Abs is like Min.
func (t *Tape) Abs(a Num, site int32) Num {
	if site >= 0 && t.t.Awake {
		t.t.Compare(a.V, a.I, 0, site)
	}
	if a.V < 0 {
		a.I = t.t.Push(a.I, -1, 0, 0)
	}
	return Num{V: math.Abs(a.V), I: a.I}
}

// Round makes the rounding at a site. The modes are those of Machine.Round.
func (t *Tape) Round(mode uint8, x Num, site int32) float64 {
	t.t.Compare(Step(mode, x.V), x.I, 0, site)
	return draw.Mode(mode).Of(x.V)
}

// Round is that of a Tape.
func (f *Flipper) Round(mode uint8, x float64, site int32) float64 {
	if distance := Step(mode, x); f.f.Near(distance) && f.Flips(distance, site) {
		return Beyond(mode, x)
	}
	return draw.Mode(mode).Of(x)
}

// Region runs a region, whose body sets its sums. Before that it runs it for each flip within it.
func (f *Flipper) Region(sums []float64, body func()) { f.f.Region(sums, body) }

// Stack announces that a call which may recur takes about so many bytes, or with a negative number that it returns.
func (t *Tape) Stack(bytes int) { t.t.Stack(bytes) }

// Stack is that of a Tape.
func (f *Flipper) Stack(bytes int) { f.f.Stack(bytes) }

// Made is Own for the forms.
func Made[F any](b *Boxes, f F) F {
	if b.made == nil {
		b.made = map[unsafe.Pointer]bool{}
	}
	b.made[*Cast[*unsafe.Pointer](f)] = true // by its code, so that no closure is kept alive
	return f
}

// WasMade reports whether Made has seen the code of the function f.
func WasMade[F any](b *Boxes, f F) bool {
	code := Cast[*unsafe.Pointer](f)
	return code != nil && b.made[*code]
}
