// Package model holds models whose every flip is checked. A name says how the flips must be made:
// Confined… within a region, Merged… with an early stop, and the others to the end.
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
