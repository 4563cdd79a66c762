package main

import (
	"context"
	"os"
	"os/signal"
	"sync/atomic"
	"time"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/leftover"
)

const (
	// grace is how long a verb has to print what it has so far.
	grace = 4 * time.Second
	// Signals closer than echo are one. The timeout command sends its own twice, as does a closing terminal.
	echo = time.Second / 2
)

// verifying counts the checks against the original that are in progress. A slow model
// may need more than grace for one, and its best point is lost without it.
var verifying atomic.Int32

// supervise calls work, and exits with its status. A signal cancels its context. If it then
// does not return, or another signal comes, the program ends without it.
func supervise(work func(context.Context) int) {
	own, signals := leftover.FromNow(), make(chan os.Signal, 1)
	signal.Notify(signals, driver.StopSignals()...)
	// Dying of a closed pipe would leave the temporary directory behind.
	signal.Notify(make(chan os.Signal, 1), brokenPipe)
	ctx, cancel := context.WithCancel(context.Background())
	done := make(chan int)
	go func() { done <- work(ctx) }()
	select {
	case status := <-done:
		os.Exit(status)
	case <-signals:
	}
	own.Adopt()
	cancel()
	for first, over := time.Now(), time.Tick(grace); ; {
		select {
		case status := <-done:
			leftover.Exit(status, own)
		case <-signals:
			if time.Since(first) > echo {
				leftover.Exit(exitInterrupted, own)
			}
		case <-over:
			if verifying.Load() == 0 {
				leftover.Exit(exitInterrupted, own)
			}
		}
	}
}
