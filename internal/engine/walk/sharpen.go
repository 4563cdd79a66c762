package walk

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
)

// maxSharpened bounds the Rules that a walker keeps, since a sharpness that is an input never repeats.
const maxSharpened = 32

// SetSharpness has the comparisons that follow weighed with the sharpness h. The caller must
// set it back before the run ends, well or not.
func (w *Walker) SetSharpness(h float64) {
	if h == w.Sharpness {
		return
	}
	for _, r := range w.sharpened {
		if r.Sharpness == h {
			w.Rules = r
			return
		}
	}
	r := *w.Rules
	r.Sharpness, r.crisp = h, math.IsInf(h, 1)
	r.below = elem.Weight(r.below.String(), r.belowPartial)
	if len(w.sharpened) == maxSharpened {
		w.sharpened = w.sharpened[:0]
	}
	w.Rules, w.sharpened = &r, append(w.sharpened, &r)
}

// Tail returns the weight with which the noise carries a number further than the distance d ≥ 0,
// and how fast that falls with d.
func (r *Rules) Tail(d float64) (weight, density float64) {
	o := r.weigh(Less, d, false)
	return o.other, o.slope
}
