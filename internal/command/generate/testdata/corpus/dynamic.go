package corpus

import (
	"container/heap"
	"container/list"
	"encoding/binary"
	"errors"
	"fmt"
	"io"
	"log"
	"maps"
	"math"
	"slices"
	"sort"
	"strconv"
	"strings"
	"sync"

	"example.com/user/book"
)

// These models keep input-dependent values where a type cannot change.

type shape interface{ area() float64 }

type (
	disc   struct{ r float64 }
	plate  struct{ w, h float64 }
	framed struct {
		shape
		margin float64
	}
	formula func() float64
)

func (d disc) area() float64    { return 3 * d.r * d.r }
func (p *plate) area() float64  { return max(p.w, 0.1) * p.h }
func (f formula) area() float64 { return f() }

var unit shape = &plate{1, 2}

//smooth:model
func Interfaces(x []float64) float64 {
	p := &plate{x[0], 2}
	shapes := []shape{disc{x[1]}, p, framed{disc{0.5}, x[2]}}
	p.h += x[2]
	total := 0.0
	for _, s := range shapes {
		switch s := s.(type) {
		case framed:
			total += s.margin * s.area()
		case nil:
			return 0
		default:
			total += s.area()
		}
	}
	if d, ok := shapes[0].(disc); ok && d.r > 0 {
		total *= d.r
	}
	if f, ok := shapes[1].(formula); ok && f() > x[0] {
		total = f()
	}
	return total
}

//smooth:model
func SlowInterfaces(x []float64) float64 {
	s := unit
	if x[0] > 0 {
		s = formula(func() float64 { return x[1] * x[2] })
	}
	area := s.area
	return area() + shape.area(unit)*x[0]
}

type event struct {
	at float64
	id int
}

type agenda []*event

func (a agenda) Len() int           { return len(a) }
func (a agenda) Less(i, j int) bool { return a[i].at < a[j].at }
func (a agenda) Swap(i, j int)      { a[i], a[j] = a[j], a[i] }
func (a *agenda) Push(e any)        { *a = append(*a, e.(*event)) }
func (a *agenda) Pop() any {
	last := (*a)[len(*a)-1]
	*a = (*a)[:len(*a)-1]
	return last
}

//smooth:model
func Heap(x []float64) float64 {
	a := agenda{{x[0], 1}, {x[1], 2}}
	heap.Init(&a)
	heap.Push(&a, &event{x[2], 3})
	first := heap.Pop(&a).(*event)
	return first.at*float64(first.id) + a[0].at
}

//smooth:model
func SlowContainers(x []float64) float64 {
	type entry struct{ weight float64 }
	queue := list.New()
	for _, v := range x {
		queue.PushFront(entry{v * v})
	}
	queue.PushBack(x[0])
	v := slices.Clone(x)
	sort.Sort(sort.Reverse(sort.Float64Slice(v)))
	table := map[string]float64{"a": x[0], "b": x[1]}
	y := 0.0
	for _, key := range slices.Sorted(maps.Keys(table)) {
		y = 2*y + maps.Clone(table)[key]
	}
	pending := make(chan float64, 1)
	pending <- y
	return queue.Front().Value.(entry).weight + queue.Back().Value.(float64)*v[0] + <-pending
}

func leaky(slope, shift float64) func(float64) float64 {
	return func(v float64) float64 {
		if v += shift; v < 0 {
			return slope * v
		}
		return v
	}
}

type gain struct{ k float64 }

func (g gain) of(v float64) float64 { return g.k * math.Sin(v) }

var layers = []func(float64) float64{
	func(v float64) float64 { return v * v },
	leaky(0.1, 0.2), gain{2}.of, book.Shapes["cube"],
}

func init() { layers = append(append(layers, oneLine()...), math.Tanh, square, math.Abs) }

//go:noinline
func oneLine() []func(float64) float64 {
	return []func(float64) float64{func(v float64) float64 { return v - 1 }, func(v float64) float64 { return v / 3 }}
}

//smooth:model
func SlowTables(x []float64) float64 {
	y := x[0]
	for _, f := range layers {
		y = f(y*x[1] + x[2])
	}
	return y
}

var (
	work struct {
		sync.Once
		table, values []float64
	}
	calls  int
	memory = map[int]float64{}
)

//smooth:model
func SlowScratch(x []float64) float64 {
	work.Do(func() { work.table = []float64{1, 2, 3} })
	calls++
	clear(memory)
	work.values = work.values[:0]
	for i, v := range x {
		work.values = append(work.values, v*work.table[i])
		memory[i%2] += v
	}
	return max(work.values[0], work.values[2]) * memory[0]
}

type overload struct{ load float64 }

func (o *overload) Error() string { return fmt.Sprintf("load %.2f", o.load) }

var (
	errNegative = errors.New("negative")
	quiet       = log.New(io.Discard, "", 0)
)

func serve(load float64) (float64, error) {
	switch {
	case load > 1:
		return 0, fmt.Errorf("serving %v: %w", load, &overload{load})
	case load < -1:
		return 0, errNegative
	}
	return load, nil
}

//smooth:model
func SlowErrors(x []float64) float64 {
	y, err := serve(x[0] + x[1])
	if over := new(overload); errors.As(err, &over) {
		if strings.Contains(err.Error(), "NaN") {
			return math.NaN()
		}
		return over.load * x[2]
	} else if errors.Is(err, errNegative) {
		return x[2]
	}
	return y
}

func logf(format string, args ...any) string { return fmt.Sprintf(format, args...) }

//smooth:model
func SlowLogging(x []float64) float64 {
	p := point{x[0], metres(x[1]).doubled().float()}
	quiet.Printf("%g %v %+v", x[0], x, p)
	text := logf("%v %v %v %v", x[2], &p, map[int]point{1: p}, x) + strconv.FormatFloat(x[0], 'g', 3, 64) + fmt.Sprint(metres(x[0]), [1]point{p})
	if strings.Contains(text, "NaN") {
		return math.NaN()
	}
	return max(p.x, p.y) * x[2]
}

func (m metres) float() float64 { return float64(m) }

//smooth:model
func Logging(x []float64) float64 {
	if x[0] > x[1] {
		quiet.Println("over by", x[0]-x[1])
		return x[2]
	}
	return x[0]
}

//smooth:model
func SlowRecovery(x []float64) (y float64) {
	defer func() {
		if v, ok := recover().(float64); ok {
			y = v * x[2]
		}
	}()
	if x[0] > 0 {
		panic(x[1])
	}
	return x[0]
}

//smooth:model
func SlowHidden(x []float64) float64 {
	own := book.Spread(book.Call(x[0], x[1]/10), book.Standard)
	return own.Pay(x[2]) + book.Strike(own) + book.Best(x[0], x[1])
}

//smooth:model
func Sealed(x []float64) float64 { return book.Call(x[0], x[1]/10).Pay(x[2]) }

//smooth:model
func SlowOptions(x []float64) float64 {
	kind, seed := book.Capped, make([]byte, 2)
	binary.LittleEndian.PutUint16(seed, 3)
	return book.Worth(x[0], book.Default)*kind.Weight() + book.Worth(float64(seed[0]), book.Sized(x[1]))*x[2]
}

//smooth:model
func SlowMapOrder(x []float64) float64 {
	product := 1.0
	for _, v := range map[string]float64{"a": x[0], "b": x[1], "c": x[2]} {
		product *= max(v, 0.5)
	}
	return product
}
