package main

import (
	"fmt"
	"math"

	"github.com/smoothad/smooth/optim"
)

type minimumJSON struct {
	Function    string       `json:"func"`
	X           []float64    `json:"x"`
	Value       float64      `json:"value"`
	Evaluations int          `json:"evaluations"`
	Stop        optim.Stop   `json:"stop"`
	Reason      string       `json:"reason,omitempty"`
	Method      optim.Method `json:"method"`
	Inputs      []string     `json:"inputs,omitempty"`
	StdErr      *jsonFloat   `json:"stderr,omitempty"`
	Scenarios   *int         `json:"scenarios,omitempty"`
}

// print writes the result of a search.
func (s *search) print(c *console, r optim.Result, asJSON bool) error {
	m := minimumJSON{s.Name, r.X, r.Value, r.Evaluations, r.Stop, s.byName(inFlags(r.Reason)), r.Method, s.Inputs, nil, nil}
	if m.Reason != "" {
		c.notes(m.Reason)
	}
	if random(r) {
		if m.StdErr, m.Scenarios = new(jsonFloat(r.StdErr)), &r.Scenarios; r.Scenarios == 0 {
			c.notes("the value is from the scenarios by which the point was chosen, so it may be flattered; smooth estimate gives it afresh")
		}
	}
	if asJSON {
		return writeJSON(c.out, m)
	}
	line := func(name string, value any) { fmt.Fprintf(c.out, "%-13s%v\n", name, value) }
	line("x", exactly(r.X))
	line("value", withError(r.Value, r.StdErr))
	line("evaluations", r.Evaluations)
	line("stop", r.Stop)
	if r.Method != "" {
		line("method", r.Method)
	}
	if r.Scenarios > 0 {
		line("scenarios", r.Scenarios)
	}
	if named := spell(r.X, s.Inputs); named != exactly(r.X) {
		line("at", named)
	}
	return nil
}

// withError formats a value to the digits that its standard error allows, or to all if it has none.
func withError(value, stdErr float64) string {
	switch {
	case stdErr == 0:
		return fmt.Sprint(value)
	case math.IsInf(stdErr, 0) || math.IsNaN(stdErr):
		return fmt.Sprint(value, " ± ", stdErr)
	}
	mean, spread := rounded(value, stdErr)
	return mean + " ± " + spread
}
