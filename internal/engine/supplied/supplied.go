// Package supplied applies a function of many numbers whose derivatives the user has written.
package supplied

import (
	"slices"

	"github.com/smoothad/smooth/internal/elem"
	"github.com/smoothad/smooth/internal/engine/fault"
	"github.com/smoothad/smooth/num"
)

// Func is the function or one of its derivatives. Its argument has a row for each parameter, float or
// slice. The value is one row of one number, the gradient has the shape of the argument, and the Hessian is square.
type Func = func(x [][]float64) [][]float64

// Point is a function at one argument. It computes each order when that is first asked for.
type Point struct {
	name   string
	orders []Func
	sizes  []int
	x      []float64
	known  [][]float64
}

// At returns the Point at the values of x. orders holds the function, and then its derivatives.
func At[T any](name string, x [][]T, value func(T) float64, orders ...Func) *Point {
	p := &Point{name: name, orders: orders, known: make([][]float64, len(orders))}
	for _, row := range x {
		p.sizes = append(p.sizes, len(row))
		for _, v := range row {
			p.x = append(p.x, value(v))
		}
	}
	return p
}

// Order returns the derivatives of the order n, row after row.
func (p *Point) Order(n int) []float64 {
	if n >= len(p.orders) {
		fault.Raise("%w: %s has no derivative of order %d; name one more function in its //smooth:derivative", fault.ErrNotFinite, p.name, n)
	}
	if p.known[n] != nil {
		return p.known[n]
	}
	var rows [][]float64
	rest := slices.Clone(p.x) // The user's code may overwrite it.
	for _, size := range p.sizes {
		rows, rest = append(rows, rest[:size:size]), rest[size:]
	}
	rows = p.orders[n](rows)
	var sizes []int
	for _, row := range rows {
		sizes = append(sizes, len(row))
	}
	want := p.sizes
	if n == 0 {
		want = []int{1}
	} else if n > 1 {
		want = slices.Repeat([]int{len(p.x)}, len(p.x))
	}
	if !slices.Equal(sizes, want) {
		fault.Raise("%w: the derivative of order %d of %s returns rows of the lengths %v, but its arguments need %v", fault.ErrInput, n, p.name, sizes, want)
	}
	p.known[n] = slices.Concat(rows...)
	return p.known[n]
}

// moved returns the Point at which number i of the argument is v. A walk asks for that only to learn
// what rounding or an overflow has changed.
func (p *Point) moved(i int, v float64) *Point {
	if v == p.x[i] {
		return p
	}
	q := &Point{p.name, p.orders, p.sizes, slices.Clone(p.x), make([][]float64, len(p.orders))}
	q.x[i] = v
	return q
}

// Apply returns the function at x. A Real takes functions of two numbers at most, so it is a sum: of a
// term in each number, and for a Hessian of one in each pair. All but the first are 0 at x.
func Apply[T num.Real[T]](name string, rows [][]T, orders ...Func) T {
	p, x := At(name, rows, T.Float64, orders...), slices.Concat(rows...)
	if len(x) == 0 {
		return num.Const[T](p.Order(0)[0])
	}
	y := num.Call(p.term(0), x[0])
	for i := 1; i < len(x); i++ {
		y = y.Add(num.Call(p.term(i), x[i]))
		for j := 0; j < i && len(orders) > 2; j++ {
			y = y.Add(x[i].Apply(p.pair(i, j), x[j]))
		}
	}
	return y
}

// term is the function of number i alone.
func (p *Point) term(i int) elem.Func {
	value := func(v float64) float64 {
		switch q := p.moved(i, v); {
		case i == 0:
			return q.Order(0)[0]
		case q != p:
			return q.Order(0)[0] - p.Order(0)[0]
		}
		return 0
	}
	return elem.Unary(p.name, value, func(v, _ float64) float64 { return p.moved(i, v).Order(1)[i] },
		func(n int, v float64) float64 { return p.moved(i, v).Order(n)[i*len(p.x)+i] })
}

// pair has the mixed derivative in the numbers i and j, and no other.
func (p *Point) pair(i, j int) elem.Func {
	return elem.Binary(p.name, func(m, n int, _, _ float64) float64 {
		if m == 0 || n == 0 {
			return 0
		}
		return p.Order(m + n)[i*len(p.x)+j]
	})
}
