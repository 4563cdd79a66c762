package resume

import (
	"slices"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// variable is declared once, at the top of the generated function.
type variable struct {
	name, typ string
	place
	id   int
	read bool
	// constant is its one value, if that is the same throughout a call.
	constant string
}

// step is one statement.
type step struct {
	text       string
	uses, defs []*variable
	// What only matters once a split has been made: the code that saves what the
	// step overwrites, or else why that cannot be done.
	undo   func() string
	unsafe string
	// written is the memory that it may change. draws is set if it may draw from a generator,
	// and hidden if what it changes has no name.
	written       analysis.Memory
	draws, hidden bool
	// loop is the innermost around it, and mark says what it stands for. Both are for boundaries.
	loop *loop
	mark any
	// put is set, for boundaries, if all that it does to memory is to put one value there.
	put *put
}

// block is straight code. It ends with a branch on test, a jump, a split that
// falls into the next block, or the end of a path.
type block struct {
	id            int
	steps         []step
	spent         int // operations, as the generic model counts them
	test          string
	next          []*block
	split         *site
	scope, enters *scope

	afterSplit bool
	live       []bool // on entry, by variable
}

// site is a comparison at which the code may save its state.
type site struct {
	id     int
	call   string // of the Machine
	answer *variable
	where  string
	saved  []*variable
}

// pool is a genrt.Trail or genrt.Arena of some type.
type pool struct {
	name, typ string
}

// program is a model, flattened.
type program struct {
	*spell.Speller
	dialect        dialect
	slots          []value
	blocks         []*block
	variables      []*variable
	sites          []*block
	trails, arenas []*pool
	state          []string         // other declarations that outlast a call
	generators     map[string]value // what stands for the global ones, by their package
	steps          int
	scope          *scope // being written
	scopes         int
}

func (p *program) numbered(prefix string, n int) string { return p.Local(prefix + itoa(n)) }

func (p *program) newVariable(at place) *variable {
	v := &variable{name: p.numbered("v", len(p.variables)), typ: p.Type(at), place: at, id: len(p.variables)}
	p.variables = append(p.variables, v)
	return v
}

func (p *program) pool(list *[]*pool, prefix string, content place) *pool {
	text := p.Type(content)
	if i := slices.IndexFunc(*list, func(p *pool) bool { return p.typ == text }); i >= 0 {
		return (*list)[i]
	}
	*list = append(*list, &pool{name: p.numbered(prefix, len(*list)), typ: text})
	return (*list)[len(*list)-1]
}

// reachable calls visit once for each block that can run after from, up to the
// end of its scope.
func (p *program) reachable(from *block, visit func(*block)) {
	seen := make([]bool, len(p.blocks))
	for queue := slices.Clone(from.next); len(queue) > 0; queue = queue[1:] {
		if b := queue[0]; !seen[b.id] {
			if seen[b.id] = true; b != from.scope.last {
				queue = append(queue, b.next...)
			}
			visit(b)
		}
	}
}

// findLive numbers the blocks, and finds the variables that may be read after the start of each.
func (p *program) findLive() {
	for i, b := range p.blocks {
		b.id, b.live = i, make([]bool, len(p.variables))
	}
	live := make([]bool, len(p.variables))
	for changed := true; changed; {
		changed = false
		for _, b := range slices.Backward(p.blocks) {
			clear(live)
			for _, next := range b.next {
				for id, isLive := range next.live {
					live[id] = live[id] || isLive
				}
			}
			for _, s := range slices.Backward(b.steps) {
				for _, v := range s.defs {
					live[v.id] = false
				}
				for _, v := range s.uses {
					live[v.id], v.read = true, true
				}
			}
			changed = changed || !slices.Equal(live, b.live)
			copy(b.live, live)
		}
	}
}

// analyse finds what each site must save: the variables that are read after it
// and that the walk of its first side may have set again.
func (p *program) analyse() {
	p.findLive()
	for _, at := range p.sites {
		set := make([]bool, len(p.variables))
		p.reachable(at, func(b *block) {
			b.afterSplit = true
			for _, s := range b.steps {
				for _, v := range s.defs {
					set[v.id] = true
				}
			}
		})
		for _, v := range p.variables {
			if set[v.id] && at.next[0].live[v.id] && v != at.split.answer {
				at.split.saved = append(at.split.saved, v)
			}
		}
	}
}
