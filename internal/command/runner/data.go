package runner

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/command/driver"
	"github.com/smoothad/smooth/internal/command/input"
	"github.com/smoothad/smooth/internal/compiler/signature"
)

// Named is a value of --data.
type Named struct {
	Name string
	input.Source
}

// slot is something that --data can give.
type slot struct {
	driver.Datum
	typ types.Type
	// alone says that nothing else can give it. The fields of a struct can come one by
	// one, or all at once.
	alone bool
}

func slotsOf(form *signature.Model) (slots []slot) {
	for i, p := range form.Params {
		name := p.Name()
		if name == "" || name == "_" {
			name = fmt.Sprint("arg", i)
		}
		whole := slot{driver.Datum{Name: name, Param: i}, p.Type(), p.Role == signature.Data}
		var fields []slot
		for _, f := range p.Fields {
			if f.Role == signature.Data {
				fields = append(fields, slot{Datum: driver.Datum{Name: f.Name(), Param: i, Field: f.Path}, typ: f.Type()})
			} else {
				whole.Omit = append(whole.Omit, f.Name())
			}
		}
		if whole.alone && !p.IsEmpty() || fields != nil {
			slots = append(append(slots, whole), fields...)
		}
	}
	for k, s := range slots {
		if s.Field != "" && slices.ContainsFunc(slots, func(t slot) bool { return t.Name == s.Name && (t.Param != s.Param || t.Field == "") }) {
			slots[k].Name = form.Params[s.Param].Name() + "." + s.Field
		}
	}
	return slots
}

func isInput(form *signature.Model, name string) bool {
	return slices.Contains(form.Names, name) ||
		slices.ContainsFunc(form.Params, func(p signature.Part) bool { return p.Role == signature.Inputs && p.Name() == name })
}

// bind gives each of a model's data its value. All are needed, and no others.
func bind(function string, form *signature.Model, given []Named, pkg *types.Package) (data []driver.Datum, err error) {
	slots := slotsOf(form)
	var names []string
	for _, s := range slots {
		names = append(names, s.Name)
	}
	covered := func(s slot) bool {
		return slices.ContainsFunc(data, func(d driver.Datum) bool {
			return d.Param == s.Param && (d.Field == s.Field || d.Field == "" || s.Field == "")
		})
	}
	for _, g := range given {
		k, err := input.Find(g.Name, names)
		switch {
		case err != nil && isInput(form, g.Name):
			return nil, fmt.Errorf("--data: %s is an input of %s, so --at gives it; a first []float64 holds the inputs, or else each float64 is one", g.Name, function)
		case names == nil:
			return nil, fmt.Errorf("--data: %s takes no data, so none named %q", function, g.Name)
		case err != nil:
			return nil, fmt.Errorf("--data: %w, the data of %s", err, function)
		case covered(slots[k]):
			return nil, fmt.Errorf("--data gives %s twice", names[k])
		}
		slots[k].Source = g.Source
		data = append(data, slots[k].Datum)
	}

	var lacking, flags []string
	for _, s := range slots {
		if (s.alone || s.Field != "") && !covered(s) {
			value := "@FILE"
			switch t := s.typ.Underlying().(type) {
			case *types.Basic:
				value = "VALUE"
			case *types.Signature, *types.Chan, *types.Interface:
				if face, ok := t.(*types.Interface); !ok || !face.Empty() {
					return nil, fmt.Errorf("%s takes data that no file can give (%s %s); call it from a function that supplies that, and takes a *rand.Rand if it needs one",
						function, s.Name, types.TypeString(s.typ, types.RelativeTo(pkg)))
				}
			}
			lacking = append(lacking, s.Name+" "+types.TypeString(s.typ, types.RelativeTo(pkg)))
			flags = append(flags, "--data "+s.Name+"="+value)
		}
	}
	if lacking != nil {
		return nil, fmt.Errorf("%s takes data (%s); give %s", function, strings.Join(lacking, ", "), strings.Join(flags, " "))
	}
	slices.SortFunc(data, func(a, b driver.Datum) int { return cmp.Or(a.Param-b.Param, cmp.Compare(a.Field, b.Field)) })
	return data, nil
}
