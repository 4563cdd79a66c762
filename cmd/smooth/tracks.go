package main

import (
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
)

// tracks tell what a job on the original program was doing when its process ended.
type tracks struct {
	*subject
	trail string
	flips bool // the process may run a translation
}

// job returns what a job needs to leave these tracks.
func (t *tracks) job() driver.Running {
	return driver.Running{Trail: t.trail, Untranslated: t.Untranslated}
}

func (t *tracks) erase() { _ = os.Remove(t.trail) } // there may be none

// mayBeAFlip reports whether the translation may be what ended the process. A run of the original that
// was in progress does not clear it, since it runs beside those, unless that run was the very first.
func (t *tracks) mayBeAFlip() bool {
	runs := driver.ReadTrail(t.trail, len(t.x))
	first := len(runs) == 1 && runs[0].Earlier == 0 && !runs[0].Ended
	return t.flips && !first
}

// flipFault completes "boundaries were not used, because", if mayBeAFlip.
func (t *tracks) flipFault(cause error) string {
	if running := t.running(); len(running) > 0 {
		return fmt.Sprintf("%v while they ran, either by a flipped comparison or in %s itself at %s", cause, t.Name, t.points(running))
	}
	return fmt.Sprintf("%v while they ran, probably on a path that only a flipped comparison takes; any message above is from that path", cause)
}

// suspects returns the runs of the original that may have ended the process.
func (t *tracks) suspects() []driver.Run {
	if running := t.running(); len(running) > 0 {
		return running
	}
	return driver.ReadTrail(t.trail, len(t.x))
}

// running returns the runs of the original that have not ended.
func (t *tracks) running() []driver.Run {
	return slices.DeleteFunc(driver.ReadTrail(t.trail, len(t.x)), func(r driver.Run) bool { return r.Ended })
}

func (t *tracks) points(runs []driver.Run) string {
	var points []string
	for _, run := range runs {
		points = append(points, spell(run.X, t.Inputs))
	}
	return strings.Join(points, " and at ")
}
