package randgo

import (
	"fmt"
	"slices"
	"strings"
)

// effect writes a simple statement that changes memory.
func (g *generator) effect() string {
	return g.choose(
		option{8, g.update},
		option{when(g.bodies < 3, 5), g.assignment},
		option{8, g.action},
		option{1, g.swap},
		option{2, g.bulk},
		option{4, g.tally},
		option{6, g.unpacking},
		option{when(g.has(sideEffects) && g.bodies < 2, 4), g.race},
	)
}

func (g *generator) update() string {
	r, ok := g.route(func(r route) bool {
		return r.typ != nil && (r.typ.is(float, integer) || r.typ.numeric) && r.access >= assignable
	})
	switch {
	case !ok:
		return ""
	case r.typ == g.integer && g.oneIn(2):
		return r.spell() + "++"
	case r.typ != g.float:
		return r.spell() + " += " + g.value(r.typ)
	case g.oneIn(6):
		return r.spell() + " *= " + g.eighths()
	case g.repeats > arrayLength || g.repeats > 1 && g.bodies > 0: // It may run often enough to grow large.
		return r.spell() + pick(g.Rand, " += ", " = ") + g.bounded()
	}
	return r.spell() + pick(g.Rand, " += ", " += ", " -= ", " = ") + g.sum()
}

// race writes a statement that reads a variable beside a call which changes it.
// The language leaves the order open, and gc makes the call first.
func (g *generator) race() string {
	r, ok := g.route(func(r route) bool { return r.typ == g.float && r.access == writable && !r.calls })
	if !ok {
		return ""
	}
	place, name := r.spell(), g.local("bump")
	bump := fmt.Sprintf("%s := func() float64 {\n%s += %s\nreturn %s\n}", name, place, g.eighths(), g.factor())
	operands := []string{place, name + "()", pick(g.Rand, g.eighths()+"*"+place, "math.Sin("+place+")")}
	g.Shuffle(len(operands), func(i, j int) { operands[i], operands[j] = operands[j], operands[i] })
	target, _ := g.route(func(r route) bool { return r.typ == g.float && r.access >= assignable })
	return bump + "\n" + target.spell() + pick(g.Rand, " = ", " += ") + strings.Join(operands, " - ")
}

// isPlace reports whether r can be given a new value as a whole.
func (r route) isPlace() bool {
	return r.typ != nil && r.access >= assignable && r.typ.name != inputsName
}

// assignment copies a struct or an array, or points a reference elsewhere.
func (g *generator) assignment() string {
	r, ok := g.route(func(r route) bool { return r.isPlace() && !r.typ.is(float, integer) })
	if !ok {
		return ""
	}
	place := r.spell()
	value := g.value(r.typ)
	if value == place {
		value = g.literal(r.typ)
	}
	return place + " = " + value
}

// action writes a call for its effect alone.
func (g *generator) action() string {
	if r, ok := g.route(func(r route) bool { return r.call != nil && len(r.call.results) == 0 }); ok {
		return r.spell()
	}
	return ""
}

// unpacking assigns the two results of a call.
func (g *generator) unpacking() string {
	r, ok := g.route(func(r route) bool { return r.call != nil && len(r.call.results) == 2 })
	if !ok {
		return ""
	}
	return join(r.call.results, ", ", func(t *typ) string {
		if place, ok := g.route(func(r route) bool { return r.typ == t && r.isPlace() }); ok {
			return place.spell()
		}
		return "_"
	}) + " = " + r.spell()
}

func (g *generator) swap() string {
	a, ok := g.route(func(r route) bool { return r.isPlace() && !r.calls })
	if !ok {
		return ""
	}
	b, _ := g.route(func(r route) bool { return r.isPlace() && !r.calls && r.typ == a.typ })
	first, second := a.spell(), b.spell()
	if first == second {
		return ""
	}
	return fmt.Sprintf("%s, %s = %[2]s, %[1]s", first, second)
}

// bulk writes a call of copy, clear or delete.
func (g *generator) bulk() string {
	r, ok := g.route(func(r route) bool {
		return r.typ.is(slice, mapping) && !r.typ.frozen && (r.typ.is(slice) || !r.typ.boolKeys && r.typ.elem.hasZero())
	})
	switch {
	case !ok:
		return ""
	case r.typ.is(mapping):
		return fmt.Sprintf("delete(%s, %s)", r.spell(), g.index(2))
	case r.typ.elem.hasZero() && g.oneIn(5):
		return "clear(" + r.spell() + ")"
	}
	sources := []*typ{r.typ}
	if frozen := r.typ.elem.derive(slice, true); r.typ.elem == g.float || slices.Contains(g.types, frozen) {
		sources = append(sources, frozen)
	}
	return fmt.Sprintf("copy(%s%s, %s)", r.operand(), pick(g.Rand, "", "[1:]"), g.value(pick(g.Rand, sources...)))
}

// tally adds to the entry of a map that a comparison selects.
func (g *generator) tally() string {
	if !g.affords(1) {
		return ""
	}
	r, ok := g.route(func(r route) bool { return r.typ.is(mapping) && r.typ.boolKeys && !r.calls })
	if !ok {
		return ""
	}
	return g.scoped(func() string {
		// The oracle spells a comparison as a call, which gc would order among other calls.
		g.depth = maxDepth + 1
		return fmt.Sprintf("%s[%s] += %s", r.operand(), g.comparison(g.varying), g.value(r.typ.elem))
	})
}
