package translate

import (
	"go/ast"
	"go/types"
	"slices"
	"strings"
)

// summary is the effects of a function: the parameters written through, the
// receiver first, and whether there may be others. If it may do something else
// the second time, opaque says what.
type summary struct {
	writes  []bool
	unknown bool
	opaque  string
}

func (s summary) none() bool { return !s.unknown && s.opaque == "" && !slices.Contains(s.writes, true) }

// onlyReads reports whether a function of another module is known to change nothing.
func onlyReads(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	switch name := fn.Name(); fn.Pkg().Path() {
	case "math", "math/bits", "math/cmplx", "cmp", "errors", "strconv", "gonum.org/v1/gonum/mathext":
		return true
	case "slices":
		return slices.Contains([]string{"Min", "Max", "Clone", "Index", "Contains", "Equal", "Concat", "Repeat", "BinarySearch"}, name)
	case "math/rand/v2":
		return strings.HasPrefix(name, "New")
	case "sort":
		return name == "SearchFloat64s" || name == "SearchInts"
	case "fmt":
		return strings.HasPrefix(name, "Sprint") || name == "Errorf"
	case "gonum.org/v1/gonum/stat/distuv":
		return slices.Contains([]string{"CDF", "Prob", "LogProb", "Quantile", "Survival"}, name)
	case "gonum.org/v1/gonum/mat":
		return slices.Contains([]string{"At", "AtVec", "Dims", "Len"}, name)
	}
	return false
}

func (r *packageRun) effectsOf(fn *types.Func) summary {
	fn = fn.Origin()
	if s, ok := r.summaries[fn]; ok {
		return s
	}
	params := parametersOf(fn)
	pkg, decl := r.universe.Declaration(fn)
	// This holds for an opaque function, and for a call from within itself.
	var s summary
	if decl == nil && !onlyReads(fn) && !repeats(fn) {
		s.opaque = "calls " + fn.FullName()
	}
	for _, p := range params {
		s.writes = append(s.writes, carriesReferences(p.Type()) && !onlyReads(fn))
	}
	r.summaries[fn] = s
	if decl != nil {
		e := r.effectsIn(pkg.Info, decl.Body)
		s = summary{unknown: e.unknown, opaque: r.unrepeatable(pkg.Info, decl.Body)}
		for _, p := range params {
			s.writes = append(s.writes, e.through[p] && carriesReferences(p.Type()))
		}
		r.summaries[fn] = s
	}
	return s
}

// repeats reports whether a function of another module depends on nothing but
// its arguments.
func repeats(fn *types.Func) bool {
	if fn.Pkg() == nil {
		return false
	}
	switch fn.Pkg().Path() {
	case "slices", "sort", "strings", "gonum.org/v1/gonum/floats", "gonum.org/v1/gonum/stat":
		return true
	case "math/rand/v2":
		return fn.Signature().Recv() != nil
	}
	return false
}

func (r *packageRun) unrepeatable(info *types.Info, body ast.Node) string {
	for n := range ast.Preorder(body) {
		switch n := n.(type) {
		case *ast.Ident:
			if fn, ok := info.Uses[n].(*types.Func); ok && r.effectsOf(fn).opaque != "" {
				return r.effectsOf(fn).opaque
			}
		case *ast.RangeStmt:
			if t := info.TypeOf(n.X); t != nil {
				if _, isMap := t.Underlying().(*types.Map); isMap {
					return "ranges over a map"
				}
			}
		}
	}
	return ""
}
