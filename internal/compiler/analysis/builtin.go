package analysis

import (
	"go/token"
	"go/types"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

func (b *Body) builtin(n ssa.CallInstruction, name string) (carried []ssa.Value) {
	in, args, v := b.In, n.Common().Args, n.Value()
	switch name {
	case "append", "copy":
		to := b.node(args[0]).pointee()
		if name == "append" && v != nil {
			b.alias(v, b.node(args[0]))
		}
		in.touches[n] = touch{written: to}
		if slice, ok := args[1].Type().Underlying().(*types.Slice); ok {
			in.a.flow(slice.Elem(), b.node(args[1]).pointee(), to)
			in.touches[n] = touch{read: b.node(args[1]).pointee(), written: to}
		}
	case "clear", "delete":
		in.touches[n] = touch{written: b.node(args[0]).pointee()}
		if name == "delete" {
			b.key(n, args[1], b.node(args[0]).pointee())
		}
	case "len":
		if _, ok := args[0].Type().Underlying().(*types.Map); ok {
			in.touches[n] = touch{read: b.node(args[0]).pointee()}
		}
	case "min", "max":
		if IsFloat(args[0].Type()) {
			b.linear(v, args...)
		}
	case "close":
		in.touches[n] = touch{unknown: usesChannel}
	case "recover":
		if merge(in.a.panicked.pointee(), in.a.Outside); v != nil {
			b.alias(v, in.a.panicked)
		}
	case "panic": // in a defer statement
		b.assign(args[0], in.a.panicked)
	case "ssa:wrapnilchk":
		b.alias(v, b.node(args[0]))
	case "print", "println":
		if in.a.Boundaries && !ir.Mark(n).IsValid() {
			in.a.forced = append(in.a.forced, b)
		}
	case "cap", "ssa:deferstack":
	default:
		for _, arg := range args {
			b.opaqueUse(n.Pos(), arg, "the built-in "+name)
		}
		if v != nil {
			in.a.share(v.Type(), b.node(v))
		}
	}
	return nil
}

// opaqueUse notes that something which is not translated gets at v.
func (b *Body) opaqueUse(pos token.Pos, v ssa.Value, what string) {
	b.In.a.share(v.Type(), b.node(v))
	b.refuseIf(pos, func() bool { return b.In.Place(v).Carries() }, "an input-dependent value reaches "+what+"; pass it only values that do not depend on an input")
}

// Recovers reports whether the model may recover the value of a panic.
func (a *Analysis) Recovers() bool { return a.panicked.IsOutside() }
