package main

import (
	"cmp"
	"context"
	"errors"
	"fmt"
	"math"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/pathtree"
	"github.com/smoothad/smooth/internal/command/runner"
)

// asker is a way to ask a model's process.
type asker func(context.Context, driver.Request, func(driver.Reply)) (driver.Reply, error)

// verify fails unless the crisp translation gives what the user's own function does at
// the points. That function may leave state in the process that ask reaches, so the
// translation must not be evaluated there afterwards.
func (s *subject) verify(ctx context.Context, c *console, ask asker, settings driver.Settings, points ...[]float64) error {
	if !s.Translated {
		return nil
	}
	verifying.Add(1)
	defer verifying.Add(-1)
	limited, wait := limitRuns(ctx)
	defer wait.stop()
	var pending *driver.Mismatch
	request := driver.Request{Settings: settings, Verify: &driver.Verify{Points: points, Draws: s.DrawsGlobally}}
	reply, err := ask(limited, request, func(r driver.Reply) {
		if limited.Err() == nil {
			pending = r.Mismatch
			wait.restart()
		}
	})
	if err != nil && ctx.Err() == nil && limited.Err() != nil {
		err = context.Cause(limited)
	}
	if c.notes(reply.Notes...); errors.Is(err, runner.ErrLost) || errors.Is(err, errEndless) {
		if pending == nil { // the translation ended it, and so gives no result to refuse
			return nil
		}
		pending.Original.Err, reply.Mismatch = err.Error(), pending
		if err = nil; pending.Translation.Err != "" {
			return nil
		}
	}
	m := reply.Mismatch
	if err != nil || m == nil {
		return err
	}
	if m.Point == 0 {
		return s.refusal(points[0], m)
	}
	// The original may have been changed by its runs at the earlier points.
	return s.verify(ctx, c, s.AskApart, settings, points[m.Point:]...)
}

// blame returns the error of an evaluation at the point, unless that is the
// translation's fault.
func (s *subject) blame(ctx context.Context, c *console, settings driver.Settings, x []float64, err error) error {
	if ctx.Err() != nil || !strings.Contains(err.Error(), ownPath) {
		return err
	}
	return cmp.Or(s.verify(ctx, c, s.Ask, settings, x), err)
}

const ownPath = "own path: "

// unfaithfulError refuses a translation. Its fault is the part of the text that says what was seen.
type unfaithfulError struct{ fault, text string }

func (e *unfaithfulError) Error() string { return e.text }

func (s *subject) refusal(x []float64, m *driver.Mismatch) error {
	at := spell(x, s.Inputs)
	advice := "smooth estimate needs no translation, and takes " + s.Name + " as it is"
	if s.Vector {
		advice = "smooth estimate needs no translation, and takes a function that picks or sums the results of " + s.Name
	}
	if m.Twice != nil {
		first, second := contrast(m.Twice[0], m.Twice[1])
		fault := fmt.Sprintf("%s keeps state between calls or draws unseeded random numbers: at %s one call %s, and another %s", s.Name, at, first, second)
		return &unfaithfulError{fault, fault + ". Each path runs it again, so it must repeat itself; give it a *rand.Rand parameter, and keep no state.\n" + advice}
	}
	original, translation := contrast(m.Original, m.Translation)
	fault := fmt.Sprintf("at %s, %s itself %s, but its crisp translation %s", at, s.Name, original, translation)
	return &unfaithfulError{fault, fmt.Sprintf("the translation of %s is not faithful, so there is no result: %s.\n%s", s.Name, fault, advice)}
}

// contrast words two answers. Of several results it shows the one that differs most.
func contrast(a, b driver.Crisp) (string, string) {
	worst := 0
	for k := range min(len(a.Values), len(b.Values)) {
		if relativeGap(a.Values[k], b.Values[k]) > relativeGap(a.Values[worst], b.Values[worst]) {
			worst = k
		}
	}
	word := func(c, other driver.Crisp) string {
		switch {
		case c.Err != "":
			cause := inFlags(c.Err)
			if _, rest, ok := strings.Cut(cause, ownPath); ok {
				cause = rest
			}
			return "fails (" + pathtree.Printable(cause) + ")"
		case len(c.Values) == 0, other.Err == "" && len(c.Values) != len(other.Values):
			return fmt.Sprintf("gives %d results", len(c.Values))
		case len(c.Values) > 1:
			return fmt.Sprintf("gives %v as result [%d]", c.Values[worst], worst)
		}
		return fmt.Sprint("gives ", c.Values[0])
	}
	return word(a, b), word(b, a)
}

// relativeGap is at most 1 for finite numbers, and 2 for others.
func relativeGap(a, b float64) float64 {
	if a-a != 0 || b-b != 0 {
		return 2
	}
	return math.Abs(a-b) / cmp.Or(math.Abs(a)+math.Abs(b), 1)
}
