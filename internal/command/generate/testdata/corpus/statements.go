// Package corpus holds models of three inputs that between them use all the Go
// that can be translated.
package corpus

import (
	"errors"
	"fmt"
	"iter"
)

func square(v float64) float64 { return v * v }

//smooth:model
func Labels(x []float64) float64 {
	s, n := 0.0, 0
again:
	n++
outer:
	for i := range 2 {
		for j := 0; j < 2; j++ {
			switch {
			case x[i] > x[j+1]+s:
				continue outer
			case j == 1 && s > 1:
				break outer
			}
			s += x[j] * 0.5
		}
	}
	if n < 2 {
		goto again
	}
	return s
}

//smooth:model
func Switches(x []float64) (y float64) {
choice:
	switch k := 2; x[0] {
	case 1, float64(k):
		y++
		fallthrough
	case x[1]:
		if y > x[2] {
			break choice
		}
		y += x[0]
	default:
		y--
	}
	var v any = 3
	switch n := v.(type) {
	case int:
		y *= float64(n)
	case float64, string:
		y = 0
	}
	switch z := x[2] * 2; {
	case z < 0:
		return
	}
	return y * x[1]
}

func sorted(a, b float64) (lo, hi float64) {
	if lo, hi = a, b; lo > hi {
		lo, hi = hi, lo
	}
	return
}

func checked(v float64) (float64, error) {
	if v > 1 {
		return 0, errors.New("large")
	}
	return v, nil
}

func pair() (float64, float64) { return 0.5, 2 }

//smooth:model
func Results(x []float64) float64 {
	lo, hi := sorted(sorted(x[0], x[1]))
	a, b := pair()
	a *= x[2]
	var c, d = sorted(a, 0.1)
	var e, f float64 = x[0], 3
	v, err := checked(lo)
	if err != nil {
		return hi
	}
	_, _ = v, hi*2
	return v + a/b + c*d + e*f + max(pair())
}

//smooth:model
func Constants(x []float64) float64 {
	const (
		zero = iota
		one
		two
	)
	const big, tiny = 1 << 70, 1e-400
	n := 7
	y := x[0]*(1/2) + x[1]*(1.0/2) - x[2]/(big>>68) + tiny*1e399*x[0] - -x[1] + float64(n/two)*x[2] - float64(n%4) - (one - two)
	y -= -1
	y /= two
	y *= 'a' - 95
	return 1/(2+y*y) - zero + +y - 0
}

//smooth:model
func Shadows(x []float64) float64 {
	T, num, t1, smooth := 2.0, x[0], x[1], 3
	if num := num * T; num > t1 {
		x := []float64{num}
		t1 := x[0] * t1
		return t1
	}
	{
		T := T * num
		num = T * float64(smooth)
	}
	return num + t1
}

//smooth:model
func Order(x []float64) float64 {
	a, calls := x[0], 0
	bump := func() float64 { calls++; a *= 2; return a }
	next := func() int { calls++; return calls % 3 }
	y := a*x[1] + bump()
	y += bump() - a
	a += bump()
	v := []float64{x[0], x[1], x[2]}
	v[next()] *= x[1]
	v[next()]++
	for i := a + bump(); i < a*3+bump() && calls < 9; i += a * bump() {
		y += i
	}
	if z := a - bump(); z*a < bump() || a*y > bump() {
		y -= z
	}
	v[0], v[1], a = v[1], a*v[0], v[2]
	return (y + a + v[0]*v[1] + float64(calls)) / 1e3
}

//smooth:model
func Deferred(x []float64) (y float64) {
	defer func(k float64) { y *= k }(x[1])
	defer func() {
		if y < 0 {
			y = -y
		}
	}()
	if len(x) > 3 {
		panic(fmt.Sprintf("%d inputs from %v", len(x), x[0]))
	}
	return x[0] + x[2]
}

func halves(v float64) iter.Seq2[int, float64] {
	return func(yield func(int, float64) bool) {
		for i := 0; i < 3 && yield(i, v); i++ {
			v /= 2
		}
	}
}

//smooth:model
func Ranges(x []float64) float64 {
	s := 1.0
	for _, w := range [...]float64{1, 2} {
		w *= x[0]
		s += w
	}
	var k int
	var last float64
	for k, last = range x {
	}
	for i, h := range halves(x[1]) {
		if h > 0.2 {
			break
		}
		s *= h + float64(i)
	}
	for _, r := range "ab" {
		s += float64(r - 'a')
	}
	return s*last + float64(k)
}

type flag bool

//smooth:model
func Booleans(x []float64) float64 {
	var up flag = x[0] > 0
	same := (x[1] >= 0) == bool(up)
	if nan := x[2] != x[2]; nan || !same &&
		x[2] <= 0.3 {
		return x[1]
	}
	return x[2]
}

func power(v float64, n int) float64 {
	if n == 0 {
		return 1
	}
	if v > 1 {
		return power(v/2, n-1) + power(0.5, n-1)
	}
	return v * power(v+0.25, n-1)
}

//smooth:model
func Recursion(x []float64) float64 {
	var sum func(i int) float64
	sum = func(i int) float64 {
		if i == len(x) {
			return 0
		}
		return x[i] + sum(i+1)
	}
	return power(sum(0), 3)
}

// ConstantJumps has a statement that runs although nothing in it is ever evaluated.
//
//smooth:model
func ConstantJumps(x []float64) float64 {
	const skip = true
	sum := x[0]
	for i := range x {
		if x[i] > 0 {
			sum += x[i]
		}
		if skip {
			continue
		}
		sum = 0
	}
	return sum
}
