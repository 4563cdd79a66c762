package main

import (
	"context"
	"fmt"
	"slices"
	"sync"
	"time"

	"github.com/smoothad/smooth/internal/command/driver"
)

// lookout reads the tracks of a job while it goes on, for a run that does not return.
type lookout struct {
	tracks
	*console
	abort context.CancelCauseFunc // may be nil if the time is never over

	looked time.Time
	seen   map[int]*sighting // for each place of the trail
	// busy is how long the original was seen to run, in runs that have ended.
	busy time.Duration
}

func (s *subject) newLookout(c *console, abort context.CancelCauseFunc) lookout {
	return lookout{tracks: tracks{subject: s, trail: s.Scratch("trail")}, console: c, abort: abort, seen: map[int]*sighting{}}
}

// sighting is a run in progress, and when it was first seen.
type sighting struct {
	driver.Run
	since time.Time
	noted bool
}

// A run is taken to be endless after patience, if the others took less than one part in
// longer of that on average.
const (
	lookEvery = time.Second / 2
	patience  = 5 * time.Second
	longer    = 100
)

// lookForEndlessRun gives up on such a run once the time is over, and until then
// only points it out.
func (l *lookout) lookForEndlessRun(over bool) {
	runs, ended := driver.ReadTrail(l.trail, len(l.x)), 0
	for _, run := range runs {
		if ended += run.Earlier; run.Ended {
			ended++
		}
		if s := l.seen[run.Place]; s != nil && (run.Ended || run.Earlier != s.Earlier) {
			l.busy += l.looked.Sub(s.since)
			delete(l.seen, run.Place)
		}
		if l.seen[run.Place] == nil && !run.Ended {
			l.seen[run.Place] = &sighting{Run: run, since: l.looked}
		}
	}
	// The clock alone would not tell this, since boundaries spend little of their time in the original.
	usual := (l.busy + lookEvery) / time.Duration(max(ended, 1))
	for _, run := range runs {
		s := l.seen[run.Place]
		if s == nil {
			continue
		}
		age := l.looked.Sub(s.since)
		if age < patience || ended > 0 && age < longer*usual {
			continue
		}
		cause := fmt.Sprintf("a run has not returned after %v", age.Round(time.Second))
		if over && ended > 0 {
			l.abort(l.failed(driver.Failure{X: run.X, Noisy: !slices.Equal(run.X, l.x), Cause: cause + ", and the time is over"}))
		} else if !s.noted && age > 2*patience {
			l.notes(fmt.Sprintf("at %s, %s; still waiting", spell(run.X, l.Inputs), cause))
			s.noted = true
		}
	}
}

// askWatching is Ask for a job that reports no progress at regular times. It points out a run that does not return.
func (l *lookout) askWatching(ctx context.Context, request driver.Request, progress func(driver.Reply)) (driver.Reply, error) {
	var turn sync.Mutex // at the console
	var looking sync.WaitGroup
	done := make(chan struct{})
	defer looking.Wait()
	defer close(done)
	looking.Go(func() {
		for ticks := time.Tick(lookEvery); ; {
			select {
			case <-done:
				return
			case l.looked = <-ticks:
				turn.Lock()
				l.lookForEndlessRun(false)
				turn.Unlock()
			}
		}
	})
	return l.Ask(ctx, request, func(r driver.Reply) {
		turn.Lock()
		defer turn.Unlock()
		progress(r)
	})
}
