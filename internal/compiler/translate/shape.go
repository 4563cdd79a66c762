package translate

import (
	"go/token"
	"go/types"
	"slices"
	"strconv"
	"strings"
)

// shape mirrors the part of a type that holds float64s, and learns which of them
// are active: which may depend on an input, and so become a T. A nil shape stays
// as in the source. That is so for types without floats, for constants, and for
// all that lives outside the model, such as globals and opaque results.
//
// Activity follows assignments. Values are copied, so it runs one way. What two
// references share must have one type, so their shapes are merged.
type shape struct {
	kind shapeKind
	// parts are the element, the fields, or the parameters and then the results.
	parts  []*shape
	merged *shape

	lit      bool     // a leaf is active
	feeds    []*shape // the leaves that a leaf is assigned to
	captures []*shape // what a function's closures see
	bodies   []body   // what a function may be
	borrowed *loan    // this memory may belong to something outside the model
}

type shapeKind int

const (
	leaf      shapeKind = iota
	aggregate           // struct, array or tuple
	reference           // pointer, slice or map
	function
)

// loan is outside memory entering the model. If root turns out active, the model
// gets a copy, so it must not write there.
type loan struct {
	root *shape
	pos  token.Pos
}

func isFloat(t types.Type) bool {
	b, ok := t.Underlying().(*types.Basic)
	return ok && (b.Kind() == types.Float64 || b.Kind() == types.UntypedFloat)
}

func isFloatSlice(t types.Type) bool {
	s, ok := t.Underlying().(*types.Slice)
	return ok && isFloat(s.Elem())
}

// partsOf lists the types that a shape of t has parts for.
func partsOf(t types.Type) (kind shapeKind, parts []types.Type) {
	tuple := func(t *types.Tuple) {
		for v := range t.Variables() {
			parts = append(parts, v.Type())
		}
	}
	switch t := t.Underlying().(type) {
	case *types.Pointer:
		return reference, []types.Type{t.Elem()}
	case *types.Slice:
		return reference, []types.Type{t.Elem()}
	case *types.Map:
		return reference, []types.Type{t.Elem()}
	case *types.Array:
		return aggregate, []types.Type{t.Elem()}
	case *types.Struct:
		for f := range t.Fields() {
			parts = append(parts, f.Type())
		}
	case *types.Tuple:
		tuple(t)
	case *types.Signature:
		tuple(t.Params())
		tuple(t.Results())
		return function, parts
	}
	return aggregate, parts
}

// newShape returns a shape of t with nothing active. owns tells the packages
// whose unexported fields can be reached.
func newShape(t types.Type, owns func(path string) bool) *shape {
	type frame struct {
		t types.Type
		s *shape
	}
	var build func(t types.Type, stack []frame) *shape
	build = func(t types.Type, stack []frame) *shape {
		if isFloat(t) {
			return &shape{kind: leaf}
		}
		if s, ok := t.Underlying().(*types.Struct); ok {
			for f := range s.Fields() {
				if !f.Exported() && !owns(f.Pkg().Path()) {
					return nil
				}
			}
		}
		if i := slices.IndexFunc(stack, func(f frame) bool { return types.Identical(f.t, t) }); i >= 0 {
			return stack[i].s
		}
		kind, parts := partsOf(t)
		s := &shape{kind: kind}
		for _, part := range parts {
			s.parts = append(s.parts, build(part, append(stack, frame{t, s})))
		}
		if kind != function && !slices.ContainsFunc(s.parts, func(p *shape) bool { return p != nil }) {
			return nil
		}
		return s
	}
	return build(t, nil)
}

func wrap(kind shapeKind, parts ...*shape) *shape {
	if !slices.ContainsFunc(parts, func(p *shape) bool { return p != nil }) {
		return nil
	}
	return &shape{kind: kind, parts: parts}
}

func (s *shape) find() *shape {
	for s != nil && s.merged != nil {
		if s.merged.merged != nil {
			s.merged = s.merged.merged
		}
		s = s.merged
	}
	return s
}

func (s *shape) part(i int) *shape {
	if s = s.find(); s == nil || i >= len(s.parts) {
		return nil
	}
	return s.parts[i].find()
}

// flow notes that a value of the shape from is stored in one of the shape to.
func flow(from, to *shape, pos token.Pos) {
	from, to = from.find(), to.find()
	switch {
	case to == nil || from == to:
	case to.kind == leaf:
		if from != nil {
			from.feeds = append(from.feeds, to)
		}
	case to.kind == aggregate:
		for i := range to.parts {
			flow(from.part(i), to.part(i), pos)
		}
	case from == nil:
		l := &loan{to, pos}
		to.reaches(false, func(s *shape) bool {
			if s != to {
				s.borrowed = l
			}
			return false
		})
	default:
		merge(from, to)
	}
}

func merge(a, b *shape) {
	if a, b = a.find(), b.find(); a == nil || b == nil || a == b {
		return
	}
	b.merged = a
	a.feeds, a.captures, a.bodies = append(a.feeds, b.feeds...), append(a.captures, b.captures...), append(a.bodies, b.bodies...)
	if a.borrowed == nil {
		a.borrowed = b.borrowed
	}
	for i := range min(len(a.parts), len(b.parts)) {
		merge(a.parts[i], b.parts[i])
	}
}

// activate lights every leaf of s, and all that they feed.
func (s *shape) activate() {
	var queue []*shape
	s.reaches(false, func(s *shape) bool {
		queue = append(queue, s)
		return false
	})
	for len(queue) > 0 {
		next := queue[0].find()
		if queue = queue[1:]; next.kind == leaf && !next.lit {
			next.lit, queue = true, append(queue, next.feeds...)
		}
	}
}

// reaches reports whether test holds for s or anything in it.
func (s *shape) reaches(captures bool, test func(*shape) bool) bool {
	var seen []*shape
	var visit func(s *shape) bool
	visit = func(s *shape) bool {
		if s = s.find(); s == nil || slices.Contains(seen, s) {
			return false
		}
		seen = append(seen, s)
		return test(s) || slices.ContainsFunc(s.parts, visit) || captures && slices.ContainsFunc(s.captures, visit)
	}
	return visit(s)
}

// active reports whether the shape's type changes.
func (s *shape) active() bool { return s.reaches(false, func(s *shape) bool { return s.lit }) }

// exposed is active, but also true for a closure over something active.
func (s *shape) exposed() bool { return s.reaches(true, func(s *shape) bool { return s.lit }) }

// pattern is equal for two shapes of a type if they translate it alike.
func (s *shape) pattern(stack ...*shape) string {
	s = s.find()
	if i := slices.Index(stack, s); i >= 0 {
		return "^" + strconv.Itoa(len(stack)-i)
	}
	if !s.active() {
		return "-"
	}
	var parts []string
	for _, p := range s.parts {
		parts = append(parts, p.pattern(append(stack, s)...))
	}
	return "(" + strings.Join(parts, " ") + ")"
}
