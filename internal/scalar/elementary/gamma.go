package elementary

import (
	"math"

	"github.com/smoothad/smooth/internal/elem"
)

// The gamma function, and the logarithm of its magnitude.
var (
	Gamma = elem.Extend(elem.Unary("Gamma", math.Gamma, func(x, v float64) float64 { return v * polygamma(0, x) },
		func(n int, x float64) float64 { return math.Gamma(x) * gammaFactor(n, x) }), farGamma)
	Lgamma = elem.Extend(byOrder("Lgamma", lgamma, func(n int, x float64) float64 { return polygamma(n-1, x) }), farLgamma)
)

func lgamma(x float64) float64 {
	v, _ := math.Lgamma(x)
	return v
}

// gammaFactor returns Γ⁽ⁿ⁾/Γ, by Leibniz's rule on Γ' = Γ·ψ.
func gammaFactor(n int, x float64) float64 {
	psi, gamma := make([]float64, 0, 8), append(make([]float64, 0, 8), 1)
	for m := range n {
		psi = append(psi, polygamma(m, x))
		sum, binomial := 0.0, 1.0
		for k := 0; k <= m; k++ {
			sum += binomial * gamma[m-k] * psi[k]
			binomial *= float64(m-k) / float64(k+1)
		}
		gamma = append(gamma, sum)
	}
	return gamma[n]
}

// bernoulli holds the Bernoulli numbers B₂, B₄ and so on.
var bernoulli = [...]float64{1.0 / 6, -1.0 / 30, 1.0 / 42, -1.0 / 30, 5.0 / 66, -691.0 / 2730, 7.0 / 6, -3617.0 / 510, 43867.0 / 798, -174611.0 / 330}

// polygamma returns ψ⁽ⁿ⁾(x), the derivative of Lgamma of order n+1.
func polygamma(n int, x float64) float64 {
	if x < 0 {
		// ψ(x) = ψ(1-x) - π·cot(πx)
		return intPow(-1, n)*polygamma(n, 1-x) + intPow(math.Pi, n+1)*negativeCot(n, x)
	}
	// ψ(x) = ψ(x+1) - 1/x carries x to where the series has converged by its last term.
	steps := 0.0
	for ; x < float64(10+n); x++ {
		steps += 1 / intPow(x, n+1)
	}
	// ψ(x) ~ log x - 1/(2x) - Σ B₂ₖ/(2k·x²ᵏ), whose terms are differentiated n times.
	// factor is (2k+n-1)!/((2k)!·n!·x²ᵏ).
	series, factor := 0.5/x, 0.5*float64(n+1)/(x*x)
	for i, b := range bernoulli {
		series += b * factor
		k := float64(2*i + 2)
		factor *= (k + float64(n)) * (k + float64(n) + 1) / ((k + 1) * (k + 2) * x * x)
	}
	if n == 0 {
		return math.Log(x) - series - steps
	}
	return -falling(-1, n) * ((1/float64(n)+series)/intPow(x, n) + steps)
}

// negativeCot returns the derivative of -cot of order n ≥ 0 at πx. It reduces x
// before multiplying by π, which keeps the zeros and poles in their places.
func negativeCot(n int, x float64) float64 {
	r := x - math.Round(x)
	y := -1 / math.Tan(math.Pi*r)
	switch {
	case r == 0:
		return math.NaN()
	case math.Abs(r) > 0.25:
		y = math.Tan(math.Pi * (r - math.Copysign(0.5, r)))
	}
	if n == 0 {
		return y
	}
	return riccati(n, 1, y, 1+y*y)
}
