// Package contest compares package optim with its rivals on a random program. All get
// the same time, and are judged on scenarios that none has seen.
package contest

import (
	"context"
	"fmt"
	"io"
	"slices"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/testkit/rivals"
	"github.com/smoothad/smooth/optim"
)

// Run searches with each of so many seeds, and prints a table of the costs. The
// Settings need bounds and a Time. On each seed, a rival counts with its best setting.
func Run(ctx context.Context, w io.Writer, p estimate.Program, start []float64, s optim.Settings, seeds int) error {
	if s.Time <= 0 || seeds < 1 {
		return fmt.Errorf("a contest needs a positive time and number of seeds, not %v and %d", s.Time, seeds)
	}
	problem := rivals.Problem{Func: p.Func, Random: true, Start: start, Min: s.Min, Max: s.Max}
	ours, cmaES, nelderMead, wins := make([]float64, seeds), make([]float64, seeds), make([]float64, seeds), 0
	for i := range seeds {
		s.Seed = uint64(i)
		r, err := optim.MinimizeProgram(ctx, p, start, s)
		if err != nil {
			return err
		}
		ours[i] = problem.Score(r.X)
		cmaES[i] = problem.Best(rivals.CMAES, s.Time, s.Seed)
		nelderMead[i] = problem.Best(rivals.NelderMead, s.Time, s.Seed)
		if ours[i] < min(cmaES[i], nelderMead[i]) {
			wins++
		}
	}
	fmt.Fprintf(w, "%d inputs, %v for each search\n\n", len(start), s.Time)
	fmt.Fprintln(w, "| Cost on unseen scenarios | Median | Least | Greatest |\n| --- | --- | --- | --- |")
	printRow(w, "smooth", ours)
	printRow(w, rivals.CMAES.Name, cmaES)
	printRow(w, rivals.NelderMead.Name, nelderMead)
	printRow(w, "The start", []float64{problem.Score(start)})
	fmt.Fprintf(w, "\nsmooth beat the better rival on %d of %d seeds.\n", wins, seeds)
	return nil
}

func printRow(w io.Writer, name string, costs []float64) {
	sorted, last := slices.Sorted(slices.Values(costs)), len(costs)-1
	median := (sorted[last/2] + sorted[(last+1)/2]) / 2
	fmt.Fprintf(w, "| %s | %.3f | %.3f | %.3f |\n", name, median, sorted[0], sorted[last])
}
