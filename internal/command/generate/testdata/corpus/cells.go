package corpus

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/stat"
)

// These loops leave more behind than sums in variables. A region must start on each line that is marked "alone".

func hinge(x []float64, i int) float64 { return max(x[i]-0.1*x[2], 0) }

// weighed tells the elements apart, and is linear in them.
func weighed(v []float64) (sum float64) {
	for i, e := range v {
		sum += float64(i+1) * e
	}
	return sum
}

//smooth:model
func ExactStored(x []float64) float64 {
	losses, pay, some := make([]float64, 2), make([]float64, 2), []float64{x[2], 3}
	for i := range losses {
		losses[i] = hinge(x, i) // alone
	}
	for i := range pay {
		if x[i] > x[2] { // alone
			pay[i] = x[i] * x[1]
		} else {
			pay[i] = -1
		}
	}
	for i := range some {
		if x[i] < 0 { // alone
			some[i] = x[0]
		}
	}
	return floats.Sum(losses) + stat.Mean(pay, nil) + floats.Dot(some, weights[:2])
}

type scored struct {
	id   int
	loss float64
}

//smooth:model
func ExactTables(x []float64) (sum float64) {
	table, rows := [][]float64{{0}, {0}}, make([]scored, 4)
	for i := range table {
		for j := range table[i] {
			table[i][j] = min(x[i], x[j+2]) // alone
		}
	}
	for i := range 2 {
		rows[i].loss = hinge(x, i) // alone
	}
	for i := range 2 {
		rows[2+i] = scored{i, math.Abs(x[i])} // alone
	}
	for _, row := range rows {
		sum += row.loss + float64(row.id)
	}
	return sum + weighed(table[0]) - weighed(table[1])
}

//smooth:model
func ExactAppended(x []float64) float64 {
	var terms []float64
	for i := range 2 {
		terms = append(terms, hinge(x, i)) // alone
	}
	for i := range 2 {
		if x[i] < x[2] { // alone
			terms = append(terms, x[i])
			continue
		}
		terms = append(terms, 2)
	}
	for i := range 2 {
		v := max(x[i], x[2]) // alone
		terms = append(terms, v, 2*v)
	}
	for i := range 2 {
		term := x[0]
		if x[i] > 0 { // alone
			term = x[1] * x[2]
		}
		terms[i] += term
	}
	return weighed(terms)
}

type account struct {
	total  float64
	counts struct{ hits, misses int }
}

func (a *account) add(v float64) { a.total += v }

func (a *account) score(v float64) {
	if v > 0 {
		a.counts.hits++
		a.add(v)
	} else {
		a.counts.misses++
	}
}

func (a *account) worth() float64 { return a.total + float64(3*a.counts.hits-a.counts.misses) }

//smooth:model
func ExactFields(x []float64) float64 {
	var local account
	shared := &account{total: x[2]}
	for _, v := range x[:2] {
		if v > x[2] { // alone
			local.total += v
			local.counts.hits++
		}
	}
	for _, v := range x[:2] {
		shared.score(v) // alone
	}
	for i := range 2 {
		shared.add(hinge(x, i)) // alone
	}
	if x[0] > x[1] { // Backing up to here must undo the means that follow.
		local.total *= x[1]
	}
	captured := 0.0
	add := func(v float64) { captured += v }
	for _, v := range x[:2] {
		if v < 0 { // alone
			add(v)
			shared.add(1)
			captured += x[0]
		}
	}
	return local.total - float64(local.counts.hits) + shared.worth() + 2*captured
}

// addBoth may be given one address twice, and nil for an address that it never uses.
func addBoth(x []float64, a, b, unused *float64) {
	for i, v := range x {
		if v > 0 { // alone
			*a += v
			*b = *b*x[0] + *a
			if i > len(x) {
				*unused++
			}
		}
	}
}

//smooth:model
func ExactElements(x []float64) float64 {
	var bins [2]float64
	for i, v := range x {
		bins[i%2] += math.Abs(v) // alone
	}
	totals, group := make([]float64, 3), []int{2, 2}
	for i, g := range group {
		k := g
		if x[i] < 0 { // alone
			k = i
		}
		totals[k] += x[2]
	}
	addBoth(x[:2], &totals[2], &totals[2], nil)
	return bins[0] - bins[1] + weighed(totals)
}

//smooth:model
func ExactUpdates(x []float64) float64 {
	average, wealth, last := x[2], 1.0, x[0]
	for i := range 2 {
		average = 0.9*average + hinge(x, i) // alone
	}
	for i := range 2 {
		wealth *= 1 + hinge(x, i) // alone
	}
	for _, v := range x[1:] {
		if v > 0 { // alone
			last, average = average, last+v
		}
	}
	return average + wealth - 2*last
}

func passes(x []float64, i int) bool { return x[i] > x[2] }

func hitsOf(x []float64, i int) (hits, misses int) {
	if passes(x, i) {
		return 2, 0
	}
	return 0, 1
}

type outcomes struct{ hits, misses int }

func (o outcomes) plus(hits, misses int) outcomes { return outcomes{o.hits + hits, o.misses + misses} }

func countPasses(x []float64) (n int) {
	for i := range 2 {
		if passes(x, i) { // alone
			n++
		}
	}
	return n
}

func countOutcomes(x []float64) (o outcomes) {
	for i := range 2 {
		o = o.plus(hitsOf(x, i)) // alone
	}
	return o
}

//smooth:model
func ExactReturnedCounts(x []float64) float64 {
	n := 0
	for i := range 2 {
		hits, misses := hitsOf(x, i) // alone
		n += hits - misses
	}
	o := countOutcomes(x)
	return float64(countPasses(x))/float64(len(x)) + float64(n+3*o.hits)*x[0] - float64(o.misses)
}

//smooth:model
func ExactTerms(x []float64) (sum float64) {
	var book struct {
		terms []float64
		rows  []scored
	}
	for i := range 2 {
		book.terms = append(book.terms, 2*math.Abs(x[i])*hinge(x, i)) // alone
	}
	for i := range 2 {
		if book.rows = append(book.rows, scored{i, min(x[i], x[2])}); i > 0 { // alone
			book.rows = append(book.rows, scored{countOf(x, i), 1}) // alone
		}
	}
	for _, row := range book.rows {
		sum += row.loss - float64(row.id)
	}
	return sum + weighed(book.terms)
}

func countOf(x []float64, i int) int {
	hits, _ := hitsOf(x, i)
	return hits
}

// ExactWide has more cells than get a walk each, and one region within another.
//
//smooth:model
func ExactWide(x []float64) float64 {
	wide, narrow := make([]float64, 20), make([]float64, 2)
	for _, v := range x[:2] {
		if v < x[2] { // alone
			for j := range wide {
				wide[j] += v * float64(j)
			}
		}
	}
	for _, v := range x[:2] {
		if v > 0 { // alone
			for j := range narrow {
				narrow[j] += min(v, x[j+1]) // alone
			}
		}
	}
	return weighed(wide)/100 + weighed(narrow)
}

//smooth:model
func ExactWithin(x []float64) float64 {
	narrow := []float64{x[0], 1}
	for _, v := range x[:2] {
		if v > 0 { // alone
			for j := range narrow {
				narrow[j] += min(v, x[j+1]) // alone
			}
		}
	}
	return weighed(narrow)
}

// ExactBetween has splits before and after its regions, which the walk backs up to.
//
//smooth:model
func ExactBetween(x []float64) float64 {
	v := []float64{x[0], x[1], x[2]}
	if x[0] > x[1] {
		v[0] = 2
	}
	for i, e := range slices.All(x[:2]) {
		if e > 0 { // alone
			v[i], v[i+1] = v[i+1], v[i]*e
		}
	}
	if x[2] > 0 {
		v[1] *= 3
	}
	return weighed(v)
}

// ExactUnused stores numbers that have no mean, and never reads them.
//
//smooth:model
func ExactUnused(x []float64) float64 {
	v := make([]float64, 3)
	for i := range v {
		if x[i] > 0 { // alone
			v[i] = x[i] + math.Log(float64(i))
		}
	}
	return weighed(v[1:])
}

//smooth:model
func ExactStoredDraws(x []float64) float64 {
	r, v, n := rand.New(rand.NewPCG(3, 4)), make([]float64, 2), 0
	for i := range v {
		if z := r.NormFloat64(); x[i] > z { // alone
			v[i] = z
			n++
		}
	}
	for i := range v {
		if x[i] > 0 { // alone
			v[i] += r.Float64()
		}
	}
	return weighed(v) + float64(n) + r.Float64()
}

func hinges(x []float64) []float64 {
	v := make([]float64, 2)
	for i := range v {
		v[i] = hinge(x, i)
	}
	return v
}

//smooth:model
func AlikeElements(x []float64) float64 {
	squared, sorted, multiplied := hinges(x), hinges(x), hinges(x)
	slices.Sort(sorted)
	return floats.Dot(squared, squared) + weighed(sorted) + multiplied[0]*multiplied[1]
}

//smooth:model
func AlikeAppended(x []float64) float64 {
	var some, twice []float64
	for _, v := range x[:2] {
		if v > 0 {
			some = append(some, v)
		}
	}
	for _, v := range x[:2] {
		if twice = append(twice, v); v < 0 {
			twice = append(twice, 1)
		}
		twice = append(twice, max(v, 1))
	}
	var book struct{ terms []float64 }
	k := 0
	next := func() float64 { k++; return x[k] }
	for range 2 {
		book.terms = append(book.terms, max(next(), 0))
	}
	return weighed(some) + weighed(twice) + weighed(book.terms)
}

//smooth:model
func AlikeCells(x []float64) float64 {
	var a, b account
	for _, v := range x[:2] {
		a.score(v)
	}
	for _, v := range x[:2] {
		b.score(v)
	}
	copied, flags := make([]float64, 2), make([]bool, 2)
	for i, v := range x[:2] {
		if v > 0 {
			copy(copied, x[i:])
		}
	}
	for i, v := range x[:2] {
		flags[i] = v > 0
	}
	if flags[0] {
		copied[0]++
	}
	return x[a.counts.hits] + b.total*float64(b.counts.hits) + weighed(copied)
}

//smooth:model
func AlikeUpdates(x []float64) float64 {
	wealth, small := 1.0, int8(126)
	for i := range 2 {
		wealth *= 1 + wealth*hinge(x, i)
	}
	for _, v := range x[:2] {
		if v > 0 {
			small++
		}
	}
	at, other := new(x[2]), new(x[1])
	first := at
	for _, v := range x[:2] {
		if *at += v; v > 0 {
			at = other
		}
	}
	return wealth + float64(small)/100 + *first - *other
}

// Many stores so many terms, and appends as many.
//
//smooth:model
func Many(x []float64, n int) float64 {
	stored, appended := make([]float64, n), []float64(nil)
	for i := range stored {
		stored[i] = max(x[0]-math.Sin(float64(i)), 0) // alone
	}
	for i := range n {
		appended = append(appended, max(x[0]-math.Sin(float64(i)), 0)) // alone
	}
	return (stat.Mean(stored, nil) + stat.Mean(appended, nil)) / 2
}

// Pairs stores from a loop that must merge its states.
//
//smooth:model
func Pairs(a, b float64) float64 {
	counts := make([]float64, 2)
	for i := range counts {
		if a > 0 { // alone
			last := false
			for range 60 {
				now := b > 0
				if now && last {
					counts[i]++
				}
				last = now
			}
		}
	}
	return counts[0] + counts[1]
}
