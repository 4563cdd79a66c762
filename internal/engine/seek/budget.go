package seek

import (
	"math"
	"time"
)

// spent returns the part of the phase's budget that is gone. It is +Inf once no more attempts are wanted.
func (s *search) spent() (part float64) {
	if s.stopped.Load() || s.turned || s.outcome.Ending == Unbounded {
		return math.Inf(1)
	}
	if s.Runs > 0 {
		part = (s.used/float64(s.Runs) - s.base) / s.length
	}
	return max(part, s.elapsed())
}

// elapsed returns the part of the phase's time that is gone.
func (s *search) elapsed() float64 {
	if s.Time == 0 {
		return 0
	}
	return (float64(time.Since(s.began))/float64(s.Time) - s.base) / s.length
}

// budget returns the runs that the phase has, as far as that can be told.
func (s *search) budget() float64 {
	runs := math.Inf(1)
	if s.Runs > 0 {
		runs = float64(s.Runs)
	}
	if s.Time > 0 {
		runs = min(runs, s.Time.Seconds()*float64(len(s.crew))/s.pace)
	}
	return runs * s.length
}

// clock updates the pace. It follows the last few hundred runs, or fewer of slow ones, and soon forgets the first.
func (s *search) clock(took time.Duration, runs float64) {
	if runs > 0 {
		weight := min(max(runs/min(s.used/4+runs, 256), 8*took.Seconds()), 1)
		s.locked(func() { s.pace += (max(took.Seconds()/runs, 1e-9) - s.pace) * weight })
	}
}

// runs returns those that were made.
func (s *search) runs() int {
	if s.Runs > 0 { // what flips cost is known only afterwards
		return min(int(math.Ceil(s.used)), s.Runs)
	}
	return int(math.Ceil(s.used))
}
