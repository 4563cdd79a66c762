// Package randgo writes random Go programs to hold the compiler to. Where
// package randprog varies arithmetic and control flow, this one varies the ways
// in which a program reaches its memory.
//
// A seed picks a few features. Each feature adds types that are built on the types
// so far, so they nest in ways that nobody listed. Statements and expressions are
// then drawn from the routes that lead from the variables in scope to a value of
// the type wanted. The result is a draft in one file, which is type-checked and
// spelled twice: over naive.Number for the enumerator, and as plain Go, in which
// declarations may move to a second package and locals may take misleading names.
//
// Every odd seed has loops with state, whose paths the compiler may merge, and
// look-alikes that miss by one use. Their parts are listed in machine.go.
//
// Every path is valid, whatever its comparisons answer, because each type keeps
// a promise:
//
//   - A pointer, map, function or interface is never nil. Only a link may be.
//   - A slice has two or three elements, and a capacity that the language defines.
//   - A function calls only functions of lower rank, or itself with a depth that falls.
//   - A global is either set at the model's start, or out of reach of any write.
package randgo

import (
	"fmt"
	"math/rand/v2"

	"github.com/smoothad/smooth/internal/testkit/naive"
)

// MaxPaths bounds the paths of a program.
const MaxPaths = 1 << statefulBudget

// Program is a model with a point and a sharpness to try it at. The names that it
// declares end in its seed, so many programs fit in one package.
type Program struct {
	Seed      uint64
	Name      string // of the model, a func(x []float64) float64
	X         []float64
	Sharpness float64

	model, library, oracle file
}

// New returns the program with the given seed. An error is a fault of this package.
func New(seed uint64) (*Program, error) {
	random := rand.New(rand.NewPCG(seed, 0))
	p := &Program{Seed: seed, Name: fmt.Sprint("Seed", seed), Sharpness: pick(random, 0.5, 1, 2, 4)}
	for range naive.Inputs {
		p.X = append(p.X, 3*random.Float64()-1.5)
	}
	g := newGenerator(random, seed, p.X)
	d, err := newDraft(g.program(p.Name))
	if err != nil {
		return nil, fmt.Errorf("seed %d: %w", seed, err)
	}
	p.oracle = d.oracle()
	plain := newSpelling(d)
	if g.has(secondPackage) {
		plain.split(random, p.Name)
	}
	if g.has(shadowing) {
		plain.shadow(random)
	}
	p.model, p.library = plain.files()
	return p, nil
}

// Plain returns the program as a user would write it, for a package with the
// given import path. The files' names are relative to that package's directory.
func (p *Program) Plain(path string) map[string]string {
	files := map[string]string{p.fileName(): p.model.source(path, path+"/"+libraryName)}
	if p.library.body != "" {
		files[libraryName+"/"+p.fileName()] = p.library.source(libraryName, "")
	}
	return files
}

// Oracle is like Plain for the same program over naive.Number. It imports a copy
// of package naive from naivePath.
func (p *Program) Oracle(path, naivePath string) map[string]string {
	return map[string]string{p.fileName(): p.oracle.source(path, naivePath)}
}

func (p *Program) fileName() string { return fmt.Sprintf("seed%d.go", p.Seed) }

func pick[E any](random *rand.Rand, options ...E) E { return options[random.IntN(len(options))] }
