package spell

import (
	"go/ast"
	"go/types"
	"slices"
	"strconv"
	"unicode"
	"unicode/utf8"
)

// Names keeps the names that a package's generated files make up clear of the package's own,
// and of every local variable in the code that they copy.
type Names struct {
	// T is the type parameter, and Run the genrt.Run.
	T, Run string

	home    *types.Package
	taken   map[string]bool
	claimed []string       // in their order
	next    map[string]int // the last number tried for a hint
	renamed map[string]string
	linked  map[string]link // by symbol
}

// NewNames returns the Names of a package.
func NewNames(home *types.Package) *Names {
	n := &Names{home: home, taken: map[string]bool{}, next: map[string]int{}, renamed: map[string]string{}, linked: map[string]link{}}
	for _, name := range slices.Concat(home.Scope().Names(), types.Universe.Names()) {
		n.taken[name] = true
	}
	return n
}

// Reserve takes the names of the variables and constants that some code declares.
func (n *Names) Reserve(info *types.Info, code ast.Node) {
	for node := range ast.Preorder(code) {
		if id, ok := node.(*ast.Ident); ok {
			switch o := info.ObjectOf(id).(type) {
			case *types.Var:
				n.taken[id.Name] = n.taken[id.Name] || !o.IsField() && !IsGlobal(o)
			case *types.Const:
				n.taken[id.Name] = n.taken[id.Name] || !IsGlobal(o)
			}
		}
	}
}

// Unused returns hint, with a number added if it is taken or among the others.
func (n *Names) Unused(hint string, others ...string) string {
	name := hint
	for k := 2; n.taken[name] || slices.Contains(others, name); k++ {
		name = hint + strconv.Itoa(k)
	}
	return name
}

// Claim takes a package-level name.
func (n *Names) Claim(hint string) string {
	name := hint
	for n.taken[name] {
		n.next[hint]++
		name = hint + strconv.Itoa(n.next[hint]+1)
	}
	n.taken[name], n.claimed = true, append(n.claimed, name)
	return name
}

// Variable spells a local name. One that would hide a type or a built-in function is changed,
// since a translation spells those where the source did not.
func (n *Names) Variable(name string) string {
	if _, isType := n.home.Scope().Lookup(name).(*types.TypeName); !isType && types.Universe.Lookup(name) == nil {
		return name
	}
	if n.renamed[name] == "" {
		n.renamed[name] = n.Claim(name + "_")
	}
	return n.renamed[name]
}

// IsGlobal reports whether o is declared at the package level.
func IsGlobal(o types.Object) bool { return o.Pkg() != nil && o.Parent() == o.Pkg().Scope() }

func recased(name string, to func(rune) rune) string {
	first, size := utf8.DecodeRuneInString(name)
	if size == 0 {
		return name
	}
	return string(to(first)) + name[size:]
}

// Upper returns name with a capital.
func Upper(name string) string { return recased(name, unicode.ToUpper) }

// Lower returns name without a capital.
func Lower(name string) string { return recased(name, unicode.ToLower) }

// Word returns the name of t or of what it points to, to build other names from.
func Word(t types.Type) string {
	if p, ok := types.Unalias(t).(*types.Pointer); ok {
		t = p.Elem()
	}
	if named, ok := types.Unalias(t).(*types.Named); ok {
		return named.Obj().Name()
	}
	return ""
}
