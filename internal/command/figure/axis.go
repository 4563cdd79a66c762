package figure

import (
	"fmt"
	"math"
	"slices"
	"strconv"

	"gonum.org/v1/plot"
)

// unit is the power of ten in which a quantity is drawn. It is 0 unless the numbers are so
// large or small that arithmetic on them might overflow.
type unit int

func unitOf(lists ...[]float64) unit {
	lo, hi := extremes(lists...)
	if size := max(-lo, hi); size > 1e100 || size > 0 && size < 1e-100 {
		return unit(max(-308, math.Floor(math.Log10(size))))
	}
	return 0
}

func (u unit) of(values ...float64) []float64 {
	values = slices.Clone(values)
	for i := range values {
		values[i] /= math.Pow10(int(u))
	}
	return values
}

func (u unit) label(name string) string {
	if u == 0 {
		return name
	}
	return fmt.Sprintf("%s / 1e%d", name, u)
}

// extremes passes over NaN, and returns zeros if there is nothing else.
func extremes(lists ...[]float64) (lo, hi float64) {
	valid := slices.DeleteFunc(slices.Concat(lists...), math.IsNaN)
	if len(valid) == 0 {
		return 0, 0
	}
	return slices.Min(valid), slices.Max(valid)
}

// span is extremes, moved apart if labels could not tell them from each other.
func span(lists ...[]float64) (lo, hi float64) {
	lo, hi = extremes(lists...)
	if size := math.Abs(lo); size == 0 && hi == 0 {
		return -1, 1
	} else if hi-lo < 1e-11*size {
		return lo - size/2, hi + size/2
	}
	return lo, hi
}

// ticks marks four to ten multiples of 1, 2 or 5. If it is above 0, it is the room for
// their labels, in letters.
type ticks int

func (room ticks) Ticks(lo, hi float64) (all []plot.Tick) {
	step := math.Pow10(int(math.Floor(math.Log10((hi - lo) / 4))))
	for _, factor := range []float64{2, 2.5} {
		if (hi-lo)/step > 10 {
			step *= factor
		}
	}
	first, longest := math.Ceil(lo/step), 0
	for k := range 21 {
		if v := (first + float64(k)) * step; v <= hi+1e-9*step {
			all = append(all, plot.Tick{Value: min(v, hi), Label: tickLabel(v)})
			longest = max(longest, len(tickLabel(v)))
		}
	}
	if room > 0 {
		every := math.Ceil(float64(len(all)*(longest+1)) / float64(room))
		for k := range all {
			if math.Mod(first+float64(k), every) != 0 {
				all[k].Label = ""
			}
		}
	}
	return all
}

func tickLabel(v float64) string {
	plain := fmt.Sprintf("%.14g", v+0)
	rounded, _ := strconv.ParseFloat(plain, 64) // which was just written
	if short := strconv.FormatFloat(rounded, 'e', -1, 64); len(short)+2 < len(plain) {
		return short
	}
	return plain
}
