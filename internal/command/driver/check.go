package driver

import (
	"cmp"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

// Check asks for the model's properties.
type Check struct {
	Box    proptest.Box
	Trials int
	Seed   uint64
	Skip   string
	// A model with several Results is checked for the one with the index Result.
	Result, Results int
}

// Outcome is what became of a property.
type Outcome struct {
	Text   string
	Failed bool
}

// Checker returns the Check of a Model. nested makes the model over proptest.Nested. Only
// the verb check calls this, so the others do not wait for the linker to take in proptest.
func Checker(nested func(smooth.Options) func([]proptest.Nested) []proptest.Nested) func(Model, Request) (Reply, error) {
	return func(m Model, r Request) (reply Reply, err error) {
		job := r.Check
		e16, err1 := oneResult(m.F16, r.Options, job)
		e32, err2 := oneResult(m.F32, r.Options, job)
		e64, err3 := oneResult(m.F64, r.Options, job)
		if err := cmp.Or(err1, err2, err3); err != nil {
			return reply, err
		}
		results := nested(r.Options)
		report := proptest.Grid{Precisions: []int{r.Precision}}.Evaluators(e16, e32, e64,
			func(x []proptest.Nested) proptest.Nested { return results(x)[job.Result] },
			job.Box, proptest.Config{Seed: job.Seed, Trials: job.Trials, Skip: job.Skip})
		for _, o := range report.Outcomes {
			reply.Outcomes = append(reply.Outcomes, Outcome{o.String(), o.Err != nil})
		}
		return reply, nil
	}
}

// oneResult returns the Evaluator of the result that the job checks, or nil if there is no maker.
func oneResult[F num.Float](maker func(smooth.Options) (*smooth.Evaluator[F], error), o smooth.Options, job *Check) (*smooth.Evaluator[F], error) {
	if maker == nil {
		return nil, nil
	}
	e, err := maker(o)
	if err != nil || job.Results == 0 {
		return e, err
	}
	core, err := fused.New((*fused.Evaluator)(e).Model().Component(job.Result, job.Results), fused.Options(o))
	return (*smooth.Evaluator[F])(core), err
}
