package randgo

import "fmt"

const sortableSource = `type %[1]s %[2]v

func (s %[1]s) Len() int { return len(s) }

func (s %[1]s) Less(i, j int) bool { return s[i]%[3]s < s[j]%[3]s }

func (s %[1]s) Swap(i, j int) { s[i], s[j] = s[j], s[i] }`

const heapSource = `func (s *%[1]s) Push(e any) { *s = append(*s, e.(%[2]v)) }

func (s *%[1]s) Pop() any {
	last := (*s)[len(*s)-1]
	*s = (*s)[:len(*s)-1]
	return last
}`

// sorting has the standard library call back into the program. Sorting three
// elements takes at most three comparisons, as does a heap that gives the least.
func (g *generator) sorting() string {
	t := g.typeWhere(func(t *typ) bool {
		return t.is(slice) && !t.frozen && (t.elem == g.float || t.elem.is(record) && t.elem.construct == nil)
	})
	if t == nil || !g.spend(arrayLength) {
		return ""
	}
	var key string
	if t.elem.is(record) {
		key = "." + t.elem.fields[0].name
	}
	name, items := g.global("byKey"), g.local("items")
	if g.oneIn(4) {
		return fmt.Sprintf("%s := %s\nsort.Slice(%[1]s, func(i, j int) bool { return %[1]s[i]%[3]s < %[1]s[j]%[3]s })", items, g.value(t), key)
	}
	g.declare(sortableSource, name, t, key)
	if g.oneIn(2) {
		return fmt.Sprintf("sort.Sort(%s(%s))", name, g.value(t))
	}
	g.declare(heapSource, name, t.elem)
	text := fmt.Sprintf("%s := &%s{}\n", items, name)
	for range arrayLength {
		text += fmt.Sprintf("heap.Push(%s, %s)\n", items, g.value(t.elem))
	}
	least := g.local("v")
	g.bind(least, t.elem, writable)
	return text + fmt.Sprintf("%s := heap.Pop(%s).(%v)\n%s%s", least, items, t.elem, keep(least), g.involve(least, t.elem))
}
