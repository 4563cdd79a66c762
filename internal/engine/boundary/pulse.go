package boundary

import (
	"sync/atomic"
	"time"
)

// ErrHangs is for a worker whose Pulse has stopped.
const ErrHangs failure = "a run of the translation hangs in code that was not translated"

// hangsAfter is how long a translated run may be silent, besides a thousand times a plain one.
const hangsAfter = time.Second

// Pulse shows a watcher that a worker's translated code is alive. A flipped run that spins there is ended by its
// count of steps. One that spins elsewhere cannot be ended, so its worker is given up on.
type Pulse struct {
	// beats is odd while translated code runs.
	beats atomic.Uint64
	// These are the watcher's: the beats that it last saw, and for how long.
	seen   uint64
	silent time.Duration
}

// Toggle marks the start of translated code, and then its end.
func (p *Pulse) Toggle() { p.beats.Add(1) }

// Beat is called now and then in between.
func (p *Pulse) Beat() { p.beats.Add(2) }

// Hangs is called once in each tick, with the time that a plain run takes.
func (p *Pulse) Hangs(tick, run time.Duration) bool {
	if now := p.beats.Load(); now != p.seen || now%2 == 0 {
		p.seen, p.silent = now, 0
		return false
	}
	p.silent += tick
	return p.silent > hangsAfter+1000*run
}
