// Package randsim writes random simulations in plain Go, on which the methods of package
// estimate must agree.
//
// A simulation passes one running result, s, through a few features from a table. Their
// comparisons may read s, and their branches may hold further features, so that what a jump is
// worth depends on the other jumps. Every input lies within a scale or two of 0, as does every
// threshold, which keeps the boundaries within reach of the noise.
//
// A simulation ends with a finite result at any point of moderate size, and its ordinary derivative
// has a finite variance.
package randsim

import (
	"fmt"
	"go/format"
	"math"
	"math/rand/v2"
	"os"
	"slices"
	"strconv"
	"strings"
)

// Program is a simulation, with the point and the scale at which to estimate it.
type Program struct {
	Seed uint64
	// Name is that of a func(x []float64, rng *rand.Rand) float64, marked //smooth:estimate.
	Name string
	// Source is a file of package model. The files of different seeds may share that package.
	Source   string
	X, Scale []float64
	// Features names what the program is made of.
	Features []string
	// Hostile is set if flipping one comparison alone may give a run that no point gives.
	// The programs of odd seeds are hostile.
	Hostile bool
}

// New returns the program of a seed.
func New(seed uint64) *Program {
	w := &writer{
		Program: &Program{Seed: seed, Name: fmt.Sprint("Seed", seed), Hostile: seed%2 == 1},
		rng:     rand.New(rand.NewPCG(seed, 0x5eed)),
	}
	w.spread, w.noisy = w.between(0.1, 0.5), w.rng.IntN(2) == 0
	inputs := 1 + w.rng.IntN(1+w.rng.IntN(15))
	if w.rng.IntN(2) == 0 {
		inputs = 16 + w.rng.IntN(1+w.rng.IntN(65))
	}
	for range inputs {
		w.X = append(w.X, w.between(-w.spread, w.spread))
		w.Scale = append(w.Scale, w.between(0.5*w.spread, 1.5*w.spread))
	}
	w.Source = w.file(w.units() + "s := 0.0\n" + w.body() + "return " + w.expand(pick(w, results)))
	return w.Program
}

type writer struct {
	*Program
	rng    *rand.Rand
	spread float64 // the typical scale
	noisy  bool    // whether operands draw random numbers
	depth  int     // how many features enclose the one being written
}

func pick[T any](w *writer, from []T) T { return from[w.rng.IntN(len(from))] }

// between draws a number that is short to print.
func (w *writer) between(low, high float64) float64 {
	return math.Round(1000*(low+(high-low)*w.rng.Float64())) / 1000
}

// literal is a float constant that may follow any operator.
func (w *writer) literal(low, high float64) string {
	v := w.between(low, high)
	if math.Signbit(v) {
		return fmt.Sprintf("(%.3f)", v)
	}
	return fmt.Sprintf("%.3f", v)
}

// units gives some programs inputs of very different sizes, and returns the code that undoes that.
func (w *writer) units() string {
	if w.rng.IntN(3) > 0 {
		return ""
	}
	units := [3]float64{1, 200, 0.01}
	for i := range w.X {
		w.X[i] = (w.X[i] + 5) * units[i%3]
		w.Scale[i] *= units[i%3]
	}
	return fmt.Sprintf("x = slices.Clone(x)\nfor i := range x {\nx[i] = x[i]/%#v[i%%3] - 5\n}\n", units)
}

func (w *writer) body() string {
	var parts []string
	if w.Hostile { // These take turns, in strides that give a short range of seeds every kind.
		parts = append(parts, w.feature(hostile[w.Seed/2*7%uint64(len(hostile))]))
	}
	if len(w.X) >= 8 { // Most inputs would otherwise go unused.
		parts = append(parts, w.feature(pick(w, wide)))
	}
	for n := 2 + w.rng.IntN(3); len(parts) < n; {
		parts = append(parts, w.anyFeature())
	}
	w.rng.Shuffle(len(parts), func(i, j int) { parts[i], parts[j] = parts[j], parts[i] })
	var body strings.Builder
	for _, part := range parts {
		body.WriteString(part + "\n" + w.expand(pick(w, links)) + "\n")
	}
	return body.String()
}

func (w *writer) anyFeature() string {
	switch {
	case w.Hostile && w.rng.IntN(3) == 0:
		return w.feature(pick(w, hostile))
	case w.rng.IntN(4) == 0:
		return w.feature(pick(w, wide))
	}
	return w.feature(pick(w, narrow))
}

func (w *writer) feature(f feature) string {
	if !slices.Contains(w.Features, f.name) {
		w.Features = append(w.Features, f.name)
	}
	w.depth++
	defer func() { w.depth-- }()
	return "{ // " + f.name + "\n" + w.expand(f.code) + "\n}"
}

// expand fills each hole of a template anew. The type feature lists the holes.
func (w *writer) expand(template string) string {
	return os.Expand(template, func(hole string) string {
		switch hole {
		case "x":
			return fmt.Sprintf("x[%d]", w.rng.IntN(len(w.X)))
		case "v":
			return w.expand("(" + pick(w, operands) + "$noise)")
		case "noise":
			if w.noisy && w.rng.IntN(2) == 0 {
				return " + " + w.literal(0.2*w.spread, 2*w.spread) + "*rng.NormFloat64()"
			}
			return ""
		case "t":
			return w.literal(-w.spread, w.spread)
		case "w":
			return w.literal(w.spread, 2*w.spread)
		case "k":
			if w.rng.IntN(3) == 0 {
				return w.literal(-1.5, -0.5)
			}
			return w.literal(0.5, 1.5)
		case "n":
			return strconv.Itoa(3 + w.rng.IntN(8))
		case "then":
			if w.depth < 3 && w.rng.IntN(4) == 0 {
				return w.expand("s += $k\n") + w.anyFeature()
			}
			return w.expand(pick(w, jumps))
		}
		panic("randsim: no hole is called " + hole)
	})
}

func (w *writer) file(body string) string {
	imports := `"math/rand/v2"`
	for _, name := range []string{"math", "slices", "sort"} {
		if strings.Contains(body, name+".") {
			imports += "\n" + strconv.Quote(name)
		}
	}
	text := fmt.Sprintf("package model\n\nimport (\n%s\n)\n\n//smooth:estimate\nfunc %s(x []float64, rng *rand.Rand) float64 {\n%s\n}\n", imports, w.Name, body)
	formatted, err := format.Source([]byte(text))
	if err != nil {
		panic(fmt.Sprintf("randsim: seed %d: %v\n%s", w.Seed, err, text))
	}
	return string(formatted)
}
