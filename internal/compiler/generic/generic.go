// Package generic prints a model over num.Real, from its syntax and in its user's names.
//
// It decides nothing. The analysis says which functions to translate, where each value is,
// which calls to make ahead of their statement, and which statements to smooth by themselves.
//
// For the method of boundaries it prints the same code over two fixed types: see forms.go.
package generic

import (
	"fmt"
	"go/types"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/source"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

type (
	operand = spell.Operand
	place   = analysis.Place
)

// Options say how to print a model.
type Options struct {
	// Name is that of the generic function, and Of that of the model.
	Name, Of string
	// Direct says that the entry only calls the model, which may then take its place.
	Direct bool
	// Marked has comparisons report their files as source.Mark spells them.
	Marked bool
	// Merged names the translation that merges paths, if there is one. Obstacles says why some loops do not.
	Merged, Obstacles string
}

type printer struct {
	*spell.Speller
	Options
	// form is nil, except for boundaries.
	form *form
	// runs is set if every function takes a genrt.Run first, or what its form passes.
	runs        bool
	entry       *analysis.Instance
	functions   []*function
	printed     map[*analysis.Instance]*function
	queue       []func()
	dispatchers map[*analysis.Site]*function
	problems    []source.Problem
}

// function is a generated function. Until all are known, its text refers to each by its number.
type function struct {
	id                    int
	hint, doc, line, text string
}

func (f *function) String() string { return "\x01" + strconv.Itoa(f.id) + "\x01" }

var reference = regexp.MustCompile("\x01\\d+\x01")

// Print adds the model's functions to its file, and returns what of the user's code it cannot spell.
func Print(s *spell.Speller, o Options) []source.Problem {
	a, p := s.A, newPrinter(s, o)
	p.runs = a.Boxes || a.Separates || len(a.Draws) > 0
	entry := a.Root
	if model := a.Root.Sites()[len(a.Root.Sites())-1].Callee; o.Direct && !p.runs && model.Refusal == "" && model.Rule.Kind == analysis.Code && p.signature(model.Body) == p.signature(entry.Body) && namesAll(model) {
		entry = model
	}
	p.print(entry)
	return p.problems
}

// namesAll reports whether each parameter of the function can be passed on.
func namesAll(in *analysis.Instance) bool {
	return !slices.ContainsFunc(slices.Collect(in.Func.Signature.Params().Variables()), func(p *types.Var) bool { return p.Name() == "" || p.Name() == "_" })
}

func newPrinter(s *spell.Speller, o Options) *printer {
	return &printer{Speller: s, Options: o, printed: map[*analysis.Instance]*function{}, dispatchers: map[*analysis.Site]*function{}}
}

func (p *printer) print(entry *analysis.Instance) {
	p.entry, p.name(entry).doc = entry, p.Of
	for ; len(p.queue) > 0; p.queue = p.queue[1:] {
		p.queue[0]()
	}
	p.emit()
}

func (p *printer) signature(b *analysis.Body) string {
	return p.Signature(b.Interface(), len(b.Params), b.Func.Signature.Variadic(), nil)
}

// add returns a new function, whose text write returns later.
func (p *printer) add(hint string, write func(*function) string) *function {
	f := &function{id: len(p.functions), hint: hint}
	p.functions, p.queue = append(p.functions, f), append(p.queue, func() { f.text = write(f) })
	return f
}

// name returns the translation of an instance, and has it written.
func (p *printer) name(in *analysis.Instance) *function {
	if p.printed[in] == nil {
		hint, _, _ := strings.Cut(strings.NewReplacer("$", "Func", "#", "").Replace(in.Named.Name()), "[")
		if recv := in.Named.Signature.Recv(); recv != nil {
			hint = spell.Word(recv.Type()) + spell.Upper(hint)
		}
		p.printed[in] = p.add(hint, func(f *function) string { return p.write(in, f) })
		p.printed[in].doc = strings.TrimPrefix(in.Named.RelString(p.A.Home.Types), "smooth")
	}
	return p.printed[in]
}

// emit names the functions and adds them to the file. Those that read alike, and call
// functions that do, are one.
func (p *printer) emit() {
	class := make([]int, len(p.functions))
	callees := make([][]int, len(p.functions))
	keys := make([]string, len(p.functions))
	for i, f := range p.functions {
		keys[i] = f.line + reference.ReplaceAllStringFunc(f.text, func(ref string) string {
			id, _ := strconv.Atoi(ref[1 : len(ref)-1])
			callees[i] = append(callees[i], id)
			return ""
		})
	}
	for count := -1; ; {
		first := map[string]int{}
		for i, key := range keys {
			if _, ok := first[key]; !ok {
				first[key] = i
			}
			class[i] = first[key]
		}
		if len(first) == count {
			break
		}
		count = len(first)
		for i := range keys {
			key := strconv.AppendInt(nil, int64(class[i]), 36)
			for _, id := range callees[i] {
				key = strconv.AppendInt(append(key, ' '), int64(class[id]), 36)
			}
			keys[i] = string(key)
		}
	}
	names, over, generic, word := map[int]string{0: p.Name}, "over any num.Real", "", ""
	if p.A.Merging {
		over, word = over+", with the paths of its loops merged", "Merged"
	}
	if p.form == nil {
		generic = p.Generic()
	} else {
		over, word = "for a "+p.form.engineType(), p.form.word()
	}
	for i, f := range p.functions[1:] {
		if class[i+1] == i+1 {
			names[i+1] = p.Named(f.hint + word)
		}
	}
	for i, f := range p.functions {
		if class[i] == i {
			p.Functions = append(p.Functions, fmt.Sprintf("// %s is %s %s.\n%sfunc %[1]s%[5]s%s", names[i], f.doc, over, f.line, generic,
				reference.ReplaceAllStringFunc(f.text, func(ref string) string {
					id, _ := strconv.Atoi(ref[1 : len(ref)-1])
					return names[class[id]]
				})))
		}
	}
}
