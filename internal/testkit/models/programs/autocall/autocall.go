// Package autocall prices a note that redeems early, one scenario at a time.
package autocall

import (
	"fmt"
	"math"
	"math/rand/v2"
)

// Market holds the inputs.
type Market struct{ Spot, Vol float64 }

// Note holds the terms.
type Note struct {
	Strike, KnockIn, Coupon, Rate float64
	Quarters                      int
}

// Payoff is what the note pays in one scenario, discounted.
//
//smooth:estimate
func Payoff(m Market, note Note, rng *rand.Rand) (float64, error) {
	if m.Vol <= 0 {
		return 0, fmt.Errorf("volatility %g is not positive", m.Vol)
	}
	const dt = 1.0 / 52
	s, knockedIn := m.Spot, false
	for q := 1; q <= note.Quarters; q++ {
		for range 13 {
			s *= math.Exp((note.Rate-m.Vol*m.Vol/2)*dt + m.Vol*math.Sqrt(dt)*rng.NormFloat64())
			if s < note.KnockIn {
				knockedIn = true
			}
		}
		if s >= note.Strike {
			return 100 * (1 + note.Coupon*float64(q)) * math.Exp(-note.Rate*float64(q)/4), nil
		}
	}
	discount := math.Exp(-note.Rate * float64(note.Quarters) / 4)
	if knockedIn {
		return 100 * s / note.Strike * discount, nil
	}
	return 100 * discount, nil
}
