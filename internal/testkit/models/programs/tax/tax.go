// Package tax scores a tax and benefit policy on a survey of households.
package tax

// Policy holds the inputs.
type Policy struct{ Allowance, Rate, Benefit, Cutoff float64 }

// Household is a row of the survey.
type Household struct {
	Income   float64
	Children int
}

// Score is the percentage in poverty, plus penalties on the rate and on missing the revenue target.
//
//smooth:estimate
func Score(p Policy, survey []Household) float64 {
	poor, revenue := 0, 0.0
	for _, h := range survey {
		net := h.Income - p.Rate*max(h.Income-p.Allowance, 0)
		if h.Income < p.Cutoff {
			net += p.Benefit * float64(1+h.Children)
		}
		if net < 12000+2500*float64(h.Children) {
			poor++
		}
		revenue += h.Income - net
	}
	n := float64(len(survey))
	miss := (revenue/n - 4500) / 500
	return 100*float64(poor)/n + miss*miss + 40*p.Rate*p.Rate
}
