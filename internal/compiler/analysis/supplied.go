package analysis

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// A function that has its own derivatives runs as it was written, on the bare values of their inputs.
// So no active number may reach it by any other way.

// read notes that such a function reads a parameter, which may be one of those inputs.
func (in *Instance) read(p Place, input bool) {
	in.touched = append(in.touched, touch{read: p.Node, deep: true})
	switch _, callback := p.Type.Underlying().(*types.Signature); {
	case callback:
		in.move(p)
	case !input:
		in.a.pin(p.Node)
	case IsFloat(p.Type):
		in.a.flow(p.Type, p.Node, in.Results[0])
	default:
		p.pointee().bent = true
		in.a.flow(types.Typ[types.Float64], p.pointee(), in.Results[0])
	}
}

// bypass says how an active number may reach such a function without being an input, or is "".
func (in *Instance) bypass() string {
	for i, p := range in.Interface()[:len(in.Params)] {
		if !slices.Contains(in.Rule.Inputs, i) && p.carries(true) {
			return "an input-dependent value reaches " + in.Func.Name() + " by way of " + ir.ParameterName(in.Func, i) + ", in which " + in.Rule.Derivatives[0].Name() +
				" gives no derivative; pass it in a float or a []float64, with a result for that and for those before it"
		}
	}
	if !in.a.Outside.active {
		return ""
	}
	code := []*ssa.Function{in.Func}
	for _, d := range in.Rule.Derivatives {
		code = append(code, in.a.FuncValue(d))
	}
	if g := in.a.globalWithin(code); g != "" {
		return in.Func.Name() + " has its own derivative, but uses " + g + ", and the model keeps input-dependent values in globals or its data; pass it what it needs"
	}
	return ""
}

// globalWithin names a way by which the code, or what it calls, may come to a global that holds a float.
func (a *Analysis) globalWithin(code []*ssa.Function) string {
	for i := 0; i < len(code); i++ {
		if a.Universe.IsStandard(ir.PackageOf(code[i]).Path()) {
			continue
		}
		a.Syntax(code[i])
		for _, block := range code[i].Blocks {
			for _, instruction := range block.Instrs {
				if call, ok := instruction.(ssa.CallInstruction); ok && call.Common().IsInvoke() {
					return "an interface"
				}
				for _, operand := range instruction.Operands(nil) {
					switch v := (*operand).(type) {
					case *ssa.Function:
						if !slices.Contains(code, v) {
							code = append(code, v)
						}
					case *ssa.Global:
						if t := (Place{Type: v.Type()}).Part(0).Type; !isBasic(t, types.IsInteger|types.IsBoolean|types.IsString) && !a.Universe.IsStandard(v.Pkg.Pkg.Path()) {
							return "the global " + v.Name()
						}
					}
				}
			}
		}
	}
	return ""
}
