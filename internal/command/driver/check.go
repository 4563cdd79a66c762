package driver

import (
	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/proptest"
)

// Check asks for the model's properties, in float64.
type Check struct {
	Box    proptest.Box
	Trials int
	Seed   uint64
}

// Outcome is what became of a property.
type Outcome struct {
	Text   string
	Failed bool
}

func check(e *smooth.Evaluator[float64], job *Check) (reply Reply) {
	for _, o := range proptest.Evaluator(e, job.Box, proptest.Config{Seed: job.Seed, Trials: job.Trials}).Outcomes {
		reply.Outcomes = append(reply.Outcomes, Outcome{o.String(), o.Err != nil})
	}
	return reply
}
