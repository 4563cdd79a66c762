package randgo

import (
	"go/ast"
	"go/types"
	"iter"
)

// spelling is the plain Go form of a draft. It differs from the draft only in its
// names and in where its declarations stand, so it means the same.
type spelling struct {
	*draft
	names map[*ast.Ident]string // where they differ from the draft's
	moved map[ast.Decl]bool     // to the second package
}

func newSpelling(d *draft) *spelling {
	return &spelling{draft: d, names: map[*ast.Ident]string{}, moved: map[ast.Decl]bool{}}
}

func (s *spelling) name(id *ast.Ident) string {
	if name, ok := s.names[id]; ok {
		return name
	}
	return id.Name
}

func (s *spelling) isTopLevel(object types.Object) bool {
	return object != nil && object.Parent() == s.pkg.Scope()
}

func (s *spelling) files() (model, library file) {
	for i, decl := range s.declarations {
		f := &model
		if s.moved[decl] {
			f = &library
		}
		f.body += "\n"
		if i == len(s.declarations)-1 {
			f.body += "//smooth:model\n"
		}
		text := s.rewrite(decl, func(n ast.Node) string {
			id, ok := n.(*ast.Ident)
			if !ok {
				return ""
			}
			f.use(s.info.Uses[id])
			f.companion = f.companion || identifier.FindString(s.name(id)) != s.name(id)
			return s.name(id)
		})
		f.body += text + "\n"
	}
	return model, library
}

func identifiers(root ast.Node) iter.Seq[*ast.Ident] {
	return func(yield func(*ast.Ident) bool) {
		for n := range ast.Preorder(root) {
			if id, ok := n.(*ast.Ident); ok && !yield(id) {
				return
			}
		}
	}
}
