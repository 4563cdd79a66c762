package main

import (
	"cmp"
	"context"
	"errors"
	"math"

	"github.com/spf13/pflag"
	"gonum.org/v1/gonum/floats"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/kernel"
)

const maxCells = 1_000_000

func sweepVerb(flags *pflag.FlagSet) action {
	var s subject
	// Scripts count on these kernels, since they number the cells and fill the shards.
	g := grid{kernels: []string{"logistic", "gaussian", "arctan"}, sharpnesses: []float64{1, 10, 100}, epsilons: []float64{0}}
	s.flags(flags)
	g.smoothingFlags(flags)
	flags.IntSliceVar(&g.precisions, "precision", []int{16, 32, 64}, "any of 16, 32 and 64, with commas")
	listFlag(flags, &g.epsilons, "epsilon", "one ε or several, with commas; 0 is the precision's own")
	format := flags.String("format", "table", "the `FORMAT`: table, csv or jsonl")
	output := flags.StringP("out", "o", "", "the `FILE` to write (default: -, which is standard output)")
	shard := flags.String("shard", "1/1", "do only part `i/n` of the grid, with i from 1")
	effortFlags(flags, &g.base.Options)
	walkFlags(flags, &g.base.Options)
	return func(ctx context.Context, c *console, operands []string) error {
		cells, err1 := g.cells(maxCells)
		part, parts, err2 := parseShard(*shard)
		if err := cmp.Or(err1, err2, s.parse(ctx, c, operands)); err != nil {
			return err
		}
		out, err1 := c.destination("out", *output, s.file)
		rows, err2 := newRowWriter(*format, out)
		if err := cmp.Or(err2, err1); err != nil {
			return err
		}
		if err := s.open(ctx, c, true, append(g.precisions, 64)...); err != nil {
			return err
		}
		defer s.Close()
		// Rows are printed as they come, so the original runs first, where no cell sees it.
		if err := s.verify(ctx, c, s.AskApart, cells[0], s.x); err != nil {
			return err
		}
		s.noteScenario(c, g.base.Options, samplesRemedy)
		references := map[driver.Settings]*driver.Evaluation{}
		for k := part - 1; k < len(cells); k += min(parts, len(cells)) {
			c.status("cell %d of %d", k/parts+1, (len(cells)-part)/parts+1)
			r, err := s.sweepCell(ctx, cells[k], references)
			c.status("")
			if r.Cell = k + 1; err == nil {
				err = rows.write(r, len(s.x))
			}
			if err != nil {
				return cmp.Or(rows.flush(len(s.x)), err)
			}
		}
		if err := rows.flush(len(s.x)); err != nil {
			return err
		}
		return out.commit()
	}
}

// sweepCell puts a failure of the model in the row. references holds the results
// in float64 at its own ε, or nil where there is none.
func (s *subject) sweepCell(ctx context.Context, cell driver.Settings, references map[driver.Settings]*driver.Evaluation) (row, error) {
	r := row{Function: s.Name, Kernel: cell.Kernel, Precision: cell.Precision, Sharpness: jsonFloat(cell.Options.Sharpness)}
	r.Epsilon = cell.Options.Epsilon
	if _, compact := driver.Kernels[cell.Kernel].(kernel.Compact); !compact {
		r.Epsilon = cmp.Or(r.Epsilon, map[int]float64{16: 0x1p-10, 32: 0x1p-23, 64: 0x1p-52}[cell.Precision])
	}
	e, err := s.evaluate(ctx, cell, driver.Evaluate{Timed: true})
	if errors.Is(err, errTooFew) || ctx.Err() != nil {
		return r, cmp.Or(ctx.Err(), err)
	} else if err != nil {
		r.Error = err.Error()
		return r, nil //nolint:nilerr // The row has it.
	}
	r.Measured = &Measured{Value: e.Values[0], Gradient: e.Gradients[0], Paths: e.Paths, Pruned: e.Pruned, Seconds: e.Time.Seconds()}
	cell.Precision, cell.Options.Epsilon = 64, 0
	if _, known := references[cell]; !known {
		references[cell] = nil
		if reference, err := s.evaluate(ctx, cell, driver.Evaluate{}); err == nil {
			references[cell] = &reference
		}
	}
	if reference := references[cell]; reference != nil {
		r.ValueError = new(jsonFloat(math.Abs(r.Value - reference.Values[0])))
		r.GradientError = new(jsonFloat(floats.Distance(r.Gradient, reference.Gradients[0], math.Inf(1))))
	}
	return r, ctx.Err()
}
