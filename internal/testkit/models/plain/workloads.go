package plain

// Neuron makes a comparison for each input, each depending on the last.
//
//smooth:model
func Neuron(x []float64) float64 {
	s, y := 0.0, 0.0
	for _, input := range x {
		s = s*0.8 + input
		if s > 0.5 {
			s--
			y += s * s
		} else {
			y += s * 0.1
		}
	}
	return y
}

// Barrier is a call option that is knocked out below x[2].
//
//smooth:model
func Barrier(x, shocks []float64) float64 {
	s := x[0]
	for _, z := range shocks {
		s += s * x[1] * z
		if s < x[2] {
			return 0
		}
	}
	if s > x[3] {
		return s - x[3]
	}
	return 0
}

// Relax is the shortest way through seven nodes.
//
//smooth:model
func Relax(x []float64) float64 {
	const n = 7
	var d [n]float64
	for j := 1; j < n; j++ {
		d[j] = x[j]
	}
	for i := 1; i < n; i++ {
		for j := i + 1; j < n; j++ {
			if via := d[i] + x[i*n+j]; via < d[j] {
				d[j] = via
			}
		}
	}
	return d[n-1]
}

// Wide does much arithmetic before a few comparisons.
//
//smooth:model
func Wide(x []float64) float64 {
	s := 0.0
	for i := 0; i+1 < len(x); i++ {
		a := x[i+1] - x[i]*x[i]
		s += a * a
	}
	s *= 0.001
	y := s
	for k := range 6 {
		if s > x[k] {
			y = y*1.5 + x[k]
		}
	}
	return y
}

// Count is the number of inputs above 0.
//
//smooth:model
func Count(x []float64) float64 {
	n := 0.0
	for _, v := range x {
		if v > 0 {
			n++
		}
	}
	return n
}
