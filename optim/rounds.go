package optim

import "errors"

// exact is the search on exact gradients, from the sharpness h. It goes in rounds, each
// on the scale of the point where the last one ended, until a check finds nothing lower.
func (s *search) exact(h float64) error {
	for ownSizes := false; ; {
		settled, err := s.round(h)
		switch {
		case errors.Is(err, errOutgrown):
			err = s.zoom()
		case settled:
			return err
		default:
			ownSizes = !ownSizes
		}
		if err != nil {
			return err
		}
		s.rescale(ownSizes)
		if h, err = s.firstSharpness(); err != nil {
			return err
		}
	}
}

// round searches on the present scale. If that settles the search, the error is its verdict.
func (s *search) round(h float64) (settled bool, err error) {
	if err := s.smoothed(h); err != nil {
		return false, err
	}
	if err := s.escape(); err != nil {
		return false, err
	}
	c, err := s.polish()
	if err != nil || c.lower || s.coarse() {
		return false, err
	}
	checked := s.Value
	if err := s.widen(h); err != nil {
		return false, err
	}
	if checked-s.Value > c.tolerance {
		if c, err = s.polish(); err != nil || c.lower || s.coarse() {
			return false, err
		}
	}
	if !s.moved() && s.floor < 1e-3 { // the start may be 0 but for rounding, and so no guide to the scale
		s.floor = 1
		return false, errOutgrown
	}
	return true, c.verdict()
}

// polish checks the best point. A gain that is slight beside the round's own is worth
// another check, but not another round.
func (s *search) polish() (*check, error) {
	before := s.Value
	for tries := 1; ; tries++ {
		c, err := s.check()
		if err != nil || !c.lower || tries == 3 || before-s.Value > 1e-12*(s.first-before) || s.coarse() {
			return c, err
		}
	}
}
