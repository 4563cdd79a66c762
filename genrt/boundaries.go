package genrt

import (
	"math/rand/v2"
	"unsafe"

	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/internal/engine/boundary"
	"github.com/smoothad/smooth/internal/engine/draw"
)

// These serve the method estimate.Boundaries. A model has two forms for it, one for a Tape and one for a Flipper.
// Both meet the same sites in the same order, with the same distances, and Spend alike.

// Site is a place in a model that has boundaries. Kind is 0 for a comparison, 1 for a kink, 2, 3 or 4 for
// a comparison with a uniform, a normal or an exponential draw, and 5 for a rounding.
type Site struct {
	File string
	Line int
	Kind uint8
}

// Forms are the two forms of a model, with buffers of their own. Resumes says that Plain goes on from its sites.
type Forms struct {
	Taped   func(*Tape) Num
	Plain   func(*Flipper)
	Resumes bool
}

// Translated returns a model's translation. global says that it draws from the global generators.
func Translated(sites []Site, global bool, forms func() Forms) estimate.Translation {
	known := make([]boundary.Site, len(sites))
	for i, s := range sites {
		known[i] = boundary.Site{File: s.File, Line: s.Line, Kind: boundary.Kind(s.Kind)}
	}
	return estimate.Translation(boundary.Translated(known, global, func() boundary.Code {
		f := forms()
		return boundary.Code{
			Taped:   func(t *boundary.Tape) boundary.Num { return boundary.Num(f.Taped((*Tape)(unsafe.Pointer(t)))) },
			Plain:   func(m *boundary.Flipper) { f.Plain((*Flipper)(unsafe.Pointer(m))) },
			Resumes: f.Resumes,
		}
	}))
}

// Untranslated stands for the translation of a model that has none. why completes "the model cannot be translated, because".
func Untranslated(why string) estimate.Translation {
	return estimate.Translation(boundary.Refused(why))
}

// Tape records a run.
type Tape struct{ t boundary.Tape }

// Inputs returns the inputs, which the caller may overwrite.
func (t *Tape) Inputs() []Num {
	x := t.t.Inputs()
	return unsafe.Slice((*Num)(unsafe.SliceData(x)), len(x))
}

// Generator returns the next of the generators that the model takes.
func (t *Tape) Generator() *rand.Rand { return t.t.Next() }

// Global returns what stands for the global generators.
func (t *Tape) Global() *rand.Rand { return t.t.Global() }

// Spend announces n steps. Each turn of a loop must spend some.
func (t *Tape) Spend(n int) { t.t.Spend(n) }

// Push returns the index of a number that has the partials da and db in those with the indices a and b.
func (t *Tape) Push(a int32, da float64, b int32, db float64) int32 { return t.t.Push(a, da, b, db) }

// Awake reports whether a kink is to be treated as any other site. Otherwise it is left out.
func (t *Tape) Awake() bool { return t.t.Awake }

// Compare records a visit to a site. Its distance is the number with the index a, less that with the index b.
func (t *Tape) Compare(distance float64, a, b, site int32) { t.t.Compare(distance, a, b, site) }

// Equal reports whether a == b. That is no site, but may wake the kinks.
func (t *Tape) Equal(a, b float64) bool { return t.t.Equal(a, b) }

// Drawn is Compare for a site that compares u·factor with a threshold, where u is its draw.
func (t *Tape) Drawn(u float64, factor, threshold Num, site int32) {
	t.t.Drawn(u, boundary.Num(factor), boundary.Num(threshold), site)
}

// Enter starts a region: a part of a loop that only adds to sums, which reach the result linearly.
func (t *Tape) Enter() { t.t.Enter() }

// Sum takes one of the region's sums at its end, and returns the number to go on with.
func (t *Tape) Sum(v Num) Num { return Num(t.t.Sum(boundary.Num(v))) }

// Leave ends the region, after its sums.
func (t *Tape) Leave() { t.t.Leave() }

// Flipper runs a model in plain float64, with chosen comparisons going the other way. A flipped path may panic.
// It winds back the generators that it hands out.
type Flipper struct{ f boundary.Flipper }

// Inputs returns the inputs, which the caller may overwrite.
func (f *Flipper) Inputs() []float64 { return f.f.Inputs() }

// Generator is that of a Tape.
func (f *Flipper) Generator() *rand.Rand { return f.f.Next() }

// Global is that of a Tape.
func (f *Flipper) Global() *rand.Rand { return f.f.Global() }

// Spend is that of a Tape.
func (f *Flipper) Spend(n int) { f.f.Spend(n) }

// Awake is that of a Tape.
func (f *Flipper) Awake() bool { return f.f.Awake }

// Near counts a visit to a site, and reports whether the code must ask if the comparison Flips.
func (f *Flipper) Near(distance float64) bool { return f.f.Near(distance) }

// End gives the path's result. A path that resumed within a region ends with that region instead, and gives each of its sums.
func (f *Flipper) End(y float64) { f.f.End(y) }

// Back ends a path. The code goes on from the latest state saved at site, with the comparison going the other way,
// or returns if site is negative.
func (f *Flipper) Back() (site int32) { return f.f.Back() }

// Step returns the distance of a rounding of x. The modes are those of Machine.Round.
func Step(mode uint8, x float64) float64 { return boundary.Step(draw.Mode(mode), x) }

// Beyond returns the result of that rounding when it is flipped.
func Beyond(mode uint8, x float64) float64 { return boundary.Beyond(draw.Mode(mode), x) }
