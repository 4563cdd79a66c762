package merge

import (
	"bytes"
	"hash/maphash"

	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// member is a state, with the weight of the paths that lead to it.
type member[T num.Real[T]] struct {
	weight T
	way    Way
	cells  *layout[T]
	key    []byte
	// These are where its cells' contents start in the population's lists.
	plain, numbers, others int
}

// population holds states by value, one after another.
type population[T num.Real[T]] struct {
	members     []member[T]
	keys, plain []byte
	numbers     []T
	others      []any

	// slots is a hash table of members, counted from 1.
	slots []int32
	seed  maphash.Seed
}

func (p *population[T]) clear() {
	p.members, p.keys, p.plain, p.numbers, p.others = p.members[:0], p.keys[:0], p.plain[:0], p.numbers[:0], p.others[:0]
	clear(p.slots)
}

// save adds what the cells hold now.
func (p *population[T]) save(weight T, way Way, cells *layout[T], key []byte) {
	p.keys, p.members = append(p.keys, key...), append(p.members, member[T]{})
	m := &p.members[len(p.members)-1]
	m.weight, m.way, m.cells, m.key = weight, way, cells, p.keys[len(p.keys)-len(key):]
	m.plain, m.numbers, m.others = len(p.plain), len(p.numbers), len(p.others)
	for i := range cells.plain {
		p.plain = append(p.plain, cells.plain[i].memory...)
	}
	for i := range cells.numbers {
		p.numbers = append(p.numbers, *cells.numbers[i].at)
	}
	for _, c := range cells.others {
		p.others = append(p.others, c.save())
	}
}

// restore puts a member in cells, which are its own or those of the same place in another run.
func (p *population[T]) restore(m *member[T], cells *layout[T]) {
	plain := p.plain[m.plain:]
	for k := range cells.plain {
		plain = plain[copy(cells.plain[k].memory, plain):]
	}
	for k := range cells.numbers {
		*cells.numbers[k].at = p.numbers[m.numbers+k]
	}
	for k, c := range cells.others {
		c.restore(p.others[m.others+k])
	}
}

// slot returns where the member with the key is in the table, or would be.
func (p *population[T]) slot(key []byte) *int32 {
	for h := maphash.Bytes(p.seed, key); ; h++ {
		if slot := &p.slots[h&uint64(len(p.slots)-1)]; *slot == 0 || bytes.Equal(p.members[*slot-1].key, key) {
			return slot
		}
	}
}

// admit is save, unless a member has the key already. It reports whether one has, and so takes the weight.
func (p *population[T]) admit(weights elementary.Weights[T], weight T, way Way, cells *layout[T], key []byte) bool {
	if 2*len(p.members) >= len(p.slots) {
		p.slots, p.seed = make([]int32, max(2*len(p.slots), 8)), maphash.MakeSeed()
		for k := range p.members {
			*p.slot(p.members[k].key) = int32(k + 1)
		}
	}
	slot := p.slot(key)
	if *slot == 0 {
		p.save(weight, way, cells, key)
		*slot = int32(len(p.members))
		return false
	}
	m := &p.members[*slot-1]
	before := m.weight
	if m.weight = weights.Add(before, weight); cells.numbers != nil {
		m.average(weights, p.numbers[m.numbers:], before, weight, cells)
	}
	return true
}

// average leaves in own the means of those numbers and of the ones in the cells, given the weights of both.
// Each is a step from the heavier, so that a huge number on a light path costs no digits.
func (m *member[T]) average(weights elementary.Weights[T], own []T, before, weight T, cells *layout[T]) {
	var share T
	divided, outweighed := false, before.Float64() < weight.Float64()
	if outweighed {
		weight = before
	}
	for k := range cells.numbers {
		c := &cells.numbers[k]
		if !c.mean || !c.counts(m.way, -1) || bytes.Equal(bytesOf(&own[k]), bytesOf(c.at)) {
			continue
		}
		if !divided {
			share, divided = weights.Div(weight, m.weight), true
		}
		heavy, light := own[k], *c.at
		if outweighed {
			heavy, light = light, heavy
		}
		own[k] = weights.Add(heavy, weights.Mul(share, weights.Sub(light, heavy)))
	}
}
