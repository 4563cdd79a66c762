package plain

import (
	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/testkit/models"
)

// New returns the Evaluator of a models.Case or a models.Workload.
func New(name string, o smooth.Options) (*smooth.Evaluator[float64], error) {
	if name == "barrier" {
		return NewBarrier(models.Shocks(250), o)
	}
	return map[string]func(smooth.Options) (*smooth.Evaluator[float64], error){
		"step": NewStep, "crescent": NewCrescent, "compose": NewCompose, "nested": NewNested, "clause": NewClause, "equality": NewEquality,
		"neuron": NewNeuron, "relax": NewRelax, "wide": NewWide,
	}[name](o)
}
