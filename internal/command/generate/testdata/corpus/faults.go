package corpus

import "math"

//smooth:model
func Guarded(a float64) float64 {
	if a > 0 { // line 7
		return math.Sqrt(a)
	}
	return 7
}

//smooth:model
func Indexed(a, b float64) float64 {
	v, i := []float64{a}, 0
	if a > 0 &&
		b > 0 { // line 17
		i++
	}
	return v[i] // line 20
}

//smooth:model
func Endless(a float64) float64 {
	for a < math.Inf(1) { // line 25
		a++
	}
	return a
}

//smooth:model
func Idle(a float64) float64 {
	//smooth:crisp
	for a >= 0 {
		a++
	}
	return a
}

//smooth:model
func Wide(a float64, n int) float64 {
	s := 1.0
	for i := range n {
		if a > 0 { // line 44
			s = math.Sin(s + float64(i))
		}
	}
	return s
}

//smooth:model
func Singular(a, b float64) float64 { return 0*math.Sqrt(a) + math.Sqrt(b) }
