package fused

import (
	"errors"
	"fmt"
	"unsafe"

	"github.com/smoothad/smooth/num"
)

// BitsNote is said of inputs that look like bits.
const BitsNote = "all inputs are below 6.1e-05, as when []float16.Float16{1, 2} is taken as bits; " +
	"for the numbers, write smooth.Inputs[float16.Float16](1, 2)"

// LooksLikeBits reports whether x is in float16 and holds only positive subnormals, perhaps
// with zeros. The whole numbers from 1 to 1023 become those when they are taken as bits.
func LooksLikeBits[F num.Float](x []F) bool {
	if unsafe.Sizeof(F(0)) != format16 {
		return false
	}
	var all uint16
	for _, v := range x {
		all |= uint16(v)
	}
	return 0 < all && all < 1024
}

// notedError is an error with BitsNote.
type notedError struct{ error }

func (e notedError) Error() string { return fmt.Sprintf("%v\nNote: %s", e.error, BitsNote) }

func (e notedError) Unwrap() error { return e.error }

// WithBitsNote adds BitsNote to the error of a call at x, if it applies.
func WithBitsNote[F num.Float](err error, x []F) error {
	if err != nil && LooksLikeBits(x) {
		return notedError{err}
	}
	return err
}

// WithoutBitsNote undoes WithBitsNote, for a caller that has converted the inputs itself.
func WithoutBitsNote(err error) error {
	if noted, ok := errors.AsType[notedError](err); ok {
		return noted.error
	}
	return err
}
