package seek

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// anneal runs Adam from a point until a part of the budget is spent.
func (s *search) anneal(slopes sloper, from, units []float64, wide, narrow, until float64, visit func([]float64)) []float64 {
	n, began := len(from), s.spent()
	samples := (until - began) * s.budget() / max(slopes.cost(), knob("mincost", 2))
	_, paired := slopes.(*boundaries)
	batch := int(min(max(samples/knob("steps", 2000), knob("batch", 1)), 256))
	draws := newDraws(batch, n)
	x, mean, gradient := slices.Clone(from), slices.Clone(from), make([]float64, n)
	moment, square, drift, gain := make([]float64, n), make([]float64, n), make([]float64, n), slices.Repeat([]float64{1}, n)
	noise := make([]float64, n)
	typical, taken := 0.0, 0
	kRate, kB1, kB2, kAdapt, kL, kClip, kNoise, kTail, kPow, kMin, kMax, kShare, kRF := knob("rate", 4), knob("b1", 0.2), knob("b2", 20), knob("adapt", 0), knob("L", 30), knob("clip", 4), knob("noise", 1), knob("tail", 20), knob("pow", 1), knob("gmin", 0.25), knob("gmax", 16), knob("share", 0), knob("rf", 0)
	if !paired {
		kNoise = 1
	}
	planned := samples / float64(batch)
	for step := 1.0; s.outcome.Refusal == nil || !paired; step++ {
		done := (s.spent() - began) / (until - began)
		if !(done < 1) {
			break
		}
		if done > 0.02 && step > 10 {
			planned = step / done
		}
		sigma := wide * math.Pow(narrow/wide, math.Pow(done, kPow))
		floats.ScaleTo(s.scale, sigma, units)
		for k := range draws {
			d := &draws[k]
			if taken++; paired && taken%2 == 0 {
				floats.Scale(-1, noise)
			} else {
				for _, i := range s.free {
					noise[i] = s.luck.NormFloat64()
				}
			}
			copy(d.noise, noise)
			for i, u := range noise {
				d.plus[i], d.minus[i] = s.fold(i, x[i]+kNoise*s.scale[i]*u, 0), s.fold(i, x[i]-s.scale[i]*u, 0)
			}
			d.scenario = s.scenario(s.fresh(1), 0)
		}
		slopes.sample(x, draws)
		clear(gradient)
		for _, d := range draws {
			size := floats.Norm(d.gradient, 2) / sigma
			switch {
			case d.failed != 0:
				floats.AddScaled(gradient, d.failed*typical/floats.Norm(d.noise, 2), d.noise)
			case !d.lost && size > 0:
				kept := size
				if typical > 0 {
					kept = min(size, kClip*typical)
				}
				typical += (kept - typical) * max(1/float64(taken), 0.02)
				floats.AddScaled(gradient, kept/size/sigma, d.gradient)
			}
		}
		rate := min(kRate/math.Sqrt(planned), knob("cap", 1)) * math.Pow(1-done, kRF)
		b2, b3, tail := max(1/step, min(kB2/planned, 0.1)), min(kL/planned, 0.2), max(1/step, min(kTail/planned, 1))
		all := 0.0
		for _, i := range s.free {
			g := gradient[i]
			moment[i] += (g - moment[i]) * max(kB1, 1/step)
			square[i] += (g*g - square[i]) * b2
			all += square[i]
		}
		all *= kShare / float64(len(s.free))
		for _, i := range s.free {
			if square[i] > 0 {
				root := math.Sqrt(square[i] + all)
				to := x[i] - rate*gain[i]*s.scale[i]*moment[i]/root
				if x[i] = s.clamp(i, to); x[i] == to && kAdapt > 0 {
					drift[i] += (gradient[i]/math.Sqrt(square[i]) - drift[i]) * b3
					gain[i] = min(max(gain[i]*(1+kAdapt*b3*(min(drift[i]*drift[i]*(2-b3)/b3, 4)-1)), kMin), kMax)
				}
			}
			mean[i] = s.clamp(i, mean[i]+(x[i]-mean[i])*tail)
		}
	}
	debugf("planned %.0f batch %d gain %.2f", planned, batch, floats.Sum(gain)/float64(n))
	return mean
}
