package corpus

// These named types refer to themselves by a function, a slice, a map, a pointer or a channel.

type (
	phase   func(*trader) phase
	trader  struct{ cash, limit float64 }
	drip    func() (float64, drip)
	thicket []struct {
		height float64
		shoots thicket
	}
	index map[int]struct {
		level float64
		below index
	}
	tether *knot
	knot   struct {
		load float64
		next tether
	}
	mailbox chan letter
	letter  struct {
		sum   float64
		reply mailbox
	}
)

func looking(t *trader) phase {
	if t.cash > t.limit {
		return (*trader).spending
	}
	return nil
}

func (t *trader) spending() phase {
	t.cash *= t.limit
	return nil
}

func dripping(x []float64) drip {
	return func() (float64, drip) { return x[0], dripping(x[1:]) }
}

//smooth:model
func SlowPhases(x []float64) float64 {
	cash, rest := dripping(x)()
	limit, _ := rest()
	t := trader{cash, limit}
	for p := phase(looking); p != nil; {
		p = p(&t)
	}
	return t.cash
}

//smooth:model
func SlowSelfReference(x []float64) (sum float64) {
	var (
		t thicket
		i index
		k tether
	)
	box := make(mailbox, len(x))
	for _, v := range x {
		t, i, k = thicket{{v, t}}, index{0: {v * v, i}}, &knot{2 * v, k}
		box <- letter{v, box}
	}
	for ; t != nil; t, i, k = t[0].shoots, i[0].below, k.next {
		l := <-box
		sum, box = sum+max(t[0].height, i[0].level)*k.load+l.sum, l.reply
	}
	return sum
}
