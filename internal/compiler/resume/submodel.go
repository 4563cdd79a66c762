package resume

import (
	"golang.org/x/tools/go/ssa"
)

// scope is the model, or a sub-model that is smoothed by itself. Its paths all
// come to its last block, which backs up to its sites.
type scope struct {
	first, last *block
	result      *variable
	outer       *scope
	linear      string // the argument of Machine.Enter
	id          int
}

// separate inlines a call of genrt.Separate.
func (f *frame) separate(n *ssa.Call, args []value) value {
	if c, ok := n.Call.Args[1].(*ssa.Const); !ok || !c.IsNil() {
		giveUp("a part that is smoothed by itself draws random numbers between its comparisons")
	}
	f.scopes++
	s := &scope{first: new(block), last: new(block), result: f.newVariable(n.Type()), outer: f.scope, linear: args[2].text, id: f.scopes}
	f.at.enters = s
	f.emit(nil, "") // so that no jump skips this block
	f.jump(s.first)
	f.scope = s
	f.start(s.first)
	f.emit(nil, "")
	f.inline(args[3].fn, nil, args[3].bindings, func(g *frame, results []value) {
		g.copyTo([]*variable{s.result}, results)
		g.jump(s.last)
	})
	f.start(s.last)
	f.emit([]*variable{s.result}, "§", s.result.value()).text = ""
	f.scope = s.outer
	f.jump(new(block))
	f.start(f.at.next[0])
	return s.result.value()
}
