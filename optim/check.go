package optim

import (
	"cmp"
	"math"
	"slices"
)

// thorough is the most inputs that a check probes one by one at first. If nothing else finds a
// lower point it probes the others too, unless there are more than exhaustive.
const thorough, exhaustive = 40, 250

// check is a look around the best point, in the crisp program. It owes nothing to
// the scale of the round before it, so it catches a round that stopped too soon.
type check struct {
	*search
	// tolerance is the gain that does not count, and lower tells that the check made more.
	tolerance float64
	lower     bool
	// gradient is that at the point, or else nil, and slopeless says why.
	gradient  []float64
	slopeless error
	// level tells that every input can move some way with no effect, and rose that a
	// probe met a higher value.
	level, rose bool
	// wall is the model's error at a point right beside the best one.
	wall error
	// unproven tells that the gradients nearby still point to a way down.
	unproven bool
	// rough tells that the inputs' rounding hid the gradients nearby.
	rough bool
	// edge tells that a jump or a failure lies right downhill, and jump is its height.
	edge bool
	jump float64
	// idle are the inputs that had no effect in either direction.
	idle []int
}

func (s *search) check() (*check, error) {
	c, before := &check{search: s, level: true}, s.Value
	if err := c.measure(); err != nil {
		return c, err
	}
	copy(s.lo, s.Min)
	copy(s.hi, s.Max)
	for _, look := range []func() error{c.acrossInputs, c.alongInputs, c.betweenGradients, c.alongEdge, c.alongOthers} {
		if err := look(); err != nil {
			return c, err
		}
		if c.lower = before-s.Value > c.tolerance; c.lower {
			return c, s.zoom()
		}
	}
	return c, nil
}

// measure sets the gradient and the tolerance. That is a small part of the value, or of
// 1 if the value is near 0. It is less where the slopes show that the value changes
// little, as when it is tiny or has a large constant in it.
func (c *check) measure() error {
	p, err := c.evaluate(c.crisp, c.X)
	if c.gradient = p.gradient; !p.valid() {
		c.slopeless = c.failure
	}
	spread := 0.0
	for i, g := range p.gradient {
		if c.X[i] > c.lo[i] && c.X[i] < c.hi[i] {
			spread += math.Abs(g) * c.length(i)
		}
	}
	c.tolerance = 1e-12*math.Abs(c.Value) + min(1e-10*max(math.Abs(c.Value), 1), 1e-9*spread)
	c.slack = c.tolerance
	return err
}

// length is the size of an input, as the probes take it.
func (c *check) length(i int) float64 { return max(math.Abs(c.X[i]), c.floor, 1e-290) }

// far is where a probe gives up on a level stretch: well past the point's size, and 1.
func (c *check) far(length float64) float64 { return 1e3 * max(1, 1/length) }

// alongInputs probes each input by itself. Where the model fails right beside the point,
// it moves the bound in, so that the other inputs can slide along that edge.
func (c *check) alongInputs() error { return c.along(c.suspects()) }

// alongOthers probes the inputs that are no suspects. Their slopes say little of their
// gains where the units differ widely.
func (c *check) alongOthers() error {
	if len(c.X) > exhaustive {
		return nil
	}
	var others []int
	suspects := c.suspects()
	for i := range c.X {
		if c.lo[i] < c.hi[i] && !slices.Contains(suspects, i) {
			others = append(others, i)
		}
	}
	return c.along(others)
}

func (c *check) along(inputs []int) error {
	for _, i := range inputs {
		level, rose := false, false
		for _, side := range []float64{-1, 1} {
			dir, from := make([]float64, len(c.X)), c.X[i]
			if side < 0 && from == c.lo[i] || side > 0 && from == c.hi[i] {
				continue
			}
			dir[i] = side * c.length(i)
			far := c.far(c.length(i))
			if c.gradient != nil && side*c.gradient[i] < 0 { // only rounding can make it level
				far = math.MaxFloat64
			}
			seen, err := c.probe(c.line(dir), firstStep, far)
			if err == nil && side*from < 0 && seen.reach > 0.25 && from*c.X[i] > 0 {
				// A line steps over all the sizes between the input's and 0.
				_, err = c.probe(c.scaling(-1, i), 1, 2200)
			}
			if err != nil {
				return err
			}
			level, rose, c.wall = level || seen.reach >= longStep, rose || seen.rose, cmp.Or(c.wall, seen.wall)
			switch {
			case seen.wall == nil:
			case side < 0:
				c.lo[i] = c.X[i]
			default:
				c.hi[i] = c.X[i]
			}
		}
		if c.level, c.rose = c.level && level, c.rose || rose; level && !rose && (c.gradient == nil || c.gradient[i] == 0) {
			c.idle = append(c.idle, i)
		}
	}
	return nil
}

// suspects returns the inputs that are free to move. Of many it picks those that a
// shared unit suits least, the smallest and the largest, and those with most to gain.
func (c *check) suspects() []int {
	var free []int
	for i := range c.X {
		if c.lo[i] < c.hi[i] {
			free = append(free, i)
		}
	}
	if len(free) <= thorough {
		return free
	}
	gain := func(i int) float64 {
		if c.gradient == nil || c.held(i, c.gradient[i]) {
			return 0
		}
		return math.Abs(c.gradient[i])
	}
	var picked []int
	for _, rank := range []func(int) float64{
		gain,
		func(i int) float64 { return gain(i) * c.length(i) },
		func(i int) float64 { return math.Abs(c.X[i]) },
		func(i int) float64 { return -math.Abs(c.X[i]) },
	} {
		slices.SortStableFunc(free, func(i, j int) int { return cmp.Compare(rank(j), rank(i)) })
		picked, free = append(picked, free[:thorough/4]...), free[thorough/4:]
	}
	return picked
}

// held reports whether a bound keeps an input from gaining by the slope g.
func (c *check) held(i int, g float64) bool {
	return g > 0 && (c.X[i]-c.lo[i])*g <= c.tolerance/10 || g < 0 && (c.X[i]-c.hi[i])*g <= c.tolerance/10 || c.lo[i] == c.hi[i]
}

// stride is the most that a step changes an input, relative to its size.
func (c *check) stride(step []float64) (most float64) {
	for i, v := range step {
		most = max(most, math.Abs(v)/c.length(i))
	}
	return most
}
