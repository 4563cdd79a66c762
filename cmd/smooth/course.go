package main

import (
	"math"
	"time"

	"github.com/smoothad/smooth/internal/command/figure"
	"github.com/smoothad/smooth/optim"
)

// course follows the best value of a search over time.
type course struct {
	*console
	start, shown time.Time
	marks        []figure.Mark
}

func newCourse(c *console) *course { return &course{console: c, start: time.Now()} }

// reach records a report of progress, and now and then shows it.
func (c *course) reach(r optim.Result) {
	step := r.History[0]
	// One scenario says too little to be drawn.
	if n := len(c.marks); (n == 0 || c.marks[n-1].Value != step.Best) && !math.IsInf(step.StdErr, 1) {
		c.marks = append(c.marks, figure.Mark{Seconds: time.Since(c.start).Seconds(), Value: step.Best, StdErr: step.StdErr})
	}
	if time.Since(c.shown) < time.Second/10 {
		return
	}
	if c.shown = time.Now(); step.Sharpness > 0 {
		c.status("%d evaluations, sharpness %.3g, best value %.10g", r.Evaluations, step.Sharpness, step.Best)
	} else {
		c.status("%d evaluations, best value %s", r.Evaluations, withError(step.Best, step.StdErr))
	}
}

// forget drops the values so far, which were not the model's.
func (c *course) forget() { c.marks = nil }

// first returns the value at the start, or 0 if there was none.
func (c *course) first() float64 {
	if c.marks == nil {
		return 0
	}
	return c.marks[0].Value
}

// figure draws the course up to now, when the search has the result r.
func (c *course) figure(title string, r optim.Result) figure.Figure {
	final := figure.Mark{Seconds: time.Since(c.start).Seconds(), Value: r.Value, StdErr: r.StdErr}
	return figure.Course{Title: title, Marks: c.marks, Final: final, Fresh: r.Scenarios > 0}
}
