package num

import (
	"sort"

	"github.com/smoothad/smooth/internal/engine/draw"
)

// Floor returns the greatest integer that is not above x. Smoothed, it is the floor of x plus one
// draw of the noise, so the integer k has the weight Φ(h·(k+1-x)) - Φ(h·(k-x)). On each path the result
// is a constant, which compares crisply. The paths are the integers within the kernel's reach, and under
// kernel.Arctan in float64 those are too many.
func Floor[T Real[T]](x T) T { return Const[T](draw.Rounded(draw.Floor, x)) }

// Ceil returns the least integer that is not below x. It is smoothed as [Floor] is.
func Ceil[T Real[T]](x T) T { return Const[T](draw.Rounded(draw.Ceil, x)) }

// Trunc rounds x towards 0. It is smoothed as [Floor] is.
func Trunc[T Real[T]](x T) T { return Const[T](draw.Rounded(draw.Trunc, x)) }

// Round returns the nearest integer, with halves away from 0. It is smoothed as [Floor] is.
func Round[T Real[T]](x T) T { return Const[T](draw.Rounded(draw.Round, x)) }

// RoundToEven is [Round] with halves to the even integer. Smoothed, the two have the same weights.
func RoundToEven[T Real[T]](x T) T { return Const[T](draw.Rounded(draw.RoundToEven, x)) }

// Search returns the first index at which an ascending table is not below x, or else its length, as
// sort.SearchFloat64s does. Smoothed, it looks up x plus one draw of the noise, so the index i has the weight
// Φ(h·(table[i]-x)) - Φ(h·(table[i-1]-x)). The table may depend on the inputs too.
func Search[T Real[T]](table []T, x T) int {
	d := draw.New(x)
	return sort.Search(len(table), func(i int) bool { return d.Below(table[i], x.Float64() <= table[i].Float64()) })
}

// ArgMax returns the index of the largest element, the first at a tie, or -1 if there is none. It compares
// each element with the largest before it, as repeated [Max] does, and each comparison draws its own noise.
func ArgMax[T Real[T]](x []T) int { return best(x, T.Greater) }

// ArgMin is [ArgMax] for the smallest element.
func ArgMin[T Real[T]](x []T) int { return best(x, T.Less) }

func best[T Real[T]](x []T, beats func(T, T) bool) int {
	at := min(0, len(x)-1)
	for i := 1; i < len(x); i++ {
		if beats(x[i], x[at]) {
			at = i
		}
	}
	return at
}
