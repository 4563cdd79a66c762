package translate

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// intrinsic is how a function of the standard library is translated.
type intrinsic int

const (
	elementary intrinsic = iota // package num has it
	kinked                      // it compares, so it has a crisp form too
	jump                        // it is taken of the bare value, with a note
	query                       // it is taken of the bare value
	sawtooth                    // it jumps, and has a slope in between
	sorting
	cloning
	permuting // it moves the elements of a slice passed as any
)

var intrinsics = func() map[string]intrinsic {
	all := map[string]intrinsic{}
	for kind, names := range map[intrinsic]string{
		elementary: "Exp Expm1 Exp2 Log Log2 Log10 Log1p Sqrt Cbrt Sin Cos Tan Sinh Cosh Tanh Asin Acos Atan Asinh Acosh Atanh Erf Erfc Pow Hypot Atan2 FMA Sincos Ldexp",
		kinked:     "Abs Min Max Dim Copysign slices.Min slices.Max cmp.Less cmp.Compare",
		jump:       "Floor Ceil Round RoundToEven Trunc Signbit Ilogb Logb",
		query:      "IsNaN IsInf",
		sawtooth:   "Mod Remainder Modf",
		sorting:    "slices.Sort sort.Float64s",
		cloning:    "slices.Clone slices.Concat slices.Repeat",
		permuting:  "sort.Slice sort.SliceStable sort.Search (*math/rand/v2.Rand).Shuffle",
	} {
		for name := range strings.FieldsSeq(names) {
			if !strings.Contains(name, ".") {
				name = "math." + name
			}
			all[name] = kind
		}
	}
	return all
}()

func intrinsicOf(c callee) (intrinsic, bool) {
	kind, ok := intrinsics[c.fn.FullName()]
	return kind, ok
}

// intrinsic translates a call at n that has the result type t.
func (w *writer) intrinsic(n ast.Node, c callee, kind intrinsic, args []operand, t types.Type) (string, *shape) {
	var s *shape
	texts, active := make([]string, len(args)), false
	for i, o := range args {
		texts[i], active = o.text, active || o.active()
	}
	if kind == kinked || kind == sorting {
		w.tested(n.Pos(), args...)
	}
	switch kind {
	case jump, query:
	case cloning:
		s = w.fresh(n, t)
		copied := slices.Clone(texts)
		for i, o := range args {
			if _, isSlice := o.typ.Underlying().(*types.Slice); isSlice {
				copied[i] = w.elements(o, target{t, s, inGlobal})
			}
		}
		if s.active() {
			return w.out.lazily(c.fn) + "(" + strings.Join(copied, ", ") + ")", s
		}
	case sorting, permuting:
		w.stored(args[0].shape.part(0), n.Pos())
	default:
		s = w.fresh(n, t)
		for _, o := range args {
			from := o.shape
			if !isFloat(o.typ) {
				from = from.part(0)
			}
			s.reaches(false, func(to *shape) bool {
				if to.kind == leaf {
					w.flow(from, to, o.pos)
				}
				return false
			})
		}
	}
	call := func(name string) string { return name + "(" + strings.Join(texts, ", ") + ")" }
	if !active || kind == permuting {
		return call(c.original), s
	}

	if kind == jump || kind == sawtooth {
		w.noteJump(n.Pos(), c.fn.FullName())
	}
	for i, o := range args {
		if kind == jump || kind == query {
			texts[i] = o.float()
		} else if isFloat(o.typ) {
			texts[i] = w.out.lifted(o)
		}
	}
	switch name := c.fn.Name(); {
	case kind == jump || kind == query:
		return call(c.original), nil
	case kind == sorting:
		return call(w.helper("Sort")), nil
	case c.fn.Pkg().Path() == "slices":
		return call(w.helper("Slice" + name)), s
	default:
		return call(w.pinned(w.piecewise(name), n.Pos())), s
	}
}

func (w *writer) noteJump(pos token.Pos, what string) {
	if !w.crisp {
		w.note(pos, "%s is a jump but not a comparison, so it stays crisp and the gradient does not see it", what)
	}
}

// piecewise returns the function of package num, unless a helper must stand in.
func (w *writer) piecewise(name string) string {
	if _, written := helpers[name]; written && (w.crisp || !strings.Contains(" Abs Min Max ", " "+name+" ")) {
		return w.helper(name)
	}
	return w.out.num(name)
}

// parametric returns the shape of a call to a function of package slices
// that only moves its elements about, and so works on a T as it is.
func (w *writer) parametric(e *ast.CallExpr, c callee, sig *types.Signature) *shape {
	name := c.fn.FullName()
	moves := strings.Contains(" Reverse Insert Delete DeleteFunc Replace SortFunc SortStableFunc CompactFunc ", " "+c.fn.Name()+" ")
	reads := strings.Contains(" Concat Grow Clip All Values Backward Chunk Collect IndexFunc ContainsFunc MinFunc MaxFunc BinarySearchFunc SortedFunc ", " "+c.fn.Name()+" ")
	if name != "slices."+c.fn.Name() || !moves && !reads {
		return nil
	}
	s, params := w.fresh(e, sig), map[*types.TypeParam]*shape{}
	var link func(generic types.Type, s *shape)
	link = func(generic types.Type, s *shape) {
		p, isParam := generic.(*types.TypeParam)
		switch {
		case s == nil:
		case isParam && p.Obj().Name()[0] == 'S': // S ~[]E
			link(c.fn.Signature().TypeParams().At(1), s.part(0))
		case isParam && params[p] == nil:
			params[p] = s
		case isParam:
			merge(params[p], s)
		default:
			_, parts := partsOf(generic)
			for i, part := range parts {
				link(part, s.part(i))
			}
		}
	}
	if !w.solved {
		link(c.fn.Signature(), s)
		if moves {
			w.stored(s.part(0).part(0), e.Pos())
		}
	}
	return s
}
