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
	// ends are those of its parts in the population's lists.
	ends offsets
}

type offsets struct{ key, plain, numbers, others int }

// population holds states by value, one after another.
type population[T num.Real[T]] struct {
	members     []member[T]
	keys, plain []byte
	numbers     []T
	others      []any

	// slots is a hash table of members, counted from 1.
	slots []int32
}

func (p *population[T]) clear() {
	p.members, p.keys, p.plain, p.numbers, p.others = p.members[:0], p.keys[:0], p.plain[:0], p.numbers[:0], p.others[:0]
	clear(p.slots)
}

func (p *population[T]) starts(i int) offsets {
	if i == 0 {
		return offsets{}
	}
	return p.members[i-1].ends
}

func (p *population[T]) key(i int) []byte { return p.keys[p.starts(i).key:p.members[i].ends.key] }

func (p *population[T]) close(weight T, way Way, cells *layout[T]) {
	p.members = append(p.members, member[T]{weight, way, cells, offsets{len(p.keys), len(p.plain), len(p.numbers), len(p.others)}})
}

// save adds what the cells hold now. Its key is what the caller has appended to keys.
func (p *population[T]) save(weight T, way Way, cells *layout[T]) {
	for i := range cells.plain {
		p.plain = append(p.plain, cells.plain[i].memory...)
	}
	for i := range cells.numbers {
		p.numbers = append(p.numbers, *cells.numbers[i].at)
	}
	for _, c := range cells.others {
		p.others = append(p.others, c.save())
	}
	p.close(weight, way, cells)
}

// restore puts a member in cells, which are its own or those of the same place in another run.
func (p *population[T]) restore(i int, cells *layout[T]) {
	at := p.starts(i)
	for k := range cells.plain {
		at.plain += copy(cells.plain[k].memory, p.plain[at.plain:])
	}
	for k := range cells.numbers {
		*cells.numbers[k].at = p.numbers[at.numbers+k]
	}
	for k, c := range cells.others {
		c.restore(p.others[at.others+k])
	}
}

// slot returns where the member with the key is in the table, or would be.
func (p *population[T]) slot(seed maphash.Seed, key []byte) *int32 {
	for h := maphash.Bytes(seed, key); ; h++ {
		if slot := &p.slots[h&uint64(len(p.slots)-1)]; *slot == 0 || bytes.Equal(p.key(int(*slot)-1), key) {
			return slot
		}
	}
}

// admit adds a member of another population, and reports whether that merged with one of its own.
func (p *population[T]) admit(seed maphash.Seed, weights elementary.Weights[T], from *population[T], i int) bool {
	if 2*len(p.members) >= len(p.slots) {
		p.slots = make([]int32, max(2*len(p.slots), 8))
		for k := range p.members {
			*p.slot(seed, p.key(k)) = int32(k + 1)
		}
	}
	m, start := &from.members[i], from.starts(i)
	slot, numbers := p.slot(seed, from.key(i)), from.numbers[start.numbers:m.ends.numbers]
	if *slot != 0 {
		k := int(*slot) - 1
		p.members[k].absorb(weights, p.numbers[p.starts(k).numbers:], m.weight, numbers)
		return true
	}
	p.keys, p.plain = append(p.keys, from.key(i)...), append(p.plain, from.plain[start.plain:m.ends.plain]...)
	p.numbers, p.others = append(p.numbers, numbers...), append(p.others, from.others[start.others:m.ends.others]...)
	p.close(m.weight, m.way, m.cells)
	*slot = int32(len(p.members))
	return false
}

// absorb adds a weight to m, and leaves in own the means given its state. Each is a step from the
// heavier side, so that a huge number on a light path costs no digits.
func (m *member[T]) absorb(weights elementary.Weights[T], own []T, weight T, numbers []T) {
	light, heavy, slight := weight, own, numbers
	if m.weight.Float64() < weight.Float64() {
		light, heavy, slight = m.weight, numbers, own
	}
	m.weight = weights.Add(m.weight, weight)
	divided := false
	for k := range numbers {
		if c := &m.cells.numbers[k]; !c.mean || !c.counts(m.way, -1) || bytes.Equal(bytesOf(&own[k]), bytesOf(&numbers[k])) {
			continue
		}
		if !divided {
			light, divided = weights.Div(light, m.weight), true
		}
		own[k] = weights.Add(heavy[k], weights.Mul(light, weights.Sub(slight[k], heavy[k])))
	}
}
