package randgo

import (
	"go/ast"
	"go/types"
	"math/rand/v2"
	"strings"
)

// libraryName is that of the second package.
const libraryName = "lib"

// split moves some declarations, with all that they need, to a second package.
// That exports only the names which the first package uses.
func (s *spelling) split(random *rand.Rand, model string) {
	moved := map[string]bool{}
	var move func(name string)
	move = func(name string) {
		if moved[name] {
			return
		}
		moved[name] = true
		for _, decl := range s.declarations {
			if s.owner(decl) != name {
				continue
			}
			s.moved[decl] = true
			for id := range identifiers(decl) {
				if s.isTopLevel(s.info.Uses[id]) {
					move(id.Name)
				}
			}
		}
	}
	for _, decl := range s.declarations {
		if name := s.owner(decl); name != model && random.IntN(2) == 0 {
			move(name)
		}
	}

	offered, wanted := map[string]bool{}, map[string]bool{}
	for _, decl := range s.declarations {
		for id := range identifiers(decl) {
			v, _ := s.info.Defs[id].(*types.Var)
			if !s.moved[decl] {
				wanted[id.Name] = true
			} else if moved[id.Name] || v != nil && v.IsField() {
				offered[id.Name] = true
			}
		}
	}
	for _, decl := range s.declarations {
		for id := range identifiers(decl) {
			if offered[id.Name] && wanted[id.Name] {
				s.names[id] = strings.ToUpper(id.Name[:1]) + id.Name[1:]
				if !s.moved[decl] && s.isTopLevel(s.info.Uses[id]) {
					s.names[id] = libraryName + "." + s.names[id]
				}
			}
		}
	}
}

// owner returns the name that a declaration declares. A method goes with its type.
func (s *spelling) owner(decl ast.Decl) string {
	for id := range identifiers(decl) {
		if s.isTopLevel(s.info.ObjectOf(id)) {
			return id.Name
		}
	}
	return ""
}
