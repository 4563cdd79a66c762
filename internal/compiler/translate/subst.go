package translate

import (
	"go/types"
	"slices"
)

// bindings give a generic function's type parameters their arguments. Each use
// is translated by itself, since float64 and T may meet in one parameter.
type bindings map[*types.TypeParam]types.Type

func (b bindings) apply(t types.Type) types.Type {
	if len(b) == 0 {
		return t
	}
	switch t := types.Unalias(t).(type) {
	case *types.TypeParam:
		if arg, ok := b[t]; ok {
			return arg
		}
	case *types.Pointer:
		return types.NewPointer(b.apply(t.Elem()))
	case *types.Slice:
		return types.NewSlice(b.apply(t.Elem()))
	case *types.Array:
		return types.NewArray(b.apply(t.Elem()), t.Len())
	case *types.Map:
		return types.NewMap(b.apply(t.Key()), b.apply(t.Elem()))
	case *types.Chan:
		return types.NewChan(t.Dir(), b.apply(t.Elem()))
	case *types.Tuple:
		return b.tuple(t)
	case *types.Signature:
		return types.NewSignatureType(nil, nil, nil, b.tuple(t.Params()), b.tuple(t.Results()), t.Variadic())
	case *types.Struct:
		var fields []*types.Var
		var tags []string
		for i, f := range slices.Collect(t.Fields()) {
			fields, tags = append(fields, types.NewField(f.Pos(), f.Pkg(), f.Name(), b.apply(f.Type()), f.Embedded())), append(tags, t.Tag(i))
		}
		return types.NewStruct(fields, tags)
	case *types.Named:
		if args := b.list(t.TypeArgs()); len(args) > 0 {
			if instance, err := types.Instantiate(nil, t.Origin(), args, false); err == nil {
				return instance
			}
		}
	}
	return t
}

func (b bindings) list(list *types.TypeList) (args []types.Type) {
	for t := range list.Types() {
		args = append(args, b.apply(t))
	}
	return args
}

func (b bindings) tuple(t *types.Tuple) *types.Tuple {
	var vars []*types.Var
	for v := range t.Variables() {
		vars = append(vars, types.NewParam(v.Pos(), v.Pkg(), v.Name(), b.apply(v.Type())))
	}
	return types.NewTuple(vars...)
}

// bind pairs the type parameters of fn, or of its receiver, with args.
func bind(fn *types.Func, args []types.Type) bindings {
	sig, b := fn.Origin().Signature(), bindings{}
	for i, p := range slices.Concat(slices.Collect(sig.RecvTypeParams().TypeParams()), slices.Collect(sig.TypeParams().TypeParams())) {
		if i < len(args) {
			b[p] = args[i]
		}
	}
	return b
}

// flatten returns the signature of fn with its receiver as the first parameter.
func (b bindings) flatten(fn *types.Func) *types.Signature {
	sig := fn.Origin().Signature()
	return types.NewSignatureType(nil, nil, nil, b.tuple(types.NewTuple(parametersOf(fn)...)), b.tuple(sig.Results()), sig.Variadic())
}

// parametersOf returns the parameters of fn as declared, its receiver first.
func parametersOf(fn *types.Func) []*types.Var {
	sig := fn.Origin().Signature()
	if sig.Recv() == nil {
		return slices.Collect(sig.Params().Variables())
	}
	return slices.AppendSeq([]*types.Var{sig.Recv()}, sig.Params().Variables())
}
