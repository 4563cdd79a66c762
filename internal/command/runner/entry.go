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
	library, model := "", original(c, function)
	if !spec.Original {
		library, model = fmt.Sprintf("smooth_ %q", source.Library), evaluators(c, spec.Precisions)
	}
	return fmt.Sprintf(mainTemplate, library, scratchModule+"/serve", strings.Join(append(names, results...), ", "),
		strings.Join(params, ", "), strings.Join(results, ", "), strings.Join(fields, "; "), function, model)
}

// byAddress reports whether the struct of arguments holds what the parameter points
// to, so that each run has its own.
func byAddress(p signature.Part) bool {
	_, unnamed := types.Unalias(p.Type()).(*types.Pointer)
	return p.Role == signature.Struct && unnamed
}

// original returns the field of a serve.Model that calls the function as it is.
func original(c candidate, function string) string {
	var body strings.Builder
	inputs, generators := 0, 0
	set := func(target string, role signature.Role) {
		switch rng := "rng_"; role {
		case signature.Inputs:
			fmt.Fprintf(&body, "serve_.SetAll(&%s, x_)\n", target)
		case signature.Input:
			fmt.Fprintf(&body, "serve_.Set(&%s, x_[%d])\n", target, inputs)
			inputs++
		case signature.Context:
			fmt.Fprintf(&body, "%s = serve_.Background()\n", target)
		case signature.Generator, signature.OldGenerator:
			if generators++; generators > 1 { // a model keeps its streams apart for a reason
				rng = "serve_.Fork(rng_)"
			}
			if role == signature.OldGenerator {
				rng = "serve_.Old(" + rng + ")"
			}
			fmt.Fprintf(&body, "%s = %s\n", target, rng)
		}
	}
	var args []string
	for i, p := range c.form.Params {
		arg := fmt.Sprint("a_.A", i)
		set(arg, p.Role)
		for _, f := range p.Fields {
			set(arg+"."+f.Path, f.Role)
		}
		if byAddress(p) {
			arg = "&" + arg
		}
		args = append(args, arg)
	}
	result := "serve_.Result"
	if c.form.Fails {
		result = "serve_.Checked"
	}
	return fmt.Sprintf("Original: func(x_ []serve_.F64, rng_ *serve_.Rand) serve_.F64 {\na_ := data_.Get()\n%sreturn %s(%s(%s%s))\n},\n",
		&body, result, function, strings.Join(args, ", "), dots(c.form.Variadic))
}

func dots(spread bool) string {
	if spread {
		return "..."
	}
	return ""
}

// evaluators returns the fields of a serve.Model that make the model's Evaluators.
func evaluators(c candidate, precisions []int) string {
	generic, maker, several := c.name, "New", ""
	if c.form.Vector {
		maker, several = "NewVector", "[]"
	}
	if c.model != nil {
		generic = c.model.Generic()
	}
	var data []string
	get, spread := "", false
	for i, p := range c.form.Params {
		if spread = p.Role == signature.Data && c.form.Variadic; p.Role == signature.Data {
			data, get = append(data, fmt.Sprint("a_.A", i)), "a_ := data_.Get(); "
		}
	}
	fields := fmt.Sprintf("Vector: %v,\n", c.form.Vector)
	for _, bits := range slices.Compact(slices.Sorted(slices.Values(precisions))) {
		number := fmt.Sprintf("smooth_.Number[serve_.F%d]", bits)
		body := fmt.Sprintf("return smooth_.%s(func(x_ []%s) %s { %sreturn %s(%s%s) }, o_)",
			maker, number, several+number, get, generic, strings.Join(append([]string{"x_"}, data...), ", "), dots(spread))
		if bits == 64 && c.model != nil { // the faster Evaluator keeps one copy of the data
			body = fmt.Sprintf("if !data_.Copies() { %sreturn %s(%s) }\n%s", get, c.model.Constructor(), strings.Join(append(data, "o_"), ", "), body)
		}
		fields += fmt.Sprintf("F%d: func(o_ smooth_.Options) (*smooth_.Evaluator[serve_.F%[1]d], error) {\n%s\n},\n", bits, body)
	}
	return fields
}
