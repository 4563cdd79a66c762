package randgo

import (
	"go/ast"
	"go/types"
	"math/rand/v2"
	"slices"
)

// tempting are names that generated code is likely to want for itself.
var tempting = []string{"T", "F", "num", "run", "t1", "t2", "x", "genrt", "smooth", "math", "rand", libraryName, "float64", "int", "len", "new"}

// shadow gives local variables and types the names of other things: of their own
// types, of packages, of other locals, or of what generated code may use.
func (s *spelling) shadow(random *rand.Rand) {
	var taken []string
	for _, decl := range s.declarations {
		ids := slices.Collect(identifiers(decl))
		for _, id := range ids {
			object := s.info.Defs[id]
			if !s.isRenamable(object) {
				continue
			}
			candidates := []string{pick(random, tempting...), pick(random, tempting...), pick(random, s.pkg.Scope().Names()...), pick(random, ids...).Name}
			if named, ok := object.Type().(*types.Named); ok {
				candidates = append(candidates, named.Obj().Name(), named.Obj().Name())
			}
			if len(taken) > 0 {
				candidates = append(candidates, pick(random, taken...))
			}
			name := pick(random, candidates...)
			if name == "_" || slices.ContainsFunc(ids, func(other *ast.Ident) bool { return s.clashes(object, name, other) }) {
				continue
			}
			taken = append(taken, name)
			for _, use := range ids {
				if s.info.ObjectOf(use) == object {
					s.names[use] = name
				}
			}
		}
	}
}

func (s *spelling) isRenamable(object types.Object) bool {
	if object == nil || object.Parent() == nil || s.isTopLevel(object) {
		return false
	}
	switch object.(type) {
	case *types.Var:
		return true
	case *types.TypeName:
		_, isParameter := object.Type().(*types.TypeParam)
		return !isParameter
	}
	return false
}

// clashes reports whether giving object the name would change what id means.
func (s *spelling) clashes(object types.Object, name string, id *ast.Ident) bool {
	if identifier.FindString(s.name(id)) != name {
		return false
	}
	scope := object.Parent()
	if other := s.info.Defs[id]; other != nil && other.Parent() == scope {
		return true
	}
	_, visible := scope.LookupParent(object.Name(), id.Pos())
	return scope.Contains(id.Pos()) && visible == object
}
