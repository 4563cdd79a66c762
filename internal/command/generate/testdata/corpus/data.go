package corpus

import (
	"math"
	"slices"
)

type (
	metres  float64
	vector  []float64
	point   struct{ x, y float64 }
	named   struct{ name string }
	segment struct {
		point
		*named
		to    point
		width float64
		trail []float64
	}
)

func (m metres) doubled() metres { return 2 * m }

func (m *metres) grow(by float64) { *m += metres(by) }

func (v vector) dot(w vector) (s float64) {
	for i := range v {
		s += v[i] * w[i]
	}
	return s
}

func (p point) norm() float64 { return math.Hypot(p.x, p.y) }

func (p *point) push(dx float64) {
	if p.x += dx; p.x > 1 {
		p.x, p.y = 1, -p.y
	}
}

func (n *named) size() int { return len(n.name) }

var (
	weights = vector{0.5, -1, 2}
	origin  = point{0.25, -0.5}
	grid    = [][]float64{{1, 2}, {3, 4}}
	rates   = map[string]float64{"low": 0.1}
)

//smooth:model
func NamedFloats(a, b metres, c float64) metres {
	const unit metres = 0.5
	d := a.doubled() + unit.doubled()
	d.grow(c)
	if d > b {
		return d - unit
	}
	return metres(c) * b
}

//smooth:model
func Structs(x []float64) float64 {
	s := segment{point: origin, named: &named{"abc"}, to: point{y: x[1]}, width: 1.5}
	s.push(x[0])
	t := s
	t.to.push(x[2])
	t.trail = append(t.trail, t.x, 1)
	list := []*point{{x[0], 1}, &t.to, new(point)}
	list[1].y *= 2
	anonymous := struct{ a, b float64 }{x[1], 2}
	type local struct {
		p point
		n int
	}
	l := local{*list[0], s.size()}
	if list[0] == list[1] || list[2] == nil {
		return 0
	}
	return s.norm() + t.to.y*math.Gamma(s.width) + t.trail[0] + anonymous.a*anonymous.b + l.p.norm()*float64(l.n) + origin.norm()
}

func ones(n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = 1
	}
	return v
}

//smooth:model
func Slices(x vector) float64 {
	v := ones(4)
	v[1] *= x[0]
	copy(v[2:], x[1:])
	w := append([]float64(nil), weights...)
	if w[0] -= x[2]; w[0] > 0 {
		w = append(w[:1], v[1:3]...)
	}
	u := slices.Concat(slices.Clone(weights), slices.Repeat(x[:1], 2), weights)
	u[1] = x[1]
	row := grid[1]
	if x[0] < 0 {
		row = x[:2]
	}
	a := [3]float64(x)
	b := a
	p := &b
	p[0]++
	clear(v[:1])
	copy(b[1:], weights)
	return x.dot(weights) + weights.dot(weights) + vector(w).dot(u) + row[1]*v[3] + a[0]*b[0] + b[2] + v[0] + math.Gamma(ones(2)[1])
}

//smooth:model
func Matrix(x []float64) float64 {
	m := make([][]float64, 3)
	for i := range m {
		m[i] = make([]float64, 3)
	}
	for i := 1; i < 3; i++ {
		for j := 1; j < 3; j++ {
			m[i][j] = min(m[i-1][j]+x[i], m[i][j-1]+x[j]*x[0])
		}
	}
	x[0] = m[2][2]
	return x[0]
}

//smooth:model
func Maps(x []float64) float64 {
	stock := map[string]float64{"a": x[0], "b": 1}
	if x[1] > 0 {
		stock["a"] += x[1]
		delete(stock, "b")
	}
	b, ok := stock["b"]
	rate, known := rates["low"]
	if rate *= x[2]; ok && known {
		return b + rate
	}
	return stock["a"]
}

type node struct {
	value float64
	next  *node
}

//smooth:model
func List(x []float64) float64 {
	var head *node
	for _, v := range x {
		at := &head
		for *at != nil && (*at).value < v {
			at = &(*at).next
		}
		*at = &node{v, *at}
	}
	total := new(0.5)
	for n := head; n != nil; n = n.next {
		*total = *total*2 + n.value
	}
	return *total
}

type number interface{ ~int | ~float64 }

func largest[N number](first N, rest ...N) N {
	for _, v := range rest {
		if v > first {
			first = v
		}
	}
	return first
}

type stack[E any] struct{ items []E }

func (s *stack[E]) push(e E) { s.items = append(s.items, e) }

func (s *stack[E]) top() E { return s.items[len(s.items)-1] }

//smooth:model
func Generics(x []float64) float64 {
	var s stack[point]
	s.push(point{largest(x[0], 0.5, x[1]), float64(largest(1, 2))})
	return s.top().norm() * largest(0, x[2:]...)
}

// Vector has several results.
//
//smooth:model
func Vector(x []float64) []float64 { return []float64{max(x[0], x[1]), 2, x[2]} }

//smooth:model
func Equality(x []float64) float64 {
	a, b := node{value: x[0]}, node{next: &node{value: x[1]}}
	if a == b || [2]point{{x[1], 1}} != [2]point{origin} {
		return x[2] * b.next.value
	}
	return x[0]
}

type pixel struct{ level float32 }

func (p pixel) lit() float32 { return min(p.level*0.3, 1) }

//smooth:model
func SlowSingle(a, b float64) float64 {
	v := []float32{float32(a), 0.1}
	v[1] += v[0] * float32(b) / 3
	var p interface{ lit() float32 } = pixel{v[1]}
	return float64(p.lit() - v[0])
}
