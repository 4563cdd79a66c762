// Package model holds models whose every flip is checked. A name says how the flips must be made:
// Confined… within a region, Merged… with an early stop, and the others to the end.
// In Tied…, later comparisons with the same distance flip too.
package model

import (
	"container/heap"
	"fmt"
	"log"
	"math"
	oldrand "math/rand"
	"math/rand/v2"
	"os"
	"slices"

	"gonum.org/v1/gonum/stat/distuv"
)

//smooth:estimate
func Functions(x []float64, _ *rand.Rand) float64 {
	a, b := x[0], x[1]
	log, _ := math.Lgamma(a)
	y := math.Exp(a) + math.Expm1(b) + math.Log(a) + math.Log1p(b) + math.Sqrt(a*b) + math.Sin(a)*math.Cos(b) + math.Tanh(a) + math.Atan(b) +
		math.Erf(a) + math.Erfc(b) + math.Hypot(a, b) + math.Pow(a, b) + math.Abs(a-3*b) + math.Cbrt(b) + log + min(a, b, 1) + math.Max(a, b)
	y += math.Sqrt(max(-a, 0)*b) + 1/(1+math.Exp(5000*a)) // Neither moves.
	if less(a, b) {
		return y / b
	}
	return -y
}

// Grid overwrites rows that share one array, and extends a slice over what an earlier flip will read.
//
//smooth:estimate
func Grid(x []float64, _ *rand.Rand) float64 {
	cells, stack := slices.Clone(x), slices.Clone(x)
	rows := [][]float64{cells[:2], cells[2:4], cells[4:]}
	for turn := range 12 {
		row, next := rows[turn%3], rows[(turn+1)%3]
		top := stack[len(stack)-1]
		if stack = stack[:len(stack)-1]; less(row[0], next[1]) {
			row[0] += top / 2
			stack = append(stack, row[1], top*0.9)
		} else {
			next[1], stack = next[1]+0.3*row[1], append(stack, next[0]-top)
		}
	}
	return cells[0]*cells[3] + cells[5] + stack[1] + stack[len(stack)-1]
}

type link struct {
	v    float64
	next *link
}

// List writes memory that no snapshot can cover.
//
//smooth:estimate
func List(x []float64, _ *rand.Rand) (y float64) {
	var head *link
	for _, v := range x {
		head = &link{v, head}
		for l := head; l.next != nil; l = l.next {
			if less(l.v, l.next.v) {
				l.next.v += l.v * l.v
			}
		}
	}
	for l := head; l != nil; l = l.next {
		y = y/2 + l.v
	}
	return y
}

type times []float64

func (t times) Len() int           { return len(t) }
func (t times) Less(i, j int) bool { return less(t[i], t[j]) }
func (t times) Swap(i, j int)      { t[i], t[j] = t[j], t[i] }
func (t *times) Push(v any)        { *t = append(*t, v.(float64)) }
func (t *times) Pop() (v any) {
	v, *t = (*t)[len(*t)-1], (*t)[:len(*t)-1]
	return v
}

//smooth:estimate
func Heap(x []float64, rng *rand.Rand) (y float64) {
	h := new(times)
	for i, v := range x {
		if heap.Push(h, v+rng.NormFloat64()); i%3 == 2 {
			y = y/2 + heap.Pop(h).(float64)
		}
	}
	return y + (*h)[0]
}

type vec struct{ x, y float64 }

type body struct {
	at, speed vec
	bounces   int
}

func (v vec) plus(w vec) vec { return vec{v.x + w.x, v.y + w.y} }

//smooth:estimate
func Structs(x []float64, _ *rand.Rand) float64 {
	b := body{at: vec{x[0], x[1]}, speed: vec{x[2], -x[3]}}
	bounce := func() { b.speed.y, b.bounces = -0.8*b.speed.y, b.bounces+1 }
	for range 8 {
		before := b
		if b.at = b.at.plus(b.speed); less(b.at.y, 0) {
			b.at = before.at
			bounce()
		}
		b.speed = b.speed.plus(vec{y: -0.2})
	}
	return b.at.x*b.at.y + float64(b.bounces)
}

// OwnGenerators draws from one that it makes, too.
//
//smooth:estimate
func OwnGenerators(x []float64, rng *rand.Rand) (y float64) {
	own := rand.New(rand.NewPCG(3, 4))
	for _, v := range x {
		if less(v, y) {
			y -= own.Float64()
		}
		y = y/2 + own.Float64() + rng.Float64()
	}
	return y
}

//smooth:estimate
func Old(x []float64, rng *oldrand.Rand) (y float64) {
	for _, v := range x {
		if less(v, y) {
			y -= rng.ExpFloat64()
		}
		y = y/2 + rng.Float64()
	}
	return y
}

// Wrapped draws through a Rand that gonum puts around the given one, and formats its numbers.
//
//smooth:estimate
func Wrapped(x []float64, rng *rand.Rand) (y float64) {
	for _, v := range x {
		if less(v, y) {
			y -= distuv.Exponential{Rate: v, Src: rng}.Rand()
		}
		y = y/2 + distuv.Normal{Mu: v, Sigma: 0.1, Src: rng}.Rand()
	}
	return y + float64(len(fmt.Sprintf("%.2f", x)))
}

// Guarded has flips that would print, exit, panic and never end.
//
//smooth:estimate
func Guarded(x []float64, _ *rand.Rand) float64 {
	if less(x[0], -5) {
		fmt.Println("low", x[0])
		log.Printf("low %g", x[0])
		fmt.Fprintln(os.Stderr, x)
		println("low")
		return 1
	} else if less(x[1], -5) {
		os.Exit(3)
	} else if less(x[2], -5) {
		log.Fatal("low")
	}
	n, step := 0, 1
	if less(x[3], -5) {
		step = 0
	} else if less(x[4], -5) {
		n = len(x)
	}
	y := x[n]
	for ; n < 3; n += step {
		y *= x[0]
	}
	return y
}

//smooth:derivative cubeSlope
func cube(v float64) float64 { return math.Float64frombits(math.Float64bits(v * v * v)) }

func cubeSlope(v float64) float64 { return 3 * v * v }

//smooth:estimate
func Supplied(x []float64, _ *rand.Rand) float64 {
	if less(cube(x[0]), x[1]) {
		return cube(x[2])
	}
	return 2 * cube(x[3])
}

//smooth:estimate
func ConfinedSums(x []float64, _ *rand.Rand) float64 {
	count, total := 0, 0.0
	for i, v := range x {
		for _, w := range x[:i] {
			if less(v, w) {
				count++
				continue
			}
			total += v * w
		}
	}
	return 3*float64(count) + total*x[0]
}

//smooth:estimate
func ConfinedDraws(x []float64, rng *rand.Rand) float64 {
	y, misses := 0.0, 0
	for _, v := range x {
		if u := rng.Float64(); less(v, u) {
			y += u
		} else {
			misses++
		}
	}
	return y - float64(misses)
}

// MergedSums reach the result through a square, and the loop has two ways out.
//
//smooth:estimate
func MergedSums(x []float64, rng *rand.Rand) float64 {
	count, total := 0, 0.0
	for i := range 400 {
		u := rng.Float64()
		if less(x[i%len(x)], u) {
			count++
			total -= u * x[0]
		}
		if i > 350 && u > 0.9 {
			return total * u
		}
	}
	return total*total + float64(count*count)
}

// MergedStore forgets a flip once it is full or empty. Its inner loop runs twice, over other memory.
//
//smooth:estimate
func MergedStore(x []float64, rng *rand.Rand) (y float64) {
	prices := make([]float64, 300)
	for range 2 {
		for i := range prices {
			prices[i] = rng.Float64()
		}
		level, cash := 0, y/100
		for _, price := range prices {
			if less(price, x[0]) {
				if level < 2 {
					level, cash = level+1, cash-price
				}
			} else if level > 0 {
				level, cash = level-1, cash+price*x[1]
			}
		}
		y = cash * cash
	}
	return y
}

// Remembers seems to merge, but keeps its past in memory, and Drifts in where its generator is.
//
//smooth:estimate
func Remembers(x []float64, _ *rand.Rand) (y float64) {
	var seen [3]int
	for i := range 300 {
		if less(x[i%len(x)], float64(i%7)/7) {
			seen[i%3]++
		}
		y += float64(seen[0] - seen[1])
	}
	return y * y
}

//smooth:estimate
func Drifts(x []float64, rng *rand.Rand) (y float64) {
	for i := range 300 {
		if less(x[i%len(x)], float64(i%7)/7) {
			y += rng.Float64()
		}
	}
	return y * y
}

// level goes through [0, 1) without repeating itself.
func level(i int) float64 { return float64(i*379%1009) / 1009 }

func mix[E uint8 | int | float64](cells []E) (y float64) {
	for i, v := range cells {
		y += math.Sin(float64(v) + float64(i))
	}
	return y
}

type bin struct{ edge, load float64 }

func (b *bin) add(v float64) { b.load = v + b.load - 0.01 }

// MergedCells adds to cells through aliases, a field and an integer that wraps, in two runs of its loop.
//
//smooth:estimate
func MergedCells(x []float64, rng *rand.Rand) (y float64) {
	var wraps [2]uint8
	sums, bins := make([]float64, 40), []*bin{{edge: x[0]}, {edge: x[1]}}
	alias := sums[1:]
	for range 2 {
		for i := range 300 {
			b := bins[i%2]
			if u := rng.Float64(); less(u, b.edge) {
				sums[i%40] += u
				wraps[i%2] += 77
				b.add(u)
			} else {
				alias[i%3] -= x[2]
			}
		}
		y += mix(sums) * mix(wraps[:])
	}
	return y + bins[0].load*bins[1].load
}

// MergedStores overwrites some cells and not others, and MergedLists appends to lists whose lengths a flip changes.
//
//smooth:estimate
func MergedStores(x []float64, _ *rand.Rand) float64 {
	out, latest := make([]vec, 200), make([]int, 7)
	for i := range 600 {
		if less(x[i%6], level(i)) {
			out[i/3], latest[i%7] = vec{x[0], level(i)}, i
		}
	}
	return mix(latest) + out[3].y*out[100].x + out[199].y
}

//smooth:estimate
func MergedLists(x []float64, _ *rand.Rand) float64 {
	room := make([]float64, 50)
	high, low := room[:0], []int(nil)
	for i := range 300 {
		if v := math.Exp(level(i))*math.Cos(level(i+1)) - 0.8; less(x[i%6], v) {
			high = append(high, v)
		} else if i%5 == 0 {
			low = append(low, i)
		}
	}
	return high[len(high)/2]*high[len(high)-1] + room[49] + float64(low[len(low)/3])
}

// MergedSearch has a search whose flips mostly change nothing, in a loop that never forgets one that does.
//
//smooth:estimate
func MergedSearch(x []float64, _ *rand.Rand) float64 {
	bins := make([]bin, 12)
	for i := range bins {
		bins[i].edge = x[i%6] + level(i)
	}
	for i := range 25 {
		best := &bins[0]
		for k := 1; k < len(bins); k++ {
			if b := &bins[k]; less(b.edge/float64(k*k+1), best.edge/150) {
				best = b
			} else if k == 9 && i%4 > 0 {
				best = b
			}
		}
		best.edge = best.edge*0.9 + level(i)
	}
	return bins[0].edge*bins[9].edge + bins[11].edge + bins[10].edge
}

// Rereads has loops that seem only to add or to store, but each looks at its memory in some way.
//
//smooth:estimate
func Rereads(x []float64, _ *rand.Rand) (y float64) {
	a, b, c, d, e, f := make([]int, 3), make([]int, 3), make([]int, 3), make([]int, 3), make([]int, 3), make([]int, 3)
	alias, p := a[1:], &b[0]
	var list []int
	for i := range 90 {
		if less(x[i%6], level(i)) {
			a[1]++
		}
		if alias[0]%2 == 0 {
			y++
		}
	}
	for i := range 90 {
		if less(x[i%6], level(i+100)) {
			*p++
		}
		b[1] += *p
	}
	for i := range 90 {
		if less(x[i%6], level(i+200)) {
			c[0] = i - c[0]
		}
	}
	for i := range 90 {
		if less(x[i%6], level(i+300)) {
			d[i%3]++
		} else if i == 50 {
			d[0] = 0
		}
	}
	for i := range 90 {
		if less(x[i%6], level(i+400)) {
			e[i%2] = e[0] + 1
		}
	}
	for i := range 90 {
		if less(x[i%6], level(i+500)) {
			f[i%3]++
		}
		y += float64(slices.Max(f))
	}
	for i := range 90 {
		if less(x[i%6], level(i+600)) {
			list = append(list, len(list)*i)
		}
	}
	return y*y + mix(a) + mix(b) + mix(c) + mix(d) + mix(e) + mix(f) + mix(list)
}

// Swamped has sums that one flip saves from being infinite, NaN or huge, or makes so.
//
//smooth:estimate
func Swamped(x []float64, _ *rand.Rand) (y float64) {
	for k, bad := range []float64{math.Inf(1), math.NaN(), 1e30} {
		var sums [2]float64
		for i := range 80 {
			if sums[i%2] += 0.1; less(level(i+100*k), x[0]) && i == 0 {
				sums[0] += bad
			} else if less(x[1], level(i+100*k)-1) {
				sums[1] += bad
			}
		}
		for _, sum := range sums {
			if sum < 100 {
				y = y/2 + sum*sum
			}
		}
	}
	return y
}

// Leaves has searches that seem to end alike, but differ in their way out, their draws or memory of their own.
//
//smooth:estimate
func Leaves(x []float64, rng *rand.Rand) (y float64) {
	var fresh *[2]float64
	for i := range 4 {
		if less(x[i], 0.5) {
			rng.Float64()
		}
	}
	for i := range 4 {
		if less(x[i]+0.01, 0.5) {
			fresh = &[2]float64{x[i], 1}
		}
	}
	y = rng.Float64() + fresh[0]
	for i := range 4 {
		var own [2]float64
		if own[i%2] = x[i]; less(x[i], 0.35) {
			return y * (own[0] + 2*own[1])
		}
	}
	return y
}

// TiedCells makes each comparison of its first loop again, half way through that and in a later search.
//
//smooth:estimate
func TiedCells(x []float64, _ *rand.Rand) (y float64) {
	var counts [2]int
	for i := range 120 {
		if less(x[0], level(i%60)) {
			counts[i/60]++
		}
	}
	for turn := range 2 {
		found := 0
		for i := range 9 - 4*turn {
			if less(x[0], level(i)) {
				found = i
			}
		}
		y = y*y + float64(found)
	}
	return y * mix(counts[:])
}
