package mishap

import (
	"fmt"
	"math"
	"strings"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/site"
	"github.com/smoothad/smooth/internal/scalar/elementary"
)

type kind uint8

const (
	undefined kind = iota // the result is NaN, or at a pole
	entered               // an operand that nothing followed is NaN or infinite
	overflow
	underflow
	singular // a partial is NaN or infinite
	steep    // a slope leaves float64's range
)

// Origin is the operation at which a value or a slope went wrong.
type Origin struct {
	// Rounded says that the operation would have gone well in float64.
	Rounded bool

	kind    kind
	f       elem.Func
	a, b, v float64
	stack   site.Stack
	cause   *Origin // of an operand
}

func newOrigin(k kind, f elem.Func, a, b, v float64, cause *Origin) *Origin {
	for cause != nil && cause.cause != nil { // the first and the last tell the story
		cause = cause.cause
	}
	return &Origin{kind: k, f: f, a: a, b: b, v: v, stack: site.Take(), cause: cause}
}

// Singular is the Origin of a derivative f of some function that is v at (a, b), which is not finite.
func Singular(f elem.Func, a, b Value, v float64) *Origin {
	return newOrigin(singular, f, a.V, b.V, v, worseOf(a, b).Origin())
}

// Steep is the Origin of a slope that grows past float64's range in f(a, b).
func Steep(f elem.Func, a, b float64) *Origin { return newOrigin(steep, f, a, b, 0, nil) }

// Constant is the Origin of a constant c that overflowed somewhere before it was used here.
func Constant(c float64) *Origin { return newOrigin(overflow, elementary.Add, 0, c, 0, nil) }

// Describe words o for a model that ran in the precision p.
func (o *Origin) Describe(p Precision) string {
	text := o.event(p) + " at " + o.stack.Site().String()
	switch {
	case o.cause != nil:
		return o.cause.Describe(p) + ", and then " + text
	case o.Rounded && o.kind != overflow && o.kind != underflow:
		return text + ", only because of rounding to " + p.Name
	}
	return text
}

func (o *Origin) event(p Precision) string {
	if o.f == elementary.Single {
		p = Float32
	}
	switch call := o.call(); o.kind {
	case entered:
		return call + " takes a number that is not finite from the data, a constant or an input"
	case overflow:
		return call + " overflows " + p.Name
	case underflow:
		return call + " underflows " + p.Name
	case singular:
		return call + " has " + o.lack()
	case steep:
		return "the slope of " + call + " overflows float64"
	default:
		return fmt.Sprintf("%s is %v", call, o.v)
	}
}

// lack names the derivative that is missing.
func (o *Origin) lack() string {
	_, i, j := elem.Orders(o.f)
	text := "no "
	if math.IsInf(o.v, 0) {
		text = "an infinite "
	}
	switch {
	case i+j > 1:
		return text + "second derivative"
	case !elem.IsBinary(o.f):
		return text + "slope"
	case i > 0:
		return text + "slope in its first argument"
	}
	return text + "slope in its second argument"
}

// call writes the operation as Go would.
func (o *Origin) call() string {
	switch name := o.f.String(); {
	case o.f == elementary.Add && o.a == 0:
		return fmt.Sprintf("the number %.6g", o.b)
	case o.f == elementary.Single:
		return fmt.Sprintf("the number %.6g", o.a)
	case len(name) == 1 && strings.Contains("+-*/", name):
		return fmt.Sprintf("%.6g %s %.6g", o.a, name, o.b)
	case elem.IsWeight(o.f):
		return "the weighing of a comparison"
	case elem.IsBinary(o.f):
		return fmt.Sprintf("%s(%.6g, %.6g)", name, o.a, o.b)
	default:
		return fmt.Sprintf("%s(%.6g)", name, o.a)
	}
}
