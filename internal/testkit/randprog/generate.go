package randprog

import (
	"math"
	"math/rand/v2"
)

// budget bounds the comparisons on a path, and so the paths by 2^budget.
const budget = 9

type generator struct {
	*rand.Rand
	program *Program
	left    int  // comparisons that may still be spent
	repeats int  // how often the code being made runs
	inLoop  bool // of the function being made
	depth   int
}

// New returns the program with the given seed.
func New(seed uint64) *Program {
	g := &generator{Rand: rand.New(rand.NewPCG(seed, 0)), program: new(Program), left: budget, repeats: 1}
	for range Inputs {
		g.program.X = append(g.program.X, 3*g.Float64()-1.5)
	}
	if g.IntN(8) == 0 {
		g.program.X[1] = g.program.X[0] // ties
	}
	g.program.Sharpness = []float64{0.5, 2, 5, 20}[g.IntN(4)]
	g.function(3 + g.IntN(4))
	return g.program
}

func (g *generator) function(length int) int {
	n, inLoop := len(g.program.functions), g.inLoop
	g.program.functions, g.inLoop = append(g.program.functions, nil), false
	body := g.block(length)
	total := g.expr(1)
	for i := range variables {
		state := &expr{kind: difference, a: &expr{kind: variable, index: i}, b: &expr{kind: element, index: i}}
		total = &expr{kind: sum, a: &expr{kind: product, a: total, b: g.constant()}, b: state}
	}
	g.program.functions[n], g.inLoop = append(body, stmt{kind: result, value: total}), inLoop
	return n
}

// spend reports whether n more comparisons fit in the budget, and takes them.
func (g *generator) spend(n int) bool {
	if g.left < n*g.repeats {
		return false
	}
	g.left -= n * g.repeats
	return true
}

func (g *generator) block(length int) (block []stmt) {
	g.depth++
	for range length {
		block = append(block, g.stmt())
	}
	g.depth--
	return block
}

func (g *generator) stmt() stmt {
	s := stmt{target: &expr{kind: variable + exprKind(g.IntN(2)), index: g.IntN(variables)}}
	switch roll := g.IntN(12); {
	case g.depth > 3:
	case roll < 4:
		s.kind, s.test = branch+stmtKind(roll/3), g.cond(2)
		s.test.clause = g.IntN(3) == 0
		before := g.left
		s.body = g.side(1 + g.IntN(2))
		before, g.left = g.left, before // the sides exclude each other
		s.other = g.block(g.IntN(3))
		g.left = min(g.left, before)
		return s
	case roll < 6:
		s.kind, s.n = loop, 1+g.IntN(3)
		repeats, inLoop := g.repeats, g.inLoop
		g.repeats, g.inLoop = repeats*s.n, true
		s.body = g.block(1 + g.IntN(2))
		g.repeats, g.inLoop = repeats, inLoop
		return s
	case roll < 7:
		s.kind, s.value = call, g.expr(1)
		s.n = g.function(1 + g.IntN(2))
		return s
	}
	s.kind, s.value = assign+stmtKind(g.IntN(2)), g.expr(2)
	if g.repeats > 1 {
		s.value = &expr{kind: sine, a: s.value} // so that values stay moderate
	}
	return s
}

// side is a block that may end in a jump.
func (g *generator) side(length int) []stmt {
	block := g.block(length)
	switch roll := g.IntN(6); {
	case roll == 0:
		return append(block, stmt{kind: result, value: g.expr(1)})
	case roll < 3 && g.inLoop:
		return append(block, stmt{kind: leave + stmtKind(roll-1)})
	}
	return block
}

func (g *generator) cond(depth int) *cond {
	switch roll := g.IntN(10); {
	case depth > 0 && roll < 2:
		return &cond{kind: and + condKind(roll), left: g.cond(depth - 1), right: g.cond(depth - 1)}
	case depth > 0 && roll == 2:
		return &cond{kind: not, left: g.cond(depth - 1)}
	case roll == 3 || !g.spend(1):
		return &cond{kind: even}
	}
	kind := condKind(g.IntN(4))
	if g.IntN(8) == 0 {
		kind = equal + condKind(g.IntN(2))
	}
	return &cond{kind: kind, a: g.expr(1), b: g.expr(1)}
}

func (g *generator) constant() *expr {
	// Eighths are exact, so Go's folding of constants changes nothing.
	return &expr{kind: constant, value: math.Copysign(float64(1+g.IntN(12))/8, g.NormFloat64())}
}

func (g *generator) expr(depth int) *expr {
	if depth == 0 || g.IntN(4) == 0 {
		kind := []exprKind{constant, input, input, input, variable, variable, element, counter}[g.IntN(8)]
		if kind == constant {
			return g.constant()
		}
		return &expr{kind: kind, index: g.IntN(Inputs)}
	}
	kind := sum + exprKind(g.IntN(int(larger-sum)+1))
	if kind >= absolute && !g.spend(1) {
		kind = product
	}
	e := &expr{kind: kind, a: g.expr(depth - 1)}
	if kind <= quotient || kind >= smaller {
		e.b = g.expr(depth - 1)
	}
	return e
}
