package merge

import (
	"encoding/binary"
	"slices"
	"unsafe"

	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/num"
)

// Way says how a turn ends: Again, or with a greater number by one of the loop's exits.
type Way = int

// The ways that every loop has.
const (
	Again Way = iota
	Done
)

// role says when a cell counts: for the ways in a mask, as a part of a variable.
type role struct {
	ways     uint64
	variable int
}

func (r role) counts(way Way, variable int) bool {
	return r.ways>>way&1 != 0 && (variable < 0 || variable == r.variable)
}

type plainCell struct {
	role
	memory []byte
}

type numberCell[T any] struct {
	role
	at   *T
	mean bool
}

type otherCell struct {
	role
	other
}

// layout lists the cells of a state.
type layout[T num.Real[T]] struct {
	plain   []plainCell
	numbers []numberCell[T]
	others  []otherCell
	// links are the references that lead to cells which were there at the start.
	links []link
}

// link says that one of the others points to so many bytes after a numbered cell.
type link struct{ other, cell, offset int }

// State collects the cells that a loop may write. Those that exist when it starts are listed once. If it
// writes references, it may also make memory. That is listed at the end of each path, by following them.
type State[T num.Real[T]] struct {
	layout[T]
	role
	names []string
	// uses has, for some of those, a line that is not linear in them.
	uses map[int]string
	// means is unset if no mean may stand for its paths.
	means bool
	// trouble is the first variable whose state cannot be saved.
	trouble string

	// index numbers the cells by their addresses, and made is those that were not there at the start.
	index, made map[unsafe.Pointer]int
	// shape has the numbers of the cells that the references lead to. It is equal for two paths
	// only if they have made like memory, and share it alike.
	shape     []byte
	following bool
	// addresses are those of the cells at the start. met is one of these that the reference being followed points to, or -1.
	addresses []unsafe.Pointer
	met       int
}

// maxCells bounds a state, all of which is copied for each path of each turn.
const maxCells = 1 << 14

// Variable names what the next cells are reached from. They matter after the ways in the mask.
func (s *State[T]) Variable(name string, ways uint64) {
	s.ways = ways
	s.Field(name)
}

// Field gives another name to the next cells.
func (s *State[T]) Field(name string) {
	if s.variable = slices.Index(s.names, name); s.variable < 0 {
		s.variable, s.names = len(s.names), append(s.names, name)
	}
}

// Used says that a line uses the next cells other than linearly.
func (s *State[T]) Used(where string) {
	if s.uses == nil {
		s.uses = map[int]string{}
	}
	s.uses[s.variable] = where
}

// Beyond runs visit for cells that other code may reach too, and so always matter.
func (s *State[T]) Beyond(visit func()) {
	ways := s.ways
	s.ways = ^uint64(0)
	visit()
	s.ways = ways
}

// isNew notes a cell, and reports whether it is yet to be listed.
func (s *State[T]) isNew(at unsafe.Pointer) bool {
	i, known := s.index[at]
	if known {
		s.met = i
	} else if s.following {
		i, known = s.made[at]
	}
	if !known {
		if i = len(s.index) + len(s.made); i >= maxCells {
			s.refuse()
			return false
		} else if s.following {
			s.made[at] = i
		} else {
			s.index[at], s.addresses = i, append(s.addresses, at)
		}
	}
	s.shape = binary.AppendUvarint(s.shape, uint64(i))
	return !known
}

func (s *State[T]) refuse() {
	if s.trouble == "" {
		s.trouble = s.names[s.variable]
	}
}

// Plain lists memory that has no pointers in it.
func (s *State[T]) Plain(at unsafe.Pointer, size uintptr) {
	if s.isNew(at) {
		s.plain = append(s.plain, plainCell{s.role, unsafe.Slice((*byte)(at), size)})
	}
}

// Number lists a number. If mean is set, all that follows is linear in it, so paths may differ there and still merge.
func (s *State[T]) Number(at *T, mean bool) {
	if s.isNew(unsafe.Pointer(at)) {
		s.numbers = append(s.numbers, numberCell[T]{s.role, at, mean && s.means})
	}
}

// bytesOf returns the memory of a value.
func bytesOf[E any](at *E) []byte {
	return unsafe.Slice((*byte)(unsafe.Pointer(at)), unsafe.Sizeof(*at))
}

// current returns the layout after a turn that ended in the given way.
func (s *State[T]) current(start *layout[T], way Way) *layout[T] {
	s.layout = layout[T]{slices.Clip(start.plain), slices.Clip(start.numbers), slices.Clip(start.others), nil}
	s.shape, s.following = s.shape[:0], true
	clear(s.made)
	for k, c := range start.others {
		if c.counts(way, -1) {
			s.role = c.role
			s.follow(k)
		}
	}
	if len(s.made) == 0 && (way == Again || s.links == nil) {
		return start
	}
	return new(s.layout)
}

// follow lists what one of the others leads to.
func (s *State[T]) follow(k int) {
	met, c := s.met, s.others[k]
	s.met = -1
	if s.Beyond(c.follow); s.following && s.met >= 0 && c.target() != nil {
		s.links = append(s.links, link{k, s.met, int(uintptr(*c.target()) - uintptr(s.addresses[s.met]))})
	}
	s.met = met
}

// adopt returns the start of this run, with the memory that was made in an earlier one.
func (l *layout[T]) adopt(old *layout[T]) *layout[T] {
	return &layout[T]{
		slices.Concat(l.plain, old.plain[len(l.plain):]), slices.Concat(l.numbers, old.numbers[len(l.numbers):]),
		slices.Concat(l.others, old.others[len(l.others):]), old.links,
	}
}

// relink has the references of a layout point to this run's cells.
func (s *State[T]) relink(l *layout[T]) {
	for _, k := range l.links {
		*l.others[k.other].target() = unsafe.Add(s.addresses[k.cell], k.offset)
	}
}

// appendKey appends what tells states apart, by one variable or with -1 by all.
func (l *layout[T]) appendKey(key []byte, way Way, variable int) []byte {
	for i := range l.plain {
		if c := &l.plain[i]; c.counts(way, variable) {
			key = append(key, c.memory...)
		}
	}
	for i := range l.numbers {
		if c := &l.numbers[i]; !c.mean && c.counts(way, variable) {
			key = hook.AppendKey(key, c.at)
		}
	}
	for _, c := range l.others {
		if c.counts(way, variable) {
			key = c.appendKey(key)
		}
	}
	return key
}
