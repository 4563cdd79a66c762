package driver

import (
	"context"
	"slices"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
)

// Scan asks for the model along a line, where input Vary[0] takes each of the Values.
// Each Evaluation has only the slopes in the first and the last of Vary, so that a reply does
// not grow with the number of inputs. It has none if the gradient is not finite.
type Scan struct {
	X, Values []float64
	Vary      []int
}

func scan[F num.Float](ctx context.Context, e *smooth.Evaluator[F], job *Scan) (reply Reply, err error) {
	x := slices.Clone(job.X)
	for _, x[job.Vary[0]] = range job.Values {
		if ctx.Err() != nil {
			break
		}
		whole, err := evaluateOrValue(ctx, e, x, false, &Evaluate{OrValue: true})
		part := Evaluation{Values: whole.Values}
		if err != nil {
			part.Err = err.Error()
		} else if gradient := whole.Gradients[0]; gradient != nil {
			part.Gradients = [][]float64{{gradient[job.Vary[0]], gradient[job.Vary[len(job.Vary)-1]]}}
		}
		reply.Evaluations = append(reply.Evaluations, part)
	}
	return reply, ctx.Err()
}
