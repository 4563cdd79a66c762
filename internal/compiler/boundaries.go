package compiler

import (
	"errors"
	"fmt"
	"go/types"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/generic"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/resume"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
	"github.com/smoothad/smooth/internal/engine/boundary"
)

// An estimate can always fall back on differences. So nothing that goes wrong with a model's boundaries
// is an error, not even a fault of the compiler's. The reason is written in place of the translation.

// formsPrinter adds a function to the file, which takes the model's data and returns its genrt.Forms.
type formsPrinter func(s *spell.Speller, name string) ([]analysis.Boundary, error)

// formsPrinters are tried in turn. The first writes code that resumes.
var formsPrinters = []formsPrinter{printResuming, printReplaying}

func printResuming(s *spell.Speller, name string) ([]analysis.Boundary, error) {
	text, sites, err := resume.PrintForms(s, name)
	s.Back = append(s.Back, text)
	return sites, err
}

func printReplaying(s *spell.Speller, name string) ([]analysis.Boundary, error) {
	sites, problems := generic.PrintForms(s, name)
	if problems != nil {
		return nil, located(ordered(problems)[0])
	}
	return sites, nil
}

// estimateJob is one model on its way to an estimate.Translation.
type estimateJob struct {
	*Model
	a *analysis.Analysis
	// refusal says why no printer need be tried, and failures why the first few are of no use.
	refusal  error
	failures []error
	// declared are the names that the next printer has taken.
	declared []string
	trace    bool
}

func (c Compiler) newEstimateJob(program *ir.Program, m *Model) *estimateJob {
	j := &estimateJob{Model: m, trace: c.Trace != nil}
	j.refusal = guarded(j.trace, func() error {
		j.a = c.analyse(program, m, analysis.ForBoundaries, true)
		switch {
		case m.generators() > boundary.MaxGenerators:
			return fmt.Errorf("it takes more than %d generators", boundary.MaxGenerators)
		case len(j.a.Refusals) > 0:
			first := ordered(j.a.Refusals)[0]
			first.Message, _, _ = strings.Cut(first.Message, "; ") // The advice that follows is for smoothing.
			return located(first)
		}
		return j.a.NoBoundaries()
	})
	return j
}

// located words a problem with no directory, so that a generated file is the same on every machine.
func located(p source.Problem) error {
	return fmt.Errorf("at %s, %s", generic.Where(p.Position), p.Message)
}

// guarded turns a panic into an error, unless the compiler is being traced.
func guarded(trace bool, work func() error) (err error) {
	defer func() {
		switch why := recover().(type) {
		case nil:
		case spell.Unspellable:
			err = errors.New(string(why))
		default:
			if trace {
				panic(why)
			}
			err = fmt.Errorf("the compiler failed on it, which is a fault of its own: %v", why)
		}
	}()
	return work()
}

// untranslated returns why the model has no boundaries, or nil as long as a printer is left.
func (j *estimateJob) untranslated() error {
	if j.refusal == nil && len(j.failures) == len(formsPrinters) {
		return j.failures[len(j.failures)-1]
	}
	return j.refusal
}

// print adds the model's Program to the file, and its Translation by the first printer that takes it.
func (j *estimateJob) print(f *spell.File) {
	f.Front = append(f.Front, newEntryWriter(f, j.Model).program())
	forms := f.Claim(spell.Lower(j.name) + "Forms")
	for j.untranslated() == nil {
		var sites []analysis.Boundary
		declared, err := f.Try(func() error {
			return guarded(j.trace, func() (err error) {
				sites, err = formsPrinters[len(j.failures)](j.speller(f, j.a), forms)
				return err
			})
		})
		if err == nil {
			j.declared = append([]string{forms, j.Translation()}, declared...)
			f.Front = append(f.Front, newEntryWriter(f, j.Model).translated(j.a, forms, sites))
			return
		}
		j.failures = append(j.failures, err)
	}
	j.declared, f.Front = nil, append(f.Front, newEntryWriter(f, j.Model).untranslated(j.untranslated().Error()))
}

// blame reports whether the printer's code has one of the faults, and if so gives that printer up.
func (j *estimateJob) blame(u *source.Universe, faults map[string]types.Error) bool {
	for _, name := range j.declared {
		if e, ok := faults[name]; ok {
			j.failures = append(j.failures, fmt.Errorf("its code would not build %w", located(u.Problem(e.Pos, "%s", e.Msg))))
			return true
		}
	}
	return false
}

// DifferencesAlone is what the note on a refusal of boundaries says of its model.
const DifferencesAlone = "will be estimated by differences alone"

func (j *estimateJob) notes(u *source.Universe) []source.Problem {
	if why := j.untranslated(); why != nil {
		return []source.Problem{u.Problem(j.Func.Pos(), "%s %s. It cannot be translated, because %v", j.Func.Name(), DifferencesAlone, why)}
	}
	return nil
}

func (j *estimateJob) reports(u *source.Universe) []source.Problem {
	if j.untranslated() != nil {
		return nil
	}
	how := "resumes each flip at its comparison"
	if len(j.failures) > 0 {
		how = "replays each flip, because " + j.failures[0].Error()
	}
	reports := []source.Problem{u.Problem(j.Func.Pos(), "%s %s", j.Func.Name(), how)}
	for _, in := range j.a.Instances {
		for _, region := range in.Regions {
			reports = append(reports, u.Problem(region.Pos(), "%s runs only its own iteration again for a flip from here", j.Func.Name()))
		}
	}
	return reports
}
