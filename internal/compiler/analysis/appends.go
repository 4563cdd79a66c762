package analysis

import (
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// appendsTo returns the instructions of each list = append(list, number) in the region, if every
// path has just one of those, and nothing else there names the variable.
func (b *Body) appendsTo(list ssa.Value, r *Region) (appends []ssa.Instruction) {
	content := Place{Type: list.Type()}.Part(0)
	_, slice := content.Type.Underlying().(*types.Slice)
	switch list.(type) {
	case *ssa.Alloc, *ssa.FreeVar:
	default:
		return nil
	}
	if !slice || !adds(content.Part(0).Type) {
		return nil
	}
	var stores []ssa.Instruction
	users := slices.DeleteFunc(ir.Users(list), func(i ssa.Instruction) bool { return !r.Has(i) })
	for _, user := range users {
		if store, ok := user.(*ssa.Store); ok && store.Addr == list {
			if load := extends(store.Val); load != nil && load.X == list {
				stores, appends = append(stores, store), append(appends, load, store.Val.(*ssa.Call), store)
			}
		}
	}
	if stores == nil || len(users) != 2*len(stores) || !b.passesOnce(r, stores) {
		return nil
	}
	return appends
}

// extends returns the load, if v appends one element to a loaded slice, and neither has another use.
func extends(v ssa.Value) *ssa.UnOp {
	call, ok := v.(*ssa.Call)
	if !ok || len(ir.Users(call)) != 1 {
		return nil
	} else if builtin, ok := call.Call.Value.(*ssa.Builtin); !ok || builtin.Name() != "append" {
		return nil
	}
	load, loaded := call.Call.Args[0].(*ssa.UnOp)
	listed, sliced := call.Call.Args[1].(*ssa.Slice)
	if !loaded || !sliced || len(ir.Users(load)) != 1 {
		return nil
	}
	if array, ok := listed.X.(*ssa.Alloc); !ok || array.Comment != "varargs" || (Place{Type: array.Type()}).Part(0).Type.(*types.Array).Len() != 1 {
		return nil
	}
	return load
}

// passesOnce reports whether every way through the region runs exactly one of the instructions.
func (b *Body) passesOnce(r *Region, instructions []ssa.Instruction) bool {
	once := true
	b.after([]ssa.Instruction{r.Start}, func(i ssa.Instruction) bool {
		once = once && !slices.Contains(r.Ends, i)
		return once && !slices.Contains(instructions, i)
	})
	b.after(instructions, func(i ssa.Instruction) bool {
		once = once && !slices.Contains(instructions, i)
		return once && !slices.Contains(r.Ends, i)
	})
	return once
}
