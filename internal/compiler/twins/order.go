package twins

import "math"

// Less stands for cmp.Less. A NaN has no distance, and comes before every number.
func Less(a, b float64) bool {
	if math.IsNaN(a) || math.IsNaN(b) {
		return !math.IsNaN(b)
	}
	return a < b
}

// Compare stands for cmp.Compare.
func Compare(a, b float64) int {
	if Less(a, b) {
		return -1
	}
	if Less(b, a) {
		return 1
	}
	return 0
}

// Sort stands for slices.Sort, whose recursion would keep a model from resuming. Up to
// 12 elements it makes the same comparisons.
func Sort(v []float64) {
	gap := 1
	for gap*12 < len(v) {
		gap = 3*gap + 1
	}
	for ; gap > 0; gap /= 3 {
		for i := gap; i < len(v); i++ {
			for j := i; j >= gap && Less(v[j], v[j-gap]); j -= gap {
				v[j], v[j-gap] = v[j-gap], v[j]
			}
		}
	}
}

// Sorted stands for sort.Float64sAreSorted where a library checks its argument. A smoothed
// sort leaves near ties in either order, so only a crisp run can be held to that.
func Sorted(v []float64) bool {
	for i := 1; i < len(v); i++ {
		if Less(bare(v[i]), bare(v[i-1])) && !smoothed(v[i]) && !smoothed(v[i-1]) {
			return false
		}
	}
	return true
}

// Instances lets the compiler instantiate the generic twins.
type Instances[S ~[]E, E ~float32 | ~float64] struct{}

// Call calls each of them.
func (Instances[S, E]) Call(s S, v E) {
	Index(s, v)
	BinarySearch(s, v)
}

// Index stands for slices.Index. Of several equal elements it takes the one that v is a copy of, so
// that the index of the maximum follows the comparisons that chose it, at a tie too.
func Index[S ~[]E, E ~float32 | ~float64](s S, v E) int {
	first := -1
	for i := range s {
		if bare(float64(s[i])) == bare(float64(v)) {
			if !apart(float64(s[i]), float64(v)) {
				return i
			} else if first < 0 {
				first = i
			}
		}
	}
	return first
}

// search is num.Search.
func search[S ~[]E, E ~float32 | ~float64](table S, x float64) int {
	lo, hi := math.Inf(-1), math.Inf(1)
	i, j := 0, len(table)
	for i < j {
		mid := (i + j) / 2
		cut := float64(table[mid])
		narrows := (smoothed(x) || smoothed(cut)) && bare(lo) < bare(cut) && bare(cut) < bare(hi)
		if below(x, lo, cut, hi) {
			if j = mid; narrows {
				hi = cut
			}
		} else if i = mid + 1; narrows {
			lo = cut
		}
	}
	return i
}

// SearchFloat64s stands for sort.SearchFloat64s.
func SearchFloat64s(table []float64, x float64) int { return search(table, x) }

// BinarySearch stands for slices.BinarySearch. A number with noise on it is never found exactly.
func BinarySearch[S ~[]E, E ~float32 | ~float64](table S, target E) (i int, found bool) {
	x := float64(target)
	if math.IsNaN(x) { // which comes before every number
		return 0, len(table) > 0 && math.IsNaN(float64(table[0]))
	}
	if i = search(table, x); i == len(table) {
		return i, false
	}
	at := float64(table[i])
	return i, bare(at) == bare(x) && (math.IsInf(x, 0) || !smoothed(x) && !smoothed(at))
}
