package corpus

import (
	"math"
	"math/rand/v2"
)

// The models named Exact… must be separated, and those named Alike… must not.

//smooth:model
func ExactLoss(x []float64) float64 {
	loss := 0.0
	for i, y := range weights {
		d := x[0]*float64(i) + x[1] - y
		if d < 0 {
			d = -d
		}
		loss += d
	}
	return loss/3 + math.Abs(x[2])*loss
}

//smooth:model
func ExactCounts(x []float64) float64 {
	above, below := 1, 0.0
	var d float64
	for _, v := range x {
		d = v - 0.1
		if d > 0 {
			above++
			continue
		}
		below = below - d*x[0] + 1
	}
	return mean(float64(above), 3) - below
}

func mean(sum float64, n int) float64 { return sum / float64(n) }

func price(x []float64, payoff func(float64) float64) (total float64, n int) {
	r := rand.New(rand.NewPCG(1, 2))
	for n = 0; n < 3; n++ {
		s := x[0] * math.Exp(x[1]*r.NormFloat64())
		total += payoff(s)
	}
	return
}

//smooth:model
func ExactPrice(x []float64) float64 {
	if x[2] > 1 {
		x[0]++
	}
	sum, n := price(x, func(s float64) float64 { return max(s-x[2], 0) })
	return sum / float64(n)
}

//smooth:model
func ExactNested(x []float64) (total float64) {
	s, t := x[0], 0.0
	for range 2 {
		s *= x[1]
		row := 0.0
		for _, v := range x[1:] {
			row -= min(v, s+t)
		}
		if s > t {
			total += row
		}
		t += 0.5
	}
	return total
}

//smooth:model
func ExactDraws(x []float64) float64 {
	r, sum := rand.New(rand.NewPCG(3, 4)), 0.0
	if x[2] < 0 {
		sum = r.Float64()
	}
	for range 2 {
		s, alive := x[0], true
		for range 3 {
			if s += x[1] * r.NormFloat64(); s < x[2] {
				alive = false
			}
		}
		if alive {
			sum += s
		}
	}
	return sum + r.Float64()
}

// ExactUnevenDraws is separated until it runs, and then finds that it cannot be.
//
//smooth:model
func ExactUnevenDraws(x []float64) float64 {
	r, sum := rand.New(rand.NewPCG(3, 4)), 0.0
	for _, v := range x {
		if v > r.Float64() {
			sum += r.Float64()
		}
	}
	return sum
}

//smooth:model
func ExactBuffers(x []float64) float64 {
	sum := 0.0
	for i := range 2 {
		stock := make([]float64, 2)
		for j := range stock {
			if stock[j] = x[i] + stock[0]; stock[j] > x[2] {
				stock[j] = x[2]
			}
		}
		sum += stock[0] * stock[1]
	}
	if x[0] > 0 {
		return sum
	}
	return -2 * sum
}

//smooth:model
func ExactRangeValue(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		if v < 0 {
			v = -v
		}
		sum += v
	}
	return sum
}

//smooth:model
func ExactLabelled(x []float64) float64 {
	sum := 0.0
scenarios:
	for _, row := range grid {
		s := x[0]
		for _, z := range row {
			if s += z * x[1]; s < x[2] {
				continue scenarios
			}
		}
		sum += s
	}
	return sum
}

func positives(x []float64) float64 {
	n := 0.0
	for _, v := range x {
		if v > 0 {
			n += v + 1
		}
	}
	return n
}

//smooth:model
func AlikeCompared(x []float64) float64 { return min(positives(x), 2) }

//smooth:model
func AlikeSquared(x []float64) float64 { return square(positives(x)) }

//smooth:model
func AlikeCopied(x []float64) float64 {
	n := positives(x)
	m := 2 * n
	m *= n
	return m
}

//smooth:model
func AlikeDivisor(x []float64) float64 { return 1 / (9 + positives(x)) }

//smooth:model
func AlikeStored(x []float64) float64 {
	v := []float64{positives(x)}
	return math.Sin(v[0])
}

//smooth:model
func AlikeEarly(x []float64) float64 {
	sum := 0.0
	for _, v := range x {
		if v < 0 {
			break
		}
		sum += v
	}
	return sum
}

//smooth:model
func AlikeRatio(x []float64) float64 {
	sum, n := 0.0, 1
	for _, v := range x {
		if v > 0 {
			sum += v
			n++
		}
	}
	return sum / float64(n)
}

//smooth:model
func AlikeFeedback(x []float64) float64 {
	sum, last := 0.0, 0.0
	for _, v := range x {
		sum += max(v, last)
		last = sum
	}
	return sum
}

//smooth:model
func ExactAliased(x []float64) float64 {
	sum, seen := 0.0, make([]int, 1)
	for _, v := range x {
		p := seen
		if v > 0 {
			p[0]++
			sum += float64(seen[0])
		}
	}
	return sum
}

//smooth:model
func AlikeDeferred(x []float64) (sum float64) {
	defer func() { sum *= sum }()
	for _, v := range x {
		sum += math.Abs(v)
	}
	return sum
}

//smooth:separate
func heaviside(v float64) float64 {
	if v > 0 {
		return 1
	}
	return 0
}

//smooth:model
func Asked(a, b float64) float64 { return square(heaviside(a)) + apply(heaviside, b) + heaviside(2) }
