package driver

import (
	"context"
	"errors"
	"math"

	"github.com/smoothad/smooth"
)

// probe makes two runs. A model that fails in them suits, since a search then says why.
func (m Model) probe(ctx context.Context, job *Probe) (Reply, error) {
	var global globalSource
	if m.Share != nil { // for draws that no translation shows, such as those of a generic model
		m.Share(&global, &global)
	}
	var values [2]float64
	for k := range values {
		limited, cancel := context.WithCancel(ctx)
		defer cancel()
		// MaxComparisons holds for each part that is smoothed by itself, and the kernel counts them all.
		counter := &comparisonCounter{left: job.Comparisons, stop: cancel}
		e, err := m.F64(smooth.Options{Kernel: counter, MaxComparisons: job.Comparisons})
		if err != nil {
			return Reply{}, err
		}
		r, err := e.Value(limited, job.X)
		if counter.left < 0 || errors.Is(err, smooth.ErrTooManyComparisons) || global.state.Load() != 0 {
			return Reply{Unsuited: true}, nil
		}
		if err != nil {
			return Reply{}, ctx.Err()
		}
		values[k] = r.Value
	}
	// A sum over a map may differ by its rounding.
	return Reply{Unsuited: math.Abs(values[0]-values[1]) > 1e-9*math.Abs(values[0])+1e-12}, nil
}

// comparisonCounter is a kernel with no noise, so a walk with it has one path. It calls stop at
// one comparison too many.
type comparisonCounter struct {
	left int
	stop func()
}

func (c *comparisonCounter) CDF(z float64) float64 {
	if c.left--; c.left == -1 {
		c.stop()
	}
	if z > 0 {
		return 1
	}
	return 0
}

func (*comparisonCounter) Derivative(int, float64) float64 { return 0 }
