package corpus

import (
	"cmp"
	. "math"
	m "math"
	"math/rand/v2"
	"slices"
	"sort"
)

func apply(f func(float64) float64, v float64) float64 { return f(v) }

func scaler(k float64) func(float64) float64 {
	return func(v float64) float64 {
		if v > k {
			return k
		}
		return v * k
	}
}

func twice(do func()) { do(); do() }

//smooth:model
func Closures(x []float64) float64 {
	p, s := point{x[0], 1}, 0.0
	push := p.push
	twice(func() { s += x[1]; push(0.25) })
	f := m.Sin
	if x[2] > 0 {
		f = square
	}
	var steps []func() float64
	for i := 0; i < 2; i++ {
		steps = append(steps, func() float64 { return x[i] })
	}
	return apply(f, s) + apply(scaler(x[2]), p.x) + apply(Abs, x[1]) + point.norm(p) + steps[0]()*steps[1]() + apply(m.Gamma, 1.5)
}

//smooth:model
func LocalClosure(x []float64) float64 {
	total := 0.0
	add := func(v float64) {
		if v > total {
			total += v * x[0]
		}
	}
	for _, v := range x {
		add(v)
	}
	return total
}

//smooth:model
func Mathematics(x []float64) float64 {
	a, b, c := x[0], x[1], 2+x[2]*x[2]
	sin, cos := m.Sincos(a)
	y := Exp(a) + Expm1(b) + Log(c) + Log1p(c) + Log2(c) + Log10(c) + Exp2(a) + Sqrt(c) + Cbrt(c) + m.Pow(c, a) + m.Pow(a, 3) + m.Pow(2, b)
	y += sin*cos + Tan(a/c) + Sinh(a) + Cosh(b) + Tanh(c) + Asin(1/c) + Acos(1/c) + Atan(b) + Asinh(a) + Acosh(c) + Atanh(1/c) + Atan2(a, c)
	if IsNaN(y) || IsInf(y, 0) {
		return 0
	}
	return y + Erf(a) + Erfc(b) + FMA(a, b, Pi) + Ldexp(a, 3) + Dim(a, b) + Copysign(c, b) + m.Min(a, Inf(1))*m.Max(b, 0)
}

//smooth:model
func Jumps(x []float64) float64 {
	whole, part := Modf(x[0])
	return Floor(x[0])*x[1] + Round(x[1]) + Mod(x[2]*3, 1+x[0]*x[0]) + Remainder(x[1], 0.3) + weights[int(x[2]*x[2])%3] + whole*part
}

//smooth:model
func Sorting(x []float64) float64 {
	v := slices.Clone(x)
	slices.Sort(v)
	w := []float64{x[0], 0.2}
	sort.Float64s(w)
	slices.Reverse(w)
	return v[0] + 2*v[1]*w[0] + slices.Max(x[1:]) - slices.Min(w)*slices.Max(weights)
}

//smooth:model
func SortingBy(x []float64) float64 {
	order := []int{0, 1, 2}
	sort.Slice(order, func(i, j int) bool { return x[order[i]] < x[order[j]] })
	points := []point{{x[0], 1}, {x[1], 2}}
	slices.SortFunc(points, func(a, b point) int { return cmp.Compare(a.x, b.x) })
	return x[order[1]] * points[0].y
}

//smooth:model
func Seeded(x []float64) float64 {
	r := rand.New(rand.NewPCG(1, 2))
	s := x[0]
	for range 3 {
		s += r.NormFloat64()*x[1] - r.Float64()
		if s < x[2] {
			s *= float64(r.IntN(3))
		}
	}
	return s
}

//smooth:crisp
func safeRoot(v float64) float64 {
	if v > 0 {
		return Sqrt(max(v, 0))
	}
	return 0
}

//smooth:model
func Crisp(x []float64) float64 {
	y := safeRoot(x[0])
	//smooth:crisp
	if x[1] > 0 {
		y += Log(Abs(x[1]))
	}
	if x[2] > 0 { //smooth:crisp
		y += Log(x[2])
	}
	return y
}
