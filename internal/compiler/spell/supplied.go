package spell

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/analysis"
)

// Supplied spells a call of a function that has its own derivatives, up to its arguments, and returns the
// places of its parameters and its result. The function and its derivatives run as they were written, on bare values.
func (s *Speller) Supplied(in *analysis.Instance) (head string, params, results []Place) {
	params, results = in.Untranslated()
	if !in.Translated {
		return s.uncopied(in.Named.Object().(*types.Func)) + "(", params, results
	}
	key := fmt.Sprint("supplied ", in.Named, s.Resuming, s.Flipping)
	for _, i := range in.Rule.Inputs {
		params[i] = in.Interface()[i]
		key += s.key(params[i]) + fmt.Sprint(params[i].Varies(params[i].Type)) + boxedParts(params[i])
	}
	results = []Place{Numeric("", results[0].Type).Place}
	declared, called := s.helper()
	if s.Resuming {
		declared, called = declared+s.Local("m")+" *"+s.Runner()+", ", called+s.Local("m")+", "
	}
	return s.Define(key, in.Named.Name(), func(name string) string {
		var names []string
		for i := range params {
			names = append(names, s.Local(fmt.Sprint("p", i)))
		}
		signature := s.Signature(slices.Concat(params, results), len(params), in.Named.Signature.Variadic(), names)
		return fmt.Sprintf("// %s is %s with the derivatives that its directive names.\nfunc %[1]s%[3]s%s {\n%s\n}", name, in.Named.Name(), declared, signature[1:], s.supply(in, params, names))
	}) + called, params, results
}

// supply returns the body of such a function. Each input, float or slice, is a row of a [][]float64, and so is
// each result of a derivative.
func (s *Speller) supply(in *analysis.Instance, params []Place, names []string) string {
	x, v, i, float := s.Local("x"), s.Local("v"), s.Local("i"), s.Universal("float64")
	body := fmt.Sprintf("var %s [%d][]%s\n", x, len(in.Rule.Inputs), s.Num())
	args := slices.Clone(names)
	for row, k := range in.Rule.Inputs {
		p := Operand{Text: names[k], Place: params[k], Addressable: true}
		if analysis.IsFloat(p.Type) {
			body += fmt.Sprintf("%s[%d] = []%s{%s}\n", x, row, s.Num(), s.Number(p))
			args[k] = s.as(p.Type, types.Typ[types.Float64], fmt.Sprintf("%s[%d][0]", v, row))
			continue
		}
		body += fmt.Sprintf("for %s := range %s {\n%s[%d] = %s(%[3]s[%[4]d], %[6]s)\n}\n", i, p.Text, x, row, s.Universal("append"),
			s.Number(Operand{Text: p.Text + "[" + i + "]", Place: p.Part(0), Addressable: true}))
		args[k] = fmt.Sprintf("%s[%d]", v, row)
	}
	if in.Named.Signature.Variadic() {
		args[len(args)-1] += "..."
	}
	functions, runtime := append([]*types.Func{in.Named.Object().(*types.Func)}, in.Rule.Derivatives...), s.Runtime("Supplied")
	if s.Resuming {
		functions, runtime = functions[:2], s.Local("m")+".Supplied"
	}
	body += fmt.Sprintf("return %s(%q, %s[:],\n", runtime, in.Named.Name(), x)
	for order, fn := range functions {
		var got, rows []string
		for k, result := range slices.Collect(fn.Signature().Results().Variables()) {
			got = append(got, s.Local(fmt.Sprint("r", k)))
			if rows = append(rows, got[k]); analysis.IsFloat(result.Type()) {
				rows[k] = "{" + s.as(types.Typ[types.Float64], result.Type(), got[k]) + "}"
			}
		}
		returned := "[][]" + float + "{" + strings.Join(rows, ", ") + "}"
		if order > 1 && rows[0] == got[0] { // a Hessian
			returned = got[0]
		}
		body += fmt.Sprintf("func(%s [][]%s) [][]%[2]s {\n%s := %s(%s)\nreturn %s\n},\n", v, float, strings.Join(got, ", "), s.uncopied(fn), strings.Join(args, ", "), returned)
	}
	return body + ")"
}
