package main

import (
	"io"
	"testing"
)

// The rivals run against the clock, so only what holds at any speed is checked.
func TestTuningLowersTheCostOfUnseenScenarios(t *testing.T) {
	entries, err := study().Run(io.Discard)
	if err != nil {
		t.Fatal(err)
	}
	smoothed, ordinary, start := entries[0], entries[3], entries[4]
	if smoothed.Unseen > 0.75*start.Unseen || smoothed.Unseen >= ordinary.Unseen {
		t.Errorf("the cost went from %v to %v, and with ordinary gradients to %v", start.Unseen, smoothed.Unseen, ordinary.Unseen)
	}
}
