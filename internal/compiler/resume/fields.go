package resume

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/ir"
)

// For boundaries, a struct that nothing points to is taken apart, as Go's compiler would keep it in registers.
// Its address is the addresses of its fields, which are cells. Its value is a literal that remembers the fields' values.

// divisible reports whether an address, and those of the fields there, are only ever loaded from and stored to.
func divisible(address ssa.Value) bool {
	return !slices.ContainsFunc(ir.Users(address), func(user ssa.Instruction) bool {
		switch n := user.(type) {
		case *ssa.UnOp:
			return n.Op != token.MUL
		case *ssa.Store:
			return n.Val == address
		case *ssa.FieldAddr:
			return !divisible(n)
		case *ssa.MakeClosure:
			fn := n.Fn.(*ssa.Function)
			return fn.Parent() == nil || !divisible(fn.FreeVars[slices.Index(n.Bindings, address)])
		}
		return true
	})
}

// isOpen reports whether p is a struct that a literal can spell, with all the structs within it.
func (p *program) isOpen(content place) bool {
	if !p.A.Boundaries || content.Type == nil {
		return false
	}
	fields, ok := content.Type.Underlying().(*types.Struct)
	if !ok || fields.NumFields() == 0 {
		return false
	}
	for i, part := range content.Parts() {
		_, nested := part.Type.Underlying().(*types.Struct)
		if fields.Field(i).Name() == "_" || p.View(content, i) != "" || nested && !p.isOpen(part) {
			return false
		}
	}
	return true
}

// newFields returns the address of a variable that is taken apart.
func (f *frame) newFields(content place) value {
	address := value{place: content.Address()}
	if !f.isOpen(content) {
		return f.newCell(address.place, f.zero(content))
	}
	for _, part := range content.Parts() {
		address.fields = append(address.fields, f.newFields(part))
	}
	return address
}

// assemble returns the struct whose fields have the values that part gives.
func (f *frame) assemble(p place, part func(i int) value) value {
	var fields []value
	format := "(§{"
	for i, field := range p.Parts() {
		fields, format = append(fields, f.as(part(i), field)), format+p.Type.Underlying().(*types.Struct).Field(i).Name()+": §, "
	}
	v := combine(format+"})", append([]value{literal(f.Type(p))}, fields...)...)
	v.place, v.fields = p, fields
	return v
}

// field returns a field of a struct.
func (f *frame) field(v value, i int) value {
	if v.fields != nil {
		return v.fields[i]
	}
	field := f.Field(v.operand(), i)
	return f.pure(field.Place, "§", v.with(field.Text, field.Place))
}
