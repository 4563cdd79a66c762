package rivals

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"time"

	"gonum.org/v1/gonum/mat"
	"gonum.org/v1/gonum/optimize"
)

// Rival is a method, with the settings in which it is tried.
type Rival struct {
	Name     string
	settings []setting
}

// setting is one way to set up a method for n inputs in the unit cube.
type setting struct {
	name  string
	setUp func(n int, src rand.Source) (optimize.Method, optimize.Converger)
}

// The rivals.
var (
	CMAES      = Rival{"CMA-ES", []setting{{"spread 1", wideCMAES}, {"spread 0.1", narrowCMAES}}}
	NelderMead = Rival{"Nelder-Mead", []setting{{"simplex 0.1", nelderMead}}}
	// TunedCMAES also tries a large population, which pays where runs are very cheap.
	TunedCMAES = Rival{"CMA-ES", slices.Concat(CMAES.settings, []setting{{"spread 0.1, population 10n", populousCMAES}})}
)

// wideCMAES spreads its first population by the whole box: gonum uses InitStepSize
// when it adapts, but not when it samples.
func wideCMAES(_ int, src rand.Source) (optimize.Method, optimize.Converger) {
	return &optimize.CmaEsChol{InitStepSize: 0.05, Src: src}, optimize.NeverTerminate{}
}

// narrowCMAES spreads its first population by a tenth of the box.
func narrowCMAES(n int, src rand.Source) (optimize.Method, optimize.Converger) {
	return &optimize.CmaEsChol{InitStepSize: 1, InitCholesky: tenth(n), Src: src}, optimize.NeverTerminate{}
}

// populousCMAES is narrowCMAES with ten points for each input. With the default 4 + 3 ln n,
// gonum's makes little headway in a narrow valley.
func populousCMAES(n int, src rand.Source) (optimize.Method, optimize.Converger) {
	return &optimize.CmaEsChol{InitStepSize: 1, InitCholesky: tenth(n), Population: 10 * n, Src: src}, optimize.NeverTerminate{}
}

// tenth returns the covariance of n independent inputs with a standard deviation of 0.1.
func tenth(n int) *mat.Cholesky {
	var c mat.Cholesky
	c.Factorize(mat.NewDiagDense(n, slices.Repeat([]float64{0.1 * 0.1}, n)))
	return &c
}

// nelderMead needs a Converger, because unlike CMA-ES it does not stop when it has shrunk to a point.
func nelderMead(n int, _ rand.Source) (optimize.Method, optimize.Converger) {
	return &optimize.NelderMead{SimplexSize: 0.1}, &optimize.FunctionConverge{Iterations: 20 * n}
}

// Entry is the point that a rival found, with its [Problem.Score].
type Entry struct {
	X     []float64
	Score float64
	// Setting describes the search, as in "spread 0.1, 64 scenarios".
	Setting string
}

// Best gives the whole limit to each of a rival's settings, and returns the entry with the
// least score. On a random program each is tried twice, on 8 scenarios and on 64. The seed
// selects those, and the rival's own random numbers.
func (p Problem) Best(r Rival, limit time.Duration, seed uint64) Entry {
	counts := []int{1}
	if p.Random {
		counts = []int{8, 64}
	}
	best := Entry{Score: math.Inf(1)}
	for _, count := range counts {
		for _, s := range r.settings {
			src := rand.NewPCG(seed, 1)
			x := p.search(s, scenarios{first: src.Uint64(), count: count}, limit, src)
			if score := p.Score(x); score < best.Score {
				best = Entry{x, score, s.name}
				if p.Random {
					best.Setting += fmt.Sprintf(", %d scenarios", count)
				}
			}
		}
	}
	return best
}
