package resume

import (
	"fmt"
	"go/types"
	"slices"
)

// Many flips change nothing, as when a search finds something better later on. Suppose that a path leaves the
// loop in which it resumed by the same way as the scout, and that the loop writes and allocates no memory that is
// live there. Then that memory is the same for both, and so are the variables that the loop does not set. If the
// other live ones are equal too, and the generators, and no tie is still to come, then the path is the
// unflipped run from there on, whatever follows. So it ends at once, with the outcome that is on the tape.

// way is a way out of a loop, in the scout, and the variables that must be equal there.
type way struct {
	*block
	step  int
	state []*variable
}

func (p *plainForm) planRejoins() {
	p.heads(func(l *loop, _ *block, _ int) {
		if w := p.watchOf(l); w != nil {
			w.rejoin(w.ways())
		}
	})
}

// departure returns the step at which a block leaves the loop, or -1. first is set if nothing is done before
// that, so that it is known what is live there.
func (w *watch) departure(b *block) (i int, first bool) {
	i = slices.IndexFunc(b.steps, func(s step) bool { return s.mark == departure{w.loop} })
	return i, i >= 0 && !slices.ContainsFunc(b.steps[:i], func(s step) bool { _, departs := s.mark.(departure); return !departs })
}

// ways returns those by which a path may rejoin.
func (w *watch) ways() (ways []way) {
	for _, b := range w.form.scouts {
		i, first := w.departure(b)
		twin := w.form.twin[b]
		if !first || twin == nil || slices.ContainsFunc(w.form.roots(twin), w.changes) {
			continue
		}
		state := slices.DeleteFunc(slices.Clone(w.form.variables), func(v *variable) bool { return !w.set[v] || !twin.live[v.id] })
		if !slices.ContainsFunc(state, func(v *variable) bool { return !equatable(v.Type) }) {
			ways = append(ways, way{b, i, state})
		}
	}
	return ways
}

// changes reports whether the loop may write or allocate what a root leads to.
func (w *watch) changes(root value) bool {
	beyond := root.Beyond()
	return beyond.Overlaps(w.allocated) || slices.ContainsFunc(w.writes, func(s *step) bool { return beyond.Overlaps(s.written) })
}

// equatable reports whether values that pass the test of same cannot be told apart.
func equatable(t types.Type) bool {
	switch t := t.Underlying().(type) {
	case *types.Basic:
		return t.Info()&types.IsComplex == 0
	case *types.Pointer:
		return true
	}
	return false
}

// rejoin has the scout keep its state once in each run of the loop. Paths look only if it left by one of the ways.
func (w *watch) rejoin(ways []way) {
	if ways == nil {
		return
	}
	p := w.form
	which, all := p.Local("way"), []*variable(nil)
	for _, v := range p.variables {
		if slices.ContainsFunc(ways, func(out way) bool { return slices.Contains(out.state, v) }) {
			all = append(all, v)
		}
	}
	w.install(append(fieldsOf(all), field{name: which, typ: "int"}))
	for k, out := range ways {
		out.steps[out.step].text = fmt.Sprintf("if %s > 0 {\n%s\n}", w.wait, w.record(append(fieldsOf(out.state), field{name: which, get: itoa(k)})))
		p.twin[out.block].steps[out.step].text = fmt.Sprintf("if %s > 0 {\nif %s := %s.Only(); %[2]s != nil && %[2]s.%[4]s == %d%s {\n%s.Rejoin()\nreturn\n}\n}",
			w.wait, p.Local("then"), w.turns, which, k, w.same(out.state), p.Local("m"))
	}
	w.putOffSnapshots()
}
