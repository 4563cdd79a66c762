// Package boundary estimates a gradient from a program's boundaries: the places at which one of its
// comparisons turns. The gradient of the mean is the mean of
//
//	the ordinary derivative + Σ δ(distance)·∇distance·jump,
//
// where the sum is over the comparisons, and a jump is what the result gains if that one alone goes
// from its low side to its high side. A sample is one taped run (tape.go), a window in place of each
// δ (window.go), a flip of the comparisons inside their windows (flipper.go), and one reverse sweep.
//
// The compiler writes the code that a Tape and a Flipper run. Package estimate decides how many
// samples to take, and whether to believe them.
package boundary

// Num is a float64 V with its index I on the tape, which is 0 for a constant.
type Num struct {
	V float64
	I int32
}

// Kind is a kind of Site. Generated files hold these numbers, so they never change.
type Kind uint8

// The kinds.
const (
	// Comparison is a test for less or greater.
	Comparison Kind = iota
	// Kink is a choice within min, max, abs or a sort, whose result some other site may get. It does
	// not jump, but it can leave that site at an exact tie, as in max(x, 0) > 0. Then it is the kink that
	// has the distance. So kinks sleep until an exact tie is seen.
	Kink
	// These compare with a random draw that has no other use. Its density is known, so they need no window.
	Uniform
	Normal
	Exponential
	// Rounding has a boundary at each step.
	Rounding
)

func (k Kind) draws() bool { return k == Uniform || k == Normal || k == Exponential }

// Site is a place in the code that has boundaries.
type Site struct {
	File string
	Line int
	Kind Kind
}

// Code is a model in the two forms that a sample runs. Both meet the same sites in the same order, with
// the same distances, and Spend alike. Each Code has buffers of its own.
type Code struct {
	// Taped returns the result.
	Taped func(*Tape) Num
	// Plain ends each path by End and Back.
	Plain func(*Flipper)
	// Resumes is set if Plain can go on from a site. Otherwise it runs again for each flip.
	Resumes bool
}

// Translation is what the compiler made of a model. The zero value is none.
type Translation struct {
	sites   []Site
	code    func() Code
	global  bool
	refusal string
}

// Translated returns the Translation whose code is made anew for each worker. global says that the
// model draws from the global generators.
func Translated(sites []Site, global bool, code func() Code) Translation {
	return Translation{sites: sites, code: code, global: global}
}

// Refused returns the Translation of a model that has none. why completes "the model cannot be translated, because".
func Refused(why string) Translation { return Translation{refusal: why} }

// Exists reports whether there is code, and otherwise gives the reason if one is known.
func (t Translation) Exists() (ok bool, why string) { return t.code != nil, t.refusal }

// Sites returns the sites by their numbers.
func (t Translation) Sites() []Site { return t.sites }

// Altered returns t with a change to each copy of its code. It is for tests and benchmarks.
func (t Translation) Altered(change func(*Code)) Translation {
	whole := t.code
	t.code = func() Code {
		code := whole()
		change(&code)
		return code
	}
	return t
}

// DrawsGlobally reports whether the model draws from the global generators.
func (t Translation) DrawsGlobally() bool { return t.global }
