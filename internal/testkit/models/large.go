package models

import (
	"math"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/num"
)

func isPositive[T num.Real[T]](x []T) T {
	if x[0].Greater(num.Const[T](0)) {
		return num.Const[T](1)
	}
	return num.Const[T](0)
}

// Count is the number of inputs above 0, by Expect.
func Count[T num.Real[T]](x []T) (n T) {
	for i := range x {
		n = n.Add(smooth.Expect(x[i:i+1], isPositive))
	}
	return n
}

// Quorum is 1 if more than half of the inputs are above 0, by Fold.
func Quorum[T num.Real[T]](x []T) T {
	return smooth.Fold(x, make([]T, 1), len(x), func(t int, x, votes []T) (reward T) {
		if x[t].Greater(num.Const[T](0)) {
			votes[0] = votes[0].AddConst(1)
		}
		if t == len(x)-1 && 2*votes[0].Float64() > float64(len(x)) {
			reward = num.Const[T](1)
		}
		return reward
	})
}

// CountTruth is the closed form of Count, with the logistic kernel.
func CountTruth(x []float64, h float64) (value float64, gradient []float64) {
	for _, v := range x {
		p := 1 / (1 + math.Exp(-h*v))
		value, gradient = value+p, append(gradient, h*p*(1-p))
	}
	return value, gradient
}

// QuorumTruth solves Quorum by the Poisson-binomial recurrence.
func QuorumTruth(x []float64, h float64) (value float64, gradient []float64) {
	n := len(x)
	p := Tabulate(n, func(i int) float64 { return 1 / (1 + math.Exp(-h*x[i])) })
	// wins[t][k] is the chance of a quorum with k votes after t inputs.
	wins := make([][]float64, n+1)
	wins[n] = Tabulate(n+1, func(k int) float64 { return math.Min(1, float64(2*k/(n+1))) })
	for t := n - 1; t >= 0; t-- {
		wins[t] = Tabulate(t+1, func(k int) float64 { return p[t]*wins[t+1][k+1] + (1-p[t])*wins[t+1][k] })
	}
	chance := []float64{1}
	for t := range n {
		slope, next := 0.0, make([]float64, t+2)
		for k, c := range chance {
			slope += c * (wins[t+1][k+1] - wins[t+1][k])
			next[k] += c * (1 - p[t])
			next[k+1] += c * p[t]
		}
		gradient, chance = append(gradient, h*p[t]*(1-p[t])*slope), next
	}
	return wins[0][0], gradient
}

// StreakTruth solves plain.Streak by the Markov chain of the run's length.
func StreakTruth(x []float64, days int, h float64) (value float64, gradient []float64) {
	chance, slope := [3]float64{1}, [3]float64{}
	var runs, runsSlope float64
	for t := range days {
		p := 1 / (1 + math.Exp(-h*(3*math.Sin(float64(t))-x[0])))
		dp := -h * p * (1 - p)
		runs, runsSlope = runs+p*chance[2], runsSlope+dp*chance[2]+p*slope[2]
		one, two := p*chance[0], p*chance[1]
		dOne, dTwo := dp*chance[0]+p*slope[0], dp*chance[1]+p*slope[1]
		chance, slope = [3]float64{1 - one - two, one, two}, [3]float64{-dOne - dTwo, dOne, dTwo}
	}
	return x[1] * runs, []float64{x[1] * runsSlope, runs}
}
