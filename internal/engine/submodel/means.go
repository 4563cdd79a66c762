package submodel

import (
	"math"
	"math/rand/v2"
	"slices"

	"github.com/smoothad/smooth/internal/engine/rewind"
	"github.com/smoothad/smooth/internal/hook"
	"github.com/smoothad/smooth/internal/scalar/elementary"
	"github.com/smoothad/smooth/num"
)

// FewCells is the most cells that each get a walk of their own. For more, one walk that keeps
// its paths is cheaper.
const FewCells = 16

// Mean is Separate for a linear result, unless the plan forbids means. Then body runs in place.
func Mean[T num.Real[T]](anchor T, r *rand.Rand, body func() T) T {
	if s := anchor.Smoother(); s == nil || hook.Open(s).Plan().Composed {
		return body()
	}
	return Separate(anchor, r, true, body)
}

// Means is Mean for a body that sets all the outputs on each path. Unless the log is nil, body
// may also store into the cells that it notes there, and those get their means too.
func Means[T num.Real[T]](anchor T, r *rand.Rand, log *Log[T], outputs []T, body func()) {
	s := anchor.Smoother()
	if s == nil || hook.Open(s).Plan().Composed {
		body()
		return
	}
	p := &part[T]{body: body, outputs: outputs, log: log, watched: r != nil || log != nil}
	if c, ok := hook.Open(s).(hook.Collapser[T]); ok && p.watched && c.Sampling() { // A sample does not show what other paths do.
		body()
		return
	}
	if r != nil {
		p.draws = rewind.MarkOf(r)
	}
	if p.walk(anchor); p.spoilt {
		p.rewind()
		body()
		return
	}
	if r != nil {
		p.draws.End()
	}
	copy(outputs, p.means)
	for i, c := range p.cells.list {
		*log.Note(c.at) = p.means[len(outputs)+i]
	}
}

// part is the body of Means with its results: the outputs, and then the cells.
type part[T num.Real[T]] struct {
	body    func()
	outputs []T
	log     *Log[T]
	cells   cells[T]
	draws   rewind.Mark
	// watched is set if the paths must be seen before it is known that means will do. spoilt is set
	// if they will not: the paths draw unequally, or leave a number that has no mean and may go unused.
	watched, spoilt bool

	means []T
	// These are for a walk that collects all the results at once. seen is the weight so far.
	sums []elementary.Sum[T]
	seen T
}

func (p *part[T]) count() int { return len(p.outputs) + len(p.cells.list) }

func (p *part[T]) result(i int) T {
	if i < len(p.outputs) {
		return p.outputs[i]
	}
	return *p.cells.list[i-len(p.outputs)].at
}

// rewind takes back what the latest path did.
func (p *part[T]) rewind() {
	if p.cells.restore(); p.draws != nil {
		p.draws.Back()
	}
}

// walk finds the means, and leaves the cells as they were.
func (p *part[T]) walk(anchor T) {
	if log := p.log; log != nil {
		outer := log.open
		log.open = &p.cells
		defer func() { // also for a path that fails, since the walk around this one may go on
			p.cells.restore()
			log.open = outer
		}()
	}
	walk := hook.Open(anchor.Smoother())
	if c, ok := walk.(hook.Collapser[T]); ok && p.collapse(c) {
		return
	}
	walk.Explore(1, p)
	p.means = p.means[:0]
	for i := range p.sums {
		p.means = append(p.means, finish(anchor, p.sums[i].Total()))
	}
}

// collapse walks the paths once for each result, and reports whether that has settled it.
func (p *part[T]) collapse(c hook.Collapser[T]) bool {
	// The first walk also finds the cells. It has no result if its first path knows of none.
	begun, known := false, false
	first, ok := c.Collapse(func() (y T) {
		if p.path(); !begun {
			begun, known = true, p.count() > 0
		}
		if known && !p.spoilt {
			y = p.result(0)
		}
		return y
	}, hook.Mode{Linear: !p.watched, Pure: !p.watched})
	if !ok || p.spoilt || len(p.cells.list) > FewCells {
		return p.spoilt
	}
	if p.means = make([]T, 0, p.count()); known || !p.watched {
		p.means = append(p.means, first)
	}
	next := func() T {
		p.path()
		return p.result(len(p.means))
	}
	for len(p.means) < p.count() {
		mean, _ := c.Collapse(next, hook.Mode{Linear: !p.watched, Pure: true})
		p.means = append(p.means, mean)
	}
	return true
}

// path runs the body from the start.
func (p *part[T]) path() {
	p.rewind()
	p.body()
	if p.draws != nil && !p.draws.Arrive() {
		p.spoilt = true
	}
	for i := 0; p.log != nil && i < p.count(); i++ {
		p.spoilt = p.spoilt || notFinite(p.result(i))
	}
}

func notFinite[T num.Real[T]](v T) bool { return !(math.Abs(v.Float64()) <= math.MaxFloat64) }

func (p *part[T]) Start() {
	var none T
	p.cells.restore()
	p.cells, p.sums, p.seen = cells[T]{}, make([]elementary.Sum[T], len(p.outputs)), none
}

func (p *part[T]) Run() (y T) {
	if p.path(); p.spoilt || p.outputs == nil {
		return y
	}
	return p.outputs[max(slices.IndexFunc(p.outputs, notFinite), 0)]
}

func (p *part[T]) Collect(weight T) {
	if p.spoilt {
		return
	}
	for _, c := range p.cells.list[len(p.sums)-len(p.outputs):] { // The earlier paths left these alone.
		p.sums = append(p.sums, elementary.Sum[T]{})
		if p.seen.Float64() != 0 {
			p.sums[len(p.sums)-1].Add(p.seen, c.old)
		}
	}
	for i := range p.sums {
		p.sums[i].Add(weight, p.result(i))
	}
	if p.log != nil {
		p.seen = elementary.WeightsOf[T]().Add(p.seen, weight)
	}
}
