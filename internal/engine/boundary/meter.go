package boundary

import "errors"

// meter counts the steps of a run. They measure its cost without the clock, and end it if it is endless.
type meter struct {
	// left steps may pass before the next look. handed counts all that were ever left.
	left, handed, limit int
	// look is called now and then, and may panic.
	look func()
}

const lookEvery = 1 << 16

var errEndless = errors.New("a run does not end")

func (m *meter) start(limit int) { m.left, m.handed, m.limit = lookEvery, lookEvery, limit }

func (m *meter) steps() int { return m.handed - m.left }

func (m *meter) refill() {
	if m.steps() > m.limit {
		panic(errEndless)
	}
	if m.look != nil {
		m.look()
	}
	m.handed, m.left = m.steps()+lookEvery, lookEvery
}
