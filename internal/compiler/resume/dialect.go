package resume

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/engine/draw"
)

// dialect says what the code does where it can go more than one way. The Speller says how it holds a number.
type dialect interface {
	// reach comes before each instruction, and reports whether the block goes on with that.
	reach(f *frame, instruction ssa.Instruction) bool
	comparison(f *frame, n *ssa.BinOp, a, b value) value
	kink(f *frame, least bool, at origin, p place, a, b value) value
	abs(f *frame, at origin, p place, a value) value
	// round returns a float64.
	round(f *frame, mode draw.Mode, at origin, x value) value
	// global spells what stands for the global generator that is a t.
	global(f *frame, t types.Type) string
	// handle comes before so many elements are made or copied.
	handle(f *frame, count value)
}

// origin is where a kink or a rounding is written. in has the instruction, or is the rule that this calls.
type origin struct {
	ssa.Instruction
	in *analysis.Instance
}

func (o origin) manner() analysis.Manner {
	if o.in.Rule.Kind != analysis.Code {
		return o.in.Manner(token.NoPos)
	}
	return o.in.Manner(o.Pos())
}

func (o origin) boundary() (analysis.Boundary, bool) {
	if o.in.Rule.Kind != analysis.Code {
		return o.in.RuleBoundary()
	}
	return o.in.Boundary(o.Instruction)
}

// smoothing is the dialect of a genrt.Machine, which walks both sides of a comparison (compare.go, submodel.go).
type smoothing struct{}

func (smoothing) reach(f *frame, instruction ssa.Instruction) bool {
	switch i := slices.IndexFunc(f.In.Regions, func(r *analysis.Region) bool { return r.Start == instruction }); {
	case f.region != nil && slices.Contains(f.region.Ends, instruction):
		f.leave(f, nil)
	case i >= 0:
		f.separate(f.In.Regions[i])
		f.rest(following(f.In.Regions[i].Ends[0]))
	default:
		return true
	}
	return false
}

func (smoothing) global(f *frame, t types.Type) string {
	if analysis.IsRand(t) {
		return f.Local("m") + ".Scenario().Global()"
	}
	return f.Local("m") + ".Scenario().OldGlobal()"
}

func (smoothing) handle(*frame, value) {}
