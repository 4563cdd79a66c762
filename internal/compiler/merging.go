package compiler

import (
	"cmp"
	"errors"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/generic"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// merger is the part of a job for the translation whose loops merge their paths. A model can do without that.
type merger struct {
	// merging is nil unless some loop may merge.
	merging *analysis.Analysis
	// unmerged says why that translation is of no use, and declared are the names that it has taken.
	unmerged error
	declared []string
}

func (j *job) findMerges(analyse func() *analysis.Analysis) {
	if len(j.a.Refusals) == 0 && j.a.Merges() {
		if j.merging = analyse(); len(j.merging.Refusals) > 0 {
			j.unmerged = located(ordered(j.merging.Refusals)[0])
		}
	}
}

func (j *job) merges() bool { return j.merging != nil && j.unmerged == nil }

// printGeneric adds the generic translations to the file, and returns what the first cannot spell.
func (j *job) printGeneric(s *spell.Speller, trace bool) []source.Problem {
	o := generic.Options{Name: j.Generic(), Of: j.Func.Name(), Direct: j.direct(), Marked: j.Marked, Obstacles: j.obstacles()}
	if !j.merges() {
		return generic.Print(s, o)
	}
	o.Merged = s.Named("merged")
	problems := generic.Print(s, o)
	// If this fails, so does the build of the first for want of it, and all is printed again.
	j.declared, j.unmerged = s.Try(func() error {
		return guarded(trace, func() error {
			if problems := generic.PrintMerged(s.For(j.merging), generic.Options{Name: o.Merged, Of: o.Of, Marked: j.Marked}); problems != nil {
				return located(ordered(problems)[0])
			}
			return nil
		})
	})
	j.declared = append([]string{o.Merged}, j.declared...)
	return problems
}

// blameMerged reports whether the merged translation is at fault, and if so gives it up.
func (j *job) blameMerged(faults map[string]types.Error) bool {
	declared := j.declared
	for _, name := range declared {
		if e, ok := faults[name]; ok {
			j.unmerged = errors.New(e.Msg)
		}
	}
	j.declared = nil
	return declared != nil && j.unmerged != nil
}

// obstacle returns why the paths of a loop cannot merge, or "".
func (j *job) obstacle(l *analysis.Loop) string {
	if l.Merges() && j.unmerged != nil {
		return "the code for that would not build: " + j.unmerged.Error()
	}
	return l.Obstacle
}

func (j *job) loops() (loops []*analysis.Loop) {
	for _, in := range j.a.Instances {
		if in.Own {
			loops = append(loops, in.Loops...)
		}
	}
	slices.SortStableFunc(loops, func(a, b *analysis.Loop) int {
		at, other := j.a.Fset.Position(a.Pos()), j.a.Fset.Position(b.Pos())
		return cmp.Or(cmp.Compare(at.Filename, other.Filename), at.Offset-other.Offset)
	})
	return loops
}

// obstacles returns what the error for too many paths says of the loops that cannot merge.
func (j *job) obstacles() string {
	const most = 3
	var sentences []string
	for _, l := range j.loops() {
		if why := j.obstacle(l); why != "" {
			sentences = append(sentences, fmt.Sprintf("The paths of the loop at %s cannot merge, because %s", generic.Where(j.a.Fset.Position(l.Pos())), why))
		}
	}
	sentences = slices.Compact(sentences)
	return strings.Join(sentences[:min(len(sentences), most)], ". ")
}
