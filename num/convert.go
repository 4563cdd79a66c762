package num

// Reals returns the given numbers, each rounded once to the precision of T.
// Pass a slice as x...
func Reals[T Real[T]](x ...float64) []T {
	r := make([]T, len(x))
	for i, v := range x {
		r[i] = Const[T](v)
	}
	return r
}

// Float64s returns the bare values of x.
func Float64s[T Real[T]](x []T) []float64 {
	r := make([]float64, len(x))
	for i, v := range x {
		r[i] = v.Float64()
	}
	return r
}
