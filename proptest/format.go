package proptest

import (
	"fmt"
	"math"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
)

// format is the precision and the range of a number type, as far as the checks need them.
type format[T num.Real[T]] struct {
	// epsilon is never finer than that of float64, in which results are compared.
	epsilon float64
	// smallest is what a result may lose to underflow, or to a fixed point.
	smallest float64
	// largest is a size that T holds for certain.
	largest float64
}

// formatOf measures T. It fails for a type with so few digits that nothing can be judged.
func formatOf[T num.Real[T]]() (format[T], error) {
	holds := func(v float64) bool {
		// A type may refuse an overflow by a panic.
		return survive(func(v float64) error { return within("it", num.Const[T](v).Float64(), v, 0) }, v) == nil
	}
	one := num.Const[T](1)
	if !holds(1) || one.AddConst(1).Sub(one).Float64() != 1 {
		// Faults have spoilt the measurement, and its result would excuse them.
		return format[T]{roundoff, underflow, 0x1p14}, nil
	}
	f := format[T]{epsilon: max(num.Epsilon[T](), roundoff), largest: 1}
	for f.smallest = f.epsilon; f.smallest > 0x1p-60 && holds(f.smallest/2); {
		f.smallest /= 2
	}
	for f.largest < 0x1p14 && holds(2*f.largest) {
		f.largest *= 2
	}
	if f.epsilon > 0.25 {
		return f, f.tooCoarse()
	}
	return f, nil
}

func (f format[T]) tooCoarse() error {
	return fmt.Errorf("%w: %T is too coarse to judge: its ε is %v, and it holds numbers up to %v at least", smooth.ErrInput, *new(T), f.epsilon, f.largest)
}

// rounds allows an operation one rounding, in either direction. It does not run
// one whose exact result is out of range, such as a division by 0.
func (f format[T]) rounds(what string, exact float64, operation func() T) error {
	if !(math.Abs(exact) <= f.largest) {
		return nil
	}
	return within(what, operation().Float64(), exact, f.epsilon*(math.Abs(exact)+1e-3)+f.smallest)
}

// same compares two formulas of up to three operations each, whose terms have the
// given size. What one operation loses to underflow, the next may multiply by 4.
func (f format[T]) same(what string, got, want T, terms float64) error {
	return within(what, got.Float64(), want.Float64(), 6*f.epsilon*terms+16*f.smallest)
}
