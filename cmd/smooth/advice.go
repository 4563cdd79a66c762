package main

import (
	"context"
	"fmt"
	"time"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/fused"
)

// advice says where a gradient may mislead, and what to do. If the model fails
// or hangs in the runs that this takes, there is none.
func (s *subject) advice(ctx context.Context, settings driver.Settings, e driver.Evaluation, defaultSharpness bool) (notes []string) {
	ctx, cancel := context.WithTimeout(ctx, 3*time.Second)
	defer cancel()
	doubt := &driver.Doubt{X: s.x, Paths: e.Paths, Took: e.Time}
	if !s.Vector {
		doubt.Gradient = e.Gradients[0]
	}
	reply, _ := s.Ask(ctx, driver.Request{Settings: settings, Doubt: doubt}, nil)
	const mostTies = 3
	for _, tie := range reply.Doubts.Ties[:min(len(reply.Doubts.Ties), mostTies)] {
		notes = append(notes, source.Marks.ReplaceAllString(tieNote(tie), ""))
	}
	if d := reply.Doubts; d.Close > 0 && defaultSharpness {
		notes = append(notes, fmt.Sprintf("the default sharpness of 1 is blunt here: most comparisons have distances near %.2g. "+
			"Give a higher --sharpness, or ask smooth estimate for the slope of the program itself", d.Close))
	}
	if reply.Doubts.Hidden {
		notes = append(notes, "within 1% of this point the result moves in a way that this gradient does not show, as it does through rounding "+
			"or a solver that only compares. Ask smooth estimate for that slope")
	}
	return notes
}

func tieNote(t fused.Tie) string {
	const disagree = " turn at the same point, but each draws its own noise, so they can disagree, and that changes this result. " +
		"Test once and keep the answer in a bool, or ask smooth estimate"
	switch {
	case t.Self:
		return fmt.Sprintf("%v compares a number with itself, which noise makes come out either way, and that changes this result. "+
			"Skip that case, or ask smooth estimate", t.Site)
	case t.Earlier == t.Site:
		return fmt.Sprintf("two comparisons at %v", t.Site) + disagree
	}
	return fmt.Sprintf("the comparisons at %v and %v", t.Earlier, t.Site) + disagree
}
