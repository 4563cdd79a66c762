package generic

import (
	"go/types"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// watched returns what a return statement says for the given results. The proof that means may stand
// for paths ends at the entry's result, so from there on the engine must watch how that is used.
func (w *writer) watched(results string) string {
	if w.in != w.A.Root || w.form != nil || w.A.Merging || !slices.ContainsFunc(w.A.Instances, func(in *analysis.Instance) bool { return len(in.Regions) > 0 }) {
		return results
	}
	name := "Watch"
	if _, several := w.results[0].Type.Underlying().(*types.Slice); several {
		name = "WatchAll"
	}
	return w.Runtime(name) + "(" + w.Run + ".Anchor, " + results + ")"
}
