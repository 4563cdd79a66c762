package compiler

import (
	"cmp"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/generic"
	"github.com/smoothad/smooth/internal/compiler/ir"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// report says how a model runs, and what becomes of each of the user's loops.
func (c Compiler) report(j *job) []source.Problem {
	name, how := j.Func.Name(), "resumes at its splits"
	if j.replays != nil {
		how = "replays each path, because " + j.replays.Error()
	}
	reports := []source.Problem{c.Universe.Problem(j.Func.Pos(), "%s %s", name, how)}
	var regions []*analysis.Region
	for _, in := range j.a.Instances {
		for _, region := range in.Regions {
			regions, reports = append(regions, region), append(reports, c.Universe.Problem(region.Pos(), "%s smooths each iteration from here by itself, which is exact", name))
		}
	}
	for _, l := range j.loops() {
		separated := slices.ContainsFunc(regions, func(r *analysis.Region) bool {
			return slices.Contains(ir.LoopBody(l.Stmt).List, r.List[0]) || r.Term != nil && ir.Within(r.Pos(), l)
		})
		switch why := j.obstacle(l); {
		case why != "":
			reports = append(reports, c.Universe.Problem(l.Pos(), "%s walks the paths of this loop one by one, because %s", name, why))
		case l.Splits:
			reports = append(reports, c.Universe.Problem(l.Pos(), "%s merges the paths of this loop%s", name, j.merged(l)))
		case !separated:
			reports = append(reports, c.Universe.Problem(l.Pos(), "%s runs this loop as it is, since it adds no paths", name))
		}
	}
	return reports
}

// merged completes the sentence about a loop that merges.
func (j *job) merged(l *analysis.Loop) (text string) {
	var state, means []string
	doubt, size := "", ""
	for _, v := range l.Variables {
		v.Each(func(c *analysis.Cell) {
			if counter := ir.Within(v.Var.Pos(), l) && !c.Varies(c.Type); counter || v.Live>>analysis.Again&1 == 0 {
				return
			}
			if _, slice := c.Type.Underlying().(*types.Slice); (slice && c.Parts != nil || c.Entries) && size == "" {
				size = ". Too many elements or values of " + c.Name + " would prevent that"
			}
			if c.Mean {
				means = append(means, c.Name)
			} else if c.Changes() {
				state = append(state, c.Name)
			}
			if !c.Mean && analysis.IsFloat(c.Type) && doubt == "" {
				if doubt = ". Too many values of " + c.Name + " would prevent that"; c.Use.IsValid() {
					doubt += ", since " + generic.Where(j.a.Fset.Position(c.Use)) + " uses it other than linearly"
				}
			}
		})
	}
	// A slice may have its length in the state, and means for elements.
	if state = slices.DeleteFunc(state, func(name string) bool { return slices.Contains(means, name) }); len(state) > 0 {
		text = " that agree in " + listed(state)
	}
	if means != nil {
		text += ", and averages " + listed(means)
	}
	return text + ", which is exact" + cmp.Or(doubt, size)
}

func listed(names []string) string {
	slices.Sort(names)
	names = slices.Compact(names)
	if last := len(names) - 1; last > 0 {
		return strings.Join(names[:last], ", ") + " and " + names[last]
	}
	return names[0]
}
