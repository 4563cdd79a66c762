package submodel

import "slices"

// Log is where code says what it is about to store into, for the innermost call of Means.
type Log[T any] struct{ open *cells[T] }

// Note returns at, which the caller may then overwrite.
func (l *Log[T]) Note(at *T) *T {
	if l.open != nil {
		l.open.note(at)
	}
	return at
}

// cells are those that the paths so far have stored into.
type cells[T any] struct {
	list []cell[T]
	// known holds the addresses, once they are too many to search.
	known map[*T]bool
}

// cell is an address with what it held before any path.
type cell[T any] struct {
	at  *T
	old T
}

func (c *cells[T]) note(at *T) {
	few := c.list[:min(len(c.list), FewCells)]
	if slices.ContainsFunc(few, func(c cell[T]) bool { return c.at == at }) || c.known[at] {
		return
	}
	if c.list = append(c.list, cell[T]{at, *at}); len(c.list) > FewCells {
		if c.known == nil {
			c.known = map[*T]bool{}
		}
		c.known[at] = true
	}
}

func (c *cells[T]) restore() {
	for _, c := range c.list {
		*c.at = c.old
	}
}
