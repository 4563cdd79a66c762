package fused

import (
	"unsafe"

	"github.com/x448/float16"

	"github.com/smoothad/smooth/internal/engine/mishap"
	"github.com/smoothad/smooth/internal/scalar/binary16"
	"github.com/smoothad/smooth/num"
)

// format is a precision. It is the size of F, which is known at compile time
// and serves named types too.
type format = uintptr

const (
	format16 format = 2
	format32 format = 4
	format64 format = 8
)

func round(f format, v float64) float64 {
	switch f {
	case format64:
		return v
	case format32:
		return float64(float32(v))
	}
	return binary16.Round(v)
}

func precision(f format) mishap.Precision {
	switch f {
	case format16:
		return mishap.Float16
	case format32:
		return mishap.Float32
	}
	return mishap.Float64
}

// Widen converts an input exactly.
func Widen[F num.Float](x F) float64 {
	if unsafe.Sizeof(x) == format16 {
		return float64(float16.Frombits(uint16(x)).Float32())
	}
	return float64(x)
}

// Narrow returns the F nearest to v.
func Narrow[F num.Float](v float64) F {
	if unsafe.Sizeof(F(0)) == format16 {
		return F(binary16.FromFloat64(v))
	}
	return F(v)
}
