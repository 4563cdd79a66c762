package randgo

import (
	"fmt"
	"math/rand/v2"
	"slices"
)

// budget bounds the comparisons on a path, and statefulBudget does if the program has loops with state.
const budget, statefulBudget = 8, 9

// generator writes the draft of one program. Its methods return Go source.
type generator struct {
	*rand.Rand
	seed      uint64
	point     []float64 // at which the program is tried
	names     int       // handed out so far
	ranks     int       // handed out so far
	written   int       // statements so far
	features  []feature
	travelled map[string]bool // the roots of the routes so far

	float, integer *typ
	types          []*typ // those that top-level declarations may use, oldest first
	functions      []*function
	globals        []*variable
	declarations   []string
	resets         []string // statements that set the scratch globals

	frame
}

// frame describes the place in the program that is being written.
type frame struct {
	variables []*variable
	results   []*typ
	loops     []*loop
	within    *typ // the opaque type whose fields may be named here

	rank    int // calls go to lower ranks only
	left    int // comparisons that may still be spent
	repeats int // how often this code runs in one call of its function

	bodies, blocks, depth int // the nesting of functions, statements and expressions

	constant bool // floats are made of constants alone
	sealed   bool // no variable or function is in reach, as in a global's initial value
}

type variable struct {
	name   string
	typ    *typ
	access access
}

func newGenerator(random *rand.Rand, seed uint64, point []float64) *generator {
	g := &generator{Rand: random, seed: seed, point: point, float: &typ{kind: float, name: "float64"}, integer: &typ{kind: integer, name: "int"}}
	g.types, g.travelled, g.repeats = []*typ{g.float, g.integer}, map[string]bool{}, 1
	return g
}

func (g *generator) oneIn(n int) bool { return g.IntN(n) == 0 }

// local returns a new name. No two things in a draft share one, which lets the
// later passes go by name.
func (g *generator) local(stem string) string {
	g.names++
	return fmt.Sprint(stem, g.names)
}

// global returns a new name that no other program has either.
func (g *generator) global(stem string) string { return fmt.Sprintf("%s_%d", g.local(stem), g.seed) }

func (g *generator) declare(format string, args ...any) {
	g.declarations = append(g.declarations, fmt.Sprintf(format, args...))
}

// bind brings a new variable into scope.
func (g *generator) bind(name string, t *typ, a access) {
	g.variables = append(slices.Clip(g.variables), &variable{name, t, a})
}

// scoped runs write, and then forgets what it changed in the frame but the
// comparisons that it spent.
func (g *generator) scoped(write func() string) string {
	outer := g.frame
	text := write()
	outer.left = g.left
	g.frame = outer
	return text
}

func (g *generator) affords(comparisons int) bool { return comparisons*g.repeats <= g.left }

// spend takes comparisons from the budget, if they fit.
func (g *generator) spend(comparisons int) bool {
	ok := g.affords(comparisons)
	if ok {
		g.left -= comparisons * g.repeats
	}
	return ok
}

// option is one way to write something. It returns "" where it does not apply,
// and must then have spent nothing.
type option struct {
	weight int
	write  func() string
}

// choose tries options at random, by weight, until one applies.
func (g *generator) choose(options ...option) string {
	for {
		i := weighted(g.Rand, options, func(o option) int { return o.weight })
		if i < 0 {
			return ""
		}
		if text := options[i].write(); text != "" {
			return text
		}
		options[i].weight = 0
	}
}

// weighted returns the index of a random item, or -1 if none has any weight.
func weighted[E any](random *rand.Rand, items []E, weight func(E) int) int {
	chosen, total := -1, 0
	for i, item := range items {
		if w := weight(item); w > 0 {
			if total += w; random.IntN(total) < w {
				chosen = i
			}
		}
	}
	return chosen
}

// when returns the weight of an option that has a condition.
func when(condition bool, weight int) int {
	if condition {
		return weight
	}
	return 0
}
