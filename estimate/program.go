package estimate

import (
	"context"
	"errors"
	"slices"
	"time"

	"github.com/smoothad/smooth/internal/engine/boundary"
)

// Program is a Func with its translation, which opens the method [Boundaries] to it. For a function
// X that is marked //smooth:estimate, smooth gen writes XProgram, which returns one.
type Program struct {
	Func        Func
	Translation Translation
}

// Translation is the code that Boundaries runs. Only generated files make one, and the zero value is none.
type Translation boundary.Translation

// Gradient is the function of that name, but a pilot picks the faster method unless Settings.Method
// forces one. Boundaries are checked against differences. If they disagree, or the model could not be
// translated, the estimate is by differences even so, and Result.Fallback says why.
func (p Program) Gradient(ctx context.Context, x []float64, s Settings) (Result, error) {
	s, err := s.resolve(p, x)
	if err != nil {
		return Result{}, err
	}
	job := &problem{f: p.Func, translation: boundary.Translation(p.Translation), x: slices.Clone(x), Settings: s, start: time.Now()}
	r, err := job.attempt(ctx, s.Workers)
	if errors.Is(err, errCrowded) {
		r, err = job.attempt(ctx, 1)
	}
	return r, err
}
