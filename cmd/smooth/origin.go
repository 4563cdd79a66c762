package main

import (
	"context"
	"io"
	"math"
	"strings"
	"time"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/command/driver"
)

// scenariosTried is how many scenarios a random model gets to fail again.
const scenariosTried = 256

// origin returns a clause on where the NaN or infinity of a failed run began, or nothing. The original
// cannot tell, so this runs its translation at that point, if it has one.
func (s *subject) origin(ctx context.Context, c *console, f driver.Failure) string {
	if !strings.HasPrefix(f.Cause, "the result is ") {
		return ""
	}
	c.status("looking for the line")
	defer c.status("")
	translated, spec := subject{file: s.file, at: s.at}, s.spec
	spec.Original, spec.Precisions = false, []int{64}
	if translated.build(ctx, &console{out: io.Discard, log: io.Discard}, spec, true) != nil {
		return ""
	}
	defer translated.Close()
	ctx, cancel := context.WithTimeout(ctx, 5*time.Second)
	defer cancel()
	translated.x = f.X
	settings := driver.Settings{Precision: 64, Options: smooth.Options{Samples: scenariosTried, Sharpness: math.Inf(1)}}
	if _, err := translated.evaluate(ctx, translated.crisp(settings), driver.Evaluate{ValueOnly: true}); err != nil {
		if _, cause, ok := strings.Cut(err.Error(), ", because "); ok && translated.Random {
			return "; in a run there that fails too, " + cause
		} else if ok {
			return ", because " + cause
		}
	}
	return ""
}
