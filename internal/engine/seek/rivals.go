package seek

import "gonum.org/v1/gonum/floats"

// Both rivals have so many batches. The first few only tune the windows, and do not count.
const auditions, warmUp = 12, 3

// rivals is a sloper that chooses as it goes. Boundaries and differences estimate the same gradient,
// so both take the first draws, and the one with the least product of mean square and cost goes on.
type rivals struct {
	*search
	boundaries, differences rival
	batches                 int
}

type rival struct {
	sloper
	// squares and part are the sums of its samples' squares and costs.
	squares, part float64
}

// cheapest stands for the method of an attempt, until its sloper has chosen one.
const cheapest Method = "cheapest"

// newCheapest returns rivals, if there is a choice.
func (s *search) newCheapest() sloper {
	if s.method = Differences; !s.translates() {
		return &differences{search: s}
	}
	return &rivals{search: s, boundaries: rival{sloper: s.newBoundaries()}, differences: rival{sloper: &differences{search: s}}}
}

func (r *rivals) leader() (*rival, Method) {
	b, d := &r.boundaries, &r.differences
	if !b.usable() || r.batches >= auditions && (b.squares == 0 || d.squares > 0 && d.squares*d.part < b.squares*b.part) {
		return d, Differences
	}
	return b, Boundaries
}

func (r *rivals) cost() float64 {
	leader, _ := r.leader()
	return leader.cost()
}

func (*rivals) usable() bool { return true }

func (r *rivals) sample(x []float64, draws []draw) {
	var leader *rival
	leader, r.method = r.leader()
	if r.batches++; r.batches <= warmUp || r.batches > auditions || r.method == Differences {
		leader.sample(x, draws)
		return
	}
	for _, one := range []*rival{&r.differences, &r.boundaries} {
		before := r.spent()
		one.sample(x, draws)
		one.part += r.spent() - before
		for _, d := range draws {
			if !d.lost {
				one.squares += floats.Dot(d.gradient, d.gradient)
			}
		}
	}
}
