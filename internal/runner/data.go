package runner

import (
	"cmp"
	"fmt"
	"go/types"
	"slices"
	"strings"

	"github.com/smoothad/smooth/internal/driver"
	"github.com/smoothad/smooth/internal/input"
	"github.com/smoothad/smooth/internal/signature"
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
				fields = append(fields, slot{Datum: driver.Datum{Name: f.Name(), Param: i, Field: f.Name()}, typ: f.Type()})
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
		case names == nil:
			return nil, fmt.Errorf("--data: %s takes no data, so none named %q; its float64 parameters are inputs, which --at gives", function, g.Name)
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
			if _, basic := s.typ.Underlying().(*types.Basic); basic {
				value = "VALUE"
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
