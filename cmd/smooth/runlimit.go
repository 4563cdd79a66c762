package main

import (
	"context"
	"errors"
	"fmt"
	"time"
)

var errEndless = errors.New("it has not returned")

// runLimit gives up on a run of the original that takes far longer than its translation did.
type runLimit struct {
	started chan struct{}
	stop    func()
}

// limitRuns returns a context that ends with errEndless if a run goes on for too long.
// The time until the first run starts is taken for the translation's.
func limitRuns(parent context.Context) (context.Context, runLimit) {
	ctx, cancel := context.WithCancelCause(parent)
	l := runLimit{make(chan struct{}, 1), func() { cancel(nil) }}
	go func() {
		// Ticks are counted, since a clock would go on while the job is suspended.
		const tick = 10 * time.Millisecond
		var age, limit time.Duration
		for ticks := time.Tick(tick); ; {
			select {
			case <-ctx.Done():
				return
			case <-l.started:
				if limit == 0 {
					limit = 2*patience + longer*age
				}
				age = 0
			case <-ticks:
				if age += tick; limit > 0 && age > limit {
					cancel(fmt.Errorf("%w after %v", errEndless, age.Round(time.Second)))
				}
			}
		}
	}()
	return ctx, l
}

// restart says that a run starts.
func (l runLimit) restart() {
	select {
	case l.started <- struct{}{}:
	default: // the last one has yet to be seen
	}
}
