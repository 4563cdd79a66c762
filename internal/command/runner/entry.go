package runner

import (
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/compiler/signature"
	"github.com/smoothad/smooth/internal/compiler/source"
)

// The main file names none of the model's types, which may be out of its reach.
// Type inference takes them from the function, and makes a struct of its arguments.
// The build line allows that in a module of any age.
const mainTemplate = `//go:build go1.26

package main

import (
	%s
	serve_ %q
)

func smoothArguments_[%s interface{}](func(%s) (%s)) (_ struct{ %s }) { return }

func main() {
	data_ := serve_.Hold(smoothArguments_(%s))
	serve_.Serve(data_, serve_.Model{
%s	})
}
`

// mainFile returns the main function that serves the model.
func mainFile(c candidate, spec Spec) string {
	function := c.name
	switch {
	case c.generic:
		function += "[serve_.Real]"
	case c.decl.Recv != nil:
		function = "(" + types.ExprString(c.decl.Recv.List[0].Type) + ")." + c.decl.Name.Name
	}
	var names, params, fields []string
	for i, p := range c.form.Params {
		name := fmt.Sprint("A", i)
		param, field := name, name
		if c.form.Variadic && i == len(c.form.Params)-1 {
			param, field = "..."+name, "[]"+name
		} else if byAddress(p) {
			param = "*" + name
		}
		names, params, fields = append(names, name), append(params, param), append(fields, name+" "+field)
	}
	results := []string{"R"}
	if c.form.Fails {
		results = append(results, "E")
	}
	var library, model string
	precisions := spec.Precisions
	if spec.Original {
		model, precisions = original(c, function), []int{64}
	}
	if !spec.Original || c.model != nil || c.generic && spec.Paths {
		library, model = fmt.Sprintf("smooth_ %q", source.Library), model+evaluators(c, precisions)
	}
	if c.model != nil {
		model += plain(c, function)
	}
	if c.estimated != nil {
		model += translation(c)
	}
	return fmt.Sprintf(mainTemplate, library, runModule+"/serve", strings.Join(append(names, results...), ", "),
		strings.Join(params, ", "), strings.Join(results, ", "), strings.Join(fields, "; "), function, model)
}

// byAddress reports whether the struct of arguments holds what the parameter points
// to, so that each run has its own.
func byAddress(p signature.Part) bool {
	_, unnamed := types.Unalias(p.Type()).(*types.Pointer)
	return p.Role == signature.Struct && unnamed
}

// argument is what the main file passes for parameter number i, given the struct a_.
func argument(i int, p signature.Part) string {
	if byAddress(p) {
		return fmt.Sprint("&a_.A", i)
	}
	return fmt.Sprint("a_.A", i)
}

// supplier returns the expression for a model's generator number k.
type supplier func(k int, old bool) string

// fill returns the statements that make a_, with the context and generators that the
// command supplies, and with the inputs x_ if asked.
func fill(form *signature.Model, withInputs bool, generator supplier) string {
	body := "a_ := data_.Get()\n"
	inputs, generators := 0, 0
	set := func(target string, role signature.Role) {
		switch {
		case role == signature.Inputs && withInputs:
			body += fmt.Sprintf("serve_.SetAll(&%s, x_)\n", target)
		case role == signature.Input && withInputs:
			body += fmt.Sprintf("serve_.Set(&%s, x_[%d])\n", target, inputs)
			inputs++
		case role == signature.Context:
			body += target + " = serve_.Background()\n"
		case role == signature.Generator, role == signature.OldGenerator:
			body += target + " = " + generator(generators, role == signature.OldGenerator) + "\n"
			generators++
		}
	}
	for i, p := range form.Params {
		set(fmt.Sprint("a_.A", i), p.Role)
		for _, f := range p.Fields {
			set(fmt.Sprint("a_.A", i, ".", f.Path), f.Role)
		}
	}
	return body
}

// call returns the expression that calls the function as it is, and takes its result.
func call(form *signature.Model, function string) string {
	var args []string
	for i, p := range form.Params {
		args = append(args, argument(i, p))
	}
	text := function + "(" + strings.Join(args, ", ") + dots(form.Variadic) + ")"
	if form.Fails {
		text = "serve_.Checked(" + text + ")"
	}
	if form.Vector {
		return "serve_.Results(" + text + ")"
	}
	return "serve_.Result(" + text + ")"
}

// original returns the field of a serve.Model that runs the function as it is.
func original(c candidate, function string) string {
	body := fill(c.form, true, func(k int, old bool) string {
		rng := "rng_"
		if k > 0 { // a model keeps its streams apart for a reason
			rng = "serve_.Fork(rng_)"
		}
		if old {
			rng = "serve_.Old(" + rng + ")"
		}
		return rng
	})
	return fmt.Sprintf("Original: func(x_ []serve_.F64, rng_ *serve_.Rand) serve_.F64 {\n%sreturn %s\n},\n", body, call(c.form, function))
}

// translation returns the field of a serve.Model that boundaries run. That code brings its own generators.
func translation(c candidate) string {
	var get string
	arguments := passed(c.form)
	if arguments != nil {
		get = fill(c.form, false, func(int, bool) string { return "nil" })
	}
	return fmt.Sprintf("Translation: func() serve_.Translation {\n%sreturn %s(%s)\n},\n", get, c.estimated.Translation(), strings.Join(arguments, ", "))
}

// passed returns the arguments that generated functions take besides the inputs.
func passed(form *signature.Model) (arguments []string) {
	for i, p := range form.Params {
		if p.Passed() {
			arguments = append(arguments, argument(i, p))
		}
	}
	return arguments
}

// seeded supplies new generators for the seed that the expression gives.
func seeded(seed string) supplier {
	return func(k int, old bool) string {
		if old {
			return fmt.Sprintf("serve_.SeededOld(%s, %d)", seed, k)
		}
		return fmt.Sprintf("serve_.Seeded(%s, %d)", seed, k)
	}
}

// plain returns the field of a serve.Model that the translation is checked against.
func plain(c candidate, function string) string {
	results := call(c.form, function)
	if !c.form.Vector {
		results = "[]serve_.F64{" + results + "}"
	}
	return fmt.Sprintf("Plain: func(x_ []serve_.F64, seed_ serve_.Seed) []serve_.F64 {\n%sreturn %s\n},\n", fill(c.form, true, seeded("seed_")), results)
}

func dots(spread bool) string {
	if spread {
		return "..."
	}
	return ""
}

// evaluators returns the fields of a serve.Model that make the model's Evaluators.
// A translation always has those in float64, by which it is checked.
func evaluators(c candidate, precisions []int) string {
	generic, maker, several := c.name, "New", ""
	if c.form.Vector {
		maker, several = "NewVector", "[]"
	}
	if c.model != nil {
		generic, precisions = c.model.Generic(), append(slices.Clone(precisions), 64)
	}
	passed, spread := passed(c.form), c.form.Variadic && c.form.Params[len(c.form.Params)-1].Passed()
	// Each Evaluator records its generators once, and all its runs replay those.
	var record, get string
	if passed != nil {
		get = fill(c.form, false, func(k int, old bool) string {
			record += fmt.Sprintf("g%d_ := serve_.Record(%s)\n", k, seeded("o_.Seed")(k, old))
			return fmt.Sprintf("g%d_", k)
		})
	}
	fields := fmt.Sprintf("Vector: %v,\n", c.form.Vector)
	field := func(name string, bits int, body string) {
		fields += fmt.Sprintf("%s: func(o_ smooth_.Options) (*smooth_.Evaluator[serve_.F%d], error) {\n%s%s\n},\n", name, bits, record, body)
	}
	results := fmt.Sprintf("%s(%s%s)", generic, strings.Join(append([]string{"x_"}, passed...), ", "), dots(spread))
	for _, bits := range slices.Compact(slices.Sorted(slices.Values(precisions))) {
		if bits == Nested {
			fields += checker(c.form, record, get, results)
			continue
		}
		number := fmt.Sprintf("smooth_.Number[serve_.F%d]", bits)
		body := fmt.Sprintf("return smooth_.%s(func(x_ []%s) %s {\n%sreturn %s\n}, o_)", maker, number, several+number, get, results)
		if bits == 64 && c.model != nil {
			field("Generic", bits, body)
			// The faster Evaluator keeps one copy of the data.
			body = fmt.Sprintf("if !data_.Copies() {\n%sreturn %s(%s)\n}\n%s", get, c.model.Constructor(), strings.Join(append(passed, "o_"), ", "), body)
		}
		field(fmt.Sprint("F", bits), bits, body)
	}
	return fields
}

// checker returns the field of a serve.Model that smooth check runs. The statements of
// record are run once, and those of get before each call that gives the results.
func checker(form *signature.Model, record, get, results string) string {
	const model = "func(x_ []serve_.Nested) []serve_.Nested"
	if !form.Vector {
		results = "[]serve_.Nested{" + results + "}"
	}
	return fmt.Sprintf("Check: serve_.Checker(func(o_ smooth_.Options) %s {\n%sreturn %s {\n%sreturn %s\n}\n}),\n", model, record, model, get, results)
}
