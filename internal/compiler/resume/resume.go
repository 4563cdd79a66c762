// Package resume prints a model as float64 code that goes on from a split, instead of
// running again from the top.
//
// It inlines the SSA of every translated function, and writes one function of labels and
// gotos. A split pushes the live variables on a stack. Stores are noted on trails, and memory
// comes from arenas, so that backing up undoes both. A model that does not allow this still
// runs, by way of its generic translation.
//
// The same flattening, in another dialect, gives the two forms that the method of boundaries runs: see forms.go.
package resume

import (
	"errors"
	"fmt"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
	"github.com/smoothad/smooth/internal/compiler/spell"
)

type place = analysis.Place

func giveUp(why string) { panic(spell.Unspellable(why)) }

// Print returns the function called name, which takes the model's data. generic is the name of the
// generic translation, and merges says that this can merge paths. The error says why the model cannot resume.
func Print(s *spell.Speller, generic, name string, merges bool) (text string, err error) {
	switch root := s.A.Root; {
	case !analysis.IsFloat(root.Returned()[0].Type):
		return "", errors.New("it has several results")
	case root.Unknown != "":
		return "", errors.New("it " + root.Unknown + ", which may do anything")
	case root.Writes(s.A.Outside):
		return "", errors.New("it may change its data or a global")
	case root.Unrepeatable != "":
		return "", errors.New("it " + root.Unrepeatable + ", which may not repeat itself")
	}
	err = attempt(s, func(s *spell.Speller) {
		p, params := flatten(s, smoothing{})
		p.analyse()
		p.protect()
		text = fmt.Sprintf("// %s returns %s as code that resumes at its splits.\nfunc %[1]s(%[3]s) func(*%s) {\n%s}", name, generic, params, s.Runtime("Machine"), p.print(merges))
	})
	return text, err
}

// attempt runs a printer, and returns why it gave up.
func attempt(s *spell.Speller, write func(*spell.Speller)) (err error) {
	s.Attempt(func(s *spell.Speller) (ok bool) {
		defer func() {
			switch why := recover().(type) {
			case nil:
			case spell.Unspellable:
				err = errors.New(string(why))
			default:
				panic(why)
			}
		}()
		write(s)
		return true
	})
	return err
}

// flatten returns the model as blocks, and the parameters that hold its data.
func flatten(s *spell.Speller, d dialect) (_ *program, parameters string) {
	root := s.A.Root
	top := &frame{program: &program{Speller: s, dialect: d, generators: map[string]value{}}}
	whole := &scope{last: new(block)}
	top.scope = whole
	top.start(new(block))
	top.startGenerators()
	places := root.Interface()
	args := []value{top.assign(places[0], literal(top.Local("m")+".Inputs()"))}
	var params []string
	for i, p := range places[1:len(root.Params)] {
		data := top.numbered("data", i)
		args, params = append(args, top.assign(p, literal(data))), append(params, data+" "+s.Type(p))
		args[i+1].uses[0].constant = data
	}
	whole.result = top.newVariable(root.Returned()[0])
	top.inline(root.Body, args, nil, func(f *frame, results []value) {
		f.copyTo([]*variable{whole.result}, results)
		f.jump(whole.last)
	})
	top.start(whole.last)
	top.emit(nil, "§", whole.result.value()).text = ""

	top.simplify()
	return top.program, strings.Join(params, ", ")
}
