// Package checker is the part of the driver that runs proptest. It stands apart so that
// only smooth check waits for the linker to read that package.
package checker

import (
	"cmp"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
	"github.com/smoothad/smooth/proptest"
)

// New returns the Check of a driver.Model. nested makes the model over proptest.Nested.
func New(nested func(smooth.Options) func([]proptest.Nested) []proptest.Nested) func(driver.Model, driver.Request) (driver.Reply, error) {
	return func(m driver.Model, r driver.Request) (reply driver.Reply, err error) {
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
			proptest.Box{Min: job.Min, Max: job.Max}, proptest.Config{Seed: job.Seed, Trials: job.Trials, Skip: job.Skip})
		for _, o := range report.Outcomes {
			reply.Outcomes = append(reply.Outcomes, driver.Outcome{Text: o.String(), Failed: o.Err != nil})
		}
		return reply, nil
	}
}

// oneResult returns the Evaluator of the result that the job checks, or nil if there is no maker.
func oneResult[F num.Float](maker func(smooth.Options) (*smooth.Evaluator[F], error), o smooth.Options, job *driver.Check) (*smooth.Evaluator[F], error) {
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
