package resume

import (
	"go/types"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// value is what stands for an SSA value in the generated code.
type value struct {
	text string
	uses []*variable
	place
	// A value may instead be a function that is known here, several values, arithmetic that
	// is yet to be written, or the address of a variable that needs no memory.
	code     *analysis.Body
	bindings []value
	tuple    []value
	node     *node
	cell     *cell
	// fields are those of a struct that is taken apart, or their addresses.
	fields []value
}

func (v *variable) value() value { return value{text: v.name, uses: []*variable{v}, place: v.place} }

func (v value) operand() spell.Operand {
	if v.code != nil {
		giveUp("it keeps a function value, or picks one at run time")
	}
	return spell.Operand{Text: v.text, Place: v.place}
}

// with returns another expression in the same variables.
func (v value) with(text string, p place) value { return value{text: text, uses: v.uses, place: p} }

// combine fills in each § of format with the next value.
func combine(format string, values ...value) (r value) {
	parts := strings.Split(format, "§")
	for i, v := range values {
		r.text, r.uses = r.text+parts[i]+v.operand().Text, append(r.uses, v.uses...)
	}
	r.text += parts[len(values)]
	return r
}

func literal(text string) value { return value{text: text} }

func list(values []value) value {
	return combine(strings.TrimSuffix(strings.Repeat("§, ", len(values)), ", "), values...)
}

// assign gives a value to a new variable.
func (f *frame) assign(p place, v value) value {
	into := f.newVariable(p)
	f.emit([]*variable{into}, into.name+" = §", v)
	return into.value()
}

// pure is assign for an expression that gives the same until the next store.
func (f *frame) pure(p place, format string, values ...value) value {
	v := combine(format, values...)
	key := f.Type(p) + " " + v.text
	if _, ok := f.known[key]; !ok {
		f.known[key] = f.assign(p, v)
	}
	return f.known[key].with(f.known[key].text, p)
}

func (f *frame) copyTo(variables []*variable, values []value) {
	var left, right []value
	for i, v := range variables {
		left, right = append(left, literal(v.name)), append(right, f.as(values[i], v.place))
	}
	if variables != nil {
		f.emit(variables, "§ = §", list(left), list(right))
	}
}

// as returns v in the representation of a place that it flows to.
func (f *frame) as(v value, to place) value {
	if v.code != nil {
		return v
	}
	if _, basic := to.Type.Underlying().(*types.Basic); basic && to.Retyped() {
		v = f.number(v)
	} else if f.isOpen(v.place) && f.isOpen(to) && (v.fields != nil || v.Pattern() != to.Pattern()) {
		return f.assemble(to, func(i int) value { return f.field(v, i) })
	} else if text := f.Convert(v.operand(), to); text != v.text {
		return f.assign(to, v.with(text, to))
	}
	if v.place = to; !f.isOpen(to) {
		v.fields = nil
	}
	return v
}

func (f *frame) get(v ssa.Value) value {
	switch v := v.(type) {
	case *ssa.Const:
		return f.constant(v)
	case *ssa.Function:
		return value{code: f.In.Made(v), place: f.In.Place(v)}
	case *ssa.Global:
		return value{text: "(&" + f.Global(v.Object().(*types.Var)) + ")", place: place{Type: v.Type(), Node: f.A.Outside}}
	case *ssa.Phi:
		if _, ok := f.values[v]; !ok {
			f.values[v] = f.newVariable(f.In.Place(v)).value()
		}
	}
	return f.values[v]
}

func (f *frame) all(values []ssa.Value) (r []value) {
	for _, v := range values {
		r = append(r, f.get(v))
	}
	return r
}

// runtime keeps the compiler from folding a constant, which it would do with
// other rules than those of the variable that it was in the source.
func (f *frame) runtime(v value) value {
	if len(v.uses) == 0 && v.code == nil && v.node == nil && v.fields == nil {
		r := f.pure(v.place, "§", v)
		r.uses[0].constant = v.text
		return r
	}
	return v
}

func (f *frame) constant(c *ssa.Const) value {
	v := value{place: f.In.Place(c)}
	v.Type = types.Default(c.Type())
	switch basic, _ := v.Type.Underlying().(*types.Basic); {
	case c.Value != nil:
		v.text, v.Node = f.Constant(c.Value, v.Type), nil
	case analysis.IsAggregate(v.Type):
		v.text = "(" + f.Type(v.place) + "{})"
	case basic != nil && basic.Kind() == types.UntypedNil:
		v.text = "nil"
	default:
		v.text = "(" + f.Type(v.place) + ")(nil)"
	}
	return v
}
