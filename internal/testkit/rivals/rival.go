package rivals

import (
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
type setting func(n int, src rand.Source) (optimize.Method, optimize.Converger)

// The rivals.
var (
	CMAES      = Rival{"CMA-ES", []setting{wideCMAES, narrowCMAES}}
	NelderMead = Rival{"Nelder-Mead", []setting{nelderMead}}
	// TunedCMAES also tries a large population, which pays where runs are very cheap.
	TunedCMAES = Rival{"CMA-ES", slices.Concat(CMAES.settings, []setting{populousCMAES})}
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

// Best gives the whole limit to each of a rival's settings, and returns the least [Problem.Score].
// On a random program each is tried twice, on 8 scenarios and on 64. The seed
// selects those, and the rival's own random numbers.
func (p Problem) Best(r Rival, limit time.Duration, seed uint64) float64 {
	counts := []int{1}
	if p.Random {
		counts = []int{8, 64}
	}
	best := math.Inf(1)
	for _, count := range counts {
		for _, setUp := range r.settings {
			src := rand.NewPCG(seed, 1)
			best = min(best, p.Score(p.search(setUp, scenarios{first: src.Uint64(), count: count}, limit, src)))
		}
	}
	return best
}
