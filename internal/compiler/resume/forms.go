package resume

import (
	"fmt"
	"slices"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

// For boundaries a model is flattened twice, once for a genrt.Tape and once for a genrt.Flipper. The sites
// (sites.go) and the costs (loops.go) follow from the SSA alone, so both forms have the same.

// PrintForms returns the function called name, which takes the model's data and returns its genrt.Forms, and the
// sites by their numbers. The analysis is one for boundaries, which NoBoundaries has passed.
// The error says why the model cannot resume.
func PrintForms(s *spell.Speller, name string) (text string, sites []analysis.Boundary, err error) {
	err = attempt(s, func(s *spell.Speller) {
		d := new(flipping)
		p, params := flatten(s, d)
		taped, plain, args := s.Named("taped"), s.Named("plain"), ""
		for i := range len(s.A.Root.Params) - 1 {
			args += p.numbered("data", i) + ", "
		}
		text = fmt.Sprintf("// %s returns the model on a tape, and as plain code that resumes each flip at its site.\nfunc %[1]s(%s) %s {\nreturn %[3]s{Taped: %s(%s), Plain: %s(%[5]s), Resumes: true}\n}",
			name, params, s.Runtime("Forms"), taped, args, plain)
		// Go inlines nothing into a literal whose maker it has inlined.
		const maker = "\n\n//go:noinline\nfunc %s(%s) func(*%s) %s {\n%s}"
		text += fmt.Sprintf(maker, taped, params, s.Runner(), s.Num(), p.printTaped())
		s.Flipping = true
		p, _ = flatten(s, new(flipping))
		text, sites = text+fmt.Sprintf(maker, plain, params, s.Runner(), "", p.printPlain()), d.sites
	})
	return text, sites, err
}

// finish writes the costs, which are known once all is flattened.
func (p *program) finish() {
	for _, b := range p.blocks {
		for i, s := range b.steps {
			if h, ok := s.mark.(head); ok {
				b.steps[i].text = fmt.Sprintf("%s.Spend(%d)", p.Local("m"), h.steps())
			}
		}
	}
}

func (p *program) printTaped() string {
	p.finish()
	p.findLive()
	w := &printer{program: p}
	buffers := w.open(p.Num() + " ")
	w.declareAwake()
	for _, b := range p.blocks {
		if w.block(b); b == p.scope.last {
			w.keep(buffers)
			w.line("return %s", p.scope.result.name)
		}
	}
	w.line("}")
	return withoutIdleLabels(w.String())
}

func (w *printer) declareAwake() {
	if slices.ContainsFunc(w.dialect.(*flipping).sites, isKink) {
		w.line("%s := %s.Awake()\n_ = %[1]s", w.Local("awake"), w.Local("m"))
	}
}
