package genrt

import (
	"math"
	"slices"

	"github.com/smoothad/smooth/internal/engine/submodel"
	"github.com/smoothad/smooth/internal/fused"
)

// Cells is Run.Stores for code that resumes. That code walks its sub-model once for each
// result: first the outputs that it names, and then the cells that it stores into.
// Cells panics where only the generic model can go on.
type Cells struct {
	_ [16]uintptr // keeps other workers off its cache lines
	m *Machine
	// outputs and count are the numbers of results of each kind. found is how many have their means.
	outputs, count, found int
	// inPlace is set if the run follows one random path. The first walk also finds
	// the cells, and is aimless if it knows of no result when its first path ends.
	inPlace, begun, aimless bool

	at    [submodel.FewCells]*Num
	old   [submodel.FewCells]Num
	means [2 * submodel.FewCells]Num
	_     [16]uintptr
}

// Open prepares for a sub-model with so many outputs.
func (c *Cells) Open(m *Machine, outputs int) {
	c.m, c.outputs, c.count, c.found = m, outputs, 0, 0
	c.inPlace, c.begun, c.aimless = (*fused.Machine)(m).Sampling(), false, false
}

// Enter starts a walk.
func (c *Cells) Enter(linear bool) {
	if !c.inPlace {
		c.m.Enter(linear)
	}
}

// Note comes before each store into a cell.
func (c *Cells) Note(at *Num) {
	if !slices.Contains(c.at[:c.count], at) {
		c.at[c.count], c.old[c.count] = at, *at
		c.count++
	}
}

// Pick returns the result that this walk is for, at the end of a path.
func (c *Cells) Pick(outputs ...Num) (y Num) {
	for i := c.found; i < c.outputs+c.count; i++ {
		if i < c.outputs {
			c.means[i] = outputs[i]
		} else {
			c.means[i] = *c.at[i-c.outputs]
		}
		if !(math.Abs(c.means[i].V) <= math.MaxFloat64) {
			panic("a result has no mean")
		}
	}
	if !c.begun {
		c.begun, c.aimless = true, c.outputs+c.count == 0
	}
	if c.aimless {
		return y
	}
	return c.means[c.found]
}

// Leave is that of the Machine.
func (c *Cells) Leave(y Num) (mean Num, site int32, side bool) {
	if c.inPlace {
		return y, -1, false
	}
	return c.m.Leave(y)
}

// Again takes the mean of a walk, puts back what the cells held, and reports whether another walk is due.
func (c *Cells) Again(mean Num) bool {
	for i, at := range c.Addresses() {
		*at = c.old[i]
	}
	if !c.aimless {
		c.means[c.found] = mean
		c.found++
	}
	c.aimless = false
	return !c.inPlace && c.found < c.outputs+c.count
}

// Addresses returns those of the cells.
func (c *Cells) Addresses() []*Num { return c.at[:c.count] }

// Mean returns that of an output.
func (c *Cells) Mean(output int) Num { return c.means[output] }

// Store gives the cells their means.
func (c *Cells) Store() {
	for i, at := range c.Addresses() {
		*at = c.means[c.outputs+i]
	}
}
