package main

import (
	"encoding/binary"
	"io"
	"os"
	"path/filepath"
	"testing"
	"time"

	"github.com/smoothad/smooth/internal/command/runner"
)

// Under boundaries an hour may pass with few runs of the original, and a new worker may be the one to hang.
func TestARunIsEndlessByHowLongTheOthersTook(t *testing.T) {
	var aborted error
	w := &lookout{
		tracks:  tracks{subject: &subject{x: []float64{1}, Program: &runner.Program{Name: "F"}}, trail: filepath.Join(t.TempDir(), "trail")},
		console: &console{log: io.Discard}, looked: time.Now(),
		abort: func(err error) { aborted = err }, seen: map[int]*sighting{},
	}
	// Each place has twice its runs that have ended, plus one for a run in progress, and then the point.
	places := [2][18]float64{{2 * 50, 1}, {1, 1.5}}
	text, _ := binary.Append(nil, binary.NativeEndian, places) // whose size is fixed
	if err := os.WriteFile(w.trail, text, 0o600); err != nil {
		t.Fatal(err)
	}
	for range patience / lookEvery {
		w.lookForEndlessRun(true)
		w.looked = w.looked.Add(lookEvery)
	}
	if w.lookForEndlessRun(false); aborted != nil {
		t.Fatal("too soon:", aborted)
	}
	if w.lookForEndlessRun(true); aborted == nil {
		t.Fatal("it is still waiting")
	}
	contains(t, aborted.Error(), "F fails at 1.5", "has not returned after 5s")
}
