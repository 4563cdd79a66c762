package boundary

// meter counts the steps of a run. They measure its cost without the clock, and end it if it is endless.
type meter struct {
	// left steps may pass before the next look. handed counts all that were ever left.
	left, handed, limit int
	// stack estimates the bytes that recursive calls hold.
	stack int
	// look is called now and then, and may panic.
	look func()
}

const lookEvery = 1 << 16

func (m *meter) start(limit int) { m.left, m.handed, m.limit, m.stack = lookEvery, lookEvery, limit, 0 }

// maxStack is far below Go's own limit, since a run cannot recover from reaching that.
const maxStack = 64 << 20

// Stack announces that a call takes about so many bytes, or with a negative number that it returns.
func (m *meter) Stack(bytes int) {
	if m.stack += bytes; bytes > 0 && m.stack > maxStack {
		panic(errTooDeep)
	}
}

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
