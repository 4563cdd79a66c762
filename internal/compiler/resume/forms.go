package resume

import (
	"errors"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// PrintForms returns the function called name, which takes the model's data and returns its genrt.Forms, and the
// sites by their numbers. The analysis is one for boundaries. The error says why the model cannot resume.
func PrintForms(s *spell.Speller, name string) (text string, sites []analysis.Boundary, err error) {
	if err := s.A.NoBoundaries(); err != nil {
		return "", nil, err
	}
	return "", nil, errors.New("no code is written yet for " + name)
}
