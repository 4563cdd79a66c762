package input

import (
	"cmp"
	"reflect"
	"regexp"
	"strings"
)

// Target is a parameter of a model, whose type is known only once that is built.
type Target struct {
	Name  string
	Value reflect.Value // settable
	// Omit names the fields of a struct that get their values elsewhere.
	Omit []string
}

// jsonStart matches the start of a JSON array or object, even below comments.
var jsonStart = regexp.MustCompile(`^(\s|//.*\n|/\*(?s:.*?)\*/)*(\{|\[\s*([^\pL]|true|false|null|NaN|Infinity))`)

// Read stores the source in the target. It takes JSON for any type, a table for a
// slice of numbers, of such slices or of structs, and typed text for a scalar or a
// slice of them. The notes say what was left out.
func Read(to Target, from Source) (notes []string, err error) {
	r := &reading{Source: from}
	err = r.read(to.Value, to)
	return r.notes, err
}

func (r *reading) read(v reflect.Value, to Target) error {
	t, text := v.Type(), strings.TrimSpace(r.Text)
	isList := t.Kind() == reflect.Slice || t.Kind() == reflect.Array
	switch {
	case isScalar(t) && (r.File == "" && !strings.HasPrefix(text, `"`) || isNumeric(t) && isNumber(text)):
		if t.Kind() == reflect.String {
			text = r.Text
		}
		if err := setTyped(v, text); err != nil {
			return r.errorAt(0, err)
		}
		return nil
	case text == "":
		return r.errorf("it is empty")
	case t.Kind() == reflect.Pointer && text != "null":
		v.Set(reflect.New(t.Elem()))
		return r.read(v.Elem(), to)
	case !isList || isScalar(t) || text == "null":
		return r.json(v, to.Omit)
	}
	if t.Kind() == reflect.Array {
		return r.array(v, to)
	}
	isJSON, element := jsonStart.MatchString(text[:min(len(text), 1<<16)]), t.Elem()
	printed := opening.MatchString(text[:min(len(text), 64)]) && !strings.ContainsAny(text[:1], "([") // as array([1. 2.])
	if isScalar(element) && (r.File == "" || isJSON || printed) {
		if _, err := r.standardJSON(); err != nil || !isJSON {
			return r.list(v)
		}
	}
	if isJSON || r.File == "" || text[0] == '"' && element.Kind() == reflect.Uint8 {
		return r.json(v, nil)
	}
	return r.table(v, to.Name)
}

func (r *reading) array(v reflect.Value, to Target) error {
	all := reflect.New(reflect.SliceOf(v.Type().Elem())).Elem()
	if err := r.read(all, to); err != nil {
		return err
	}
	if all.Len() != v.Len() {
		return r.errorf("%s takes %d values, not %d", to.Name, v.Len(), all.Len())
	}
	reflect.Copy(v, all)
	return nil
}

func (r *reading) table(v reflect.Value, name string) error {
	t, err := newTable(r)
	if err != nil {
		return err
	}
	element := v.Type().Elem()
	if element.Kind() == reflect.Pointer && element.Elem().Kind() == reflect.Struct {
		element = element.Elem()
	}
	switch kind := element.Kind(); {
	case isNumeric(element):
		return t.vector(v, name)
	case (kind == reflect.Slice || kind == reflect.Array) && isNumeric(element.Elem()):
		return t.matrix(v, name)
	case kind == reflect.Struct && !isScalar(element):
		return t.structs(v, element)
	}
	return r.errorf("a table cannot give the type %v; write it as JSON", v.Type())
}

// list reads typed values into the slice v.
func (r *reading) list(v reflect.Value) error {
	items, m, err := r.items()
	switch element := v.Type().Elem(); {
	case err != nil:
		return err
	case isNumeric(element) && r.cutsNumbers():
		return r.errorf("%s", cutNumbers)
	case !isNumeric(element) && len(items) > 1 && !strings.ContainsAny(r.Text, ",;["): // text may have spaces
		items = []item{{text: strings.TrimSpace(r.Text)}}
	}
	v.Set(reflect.MakeSlice(v.Type(), len(items), len(items)))
	for k, item := range items {
		if item.name != "" {
			return r.errorf("%s is a name, but these values have none; give each parameter a flag of its own", quote(item.name))
		}
		if err := setScalar(v.Index(k), item.text, m); err != nil {
			return r.errorAt(item.offset, err)
		}
	}
	return nil
}

// setTyped is setScalar for a text that stands alone, and so must show its own mark.
func setTyped(v reflect.Value, text string) error {
	var n notation
	if t := v.Type(); isNumeric(t) || t.Kind() == reflect.Pointer && isNumeric(t.Elem()) {
		text = strings.TrimSpace(text)
		if n.observe(text, isWhole(t)); strings.Contains(n.doubt, ",") && n.guess == 0 {
			return ambiguous(text)
		}
		if strings.Contains(text, ".") && !strings.Contains(text, ",") {
			n.mark = point
		}
	}
	return setScalar(v, text, cmp.Or(n.mark, n.guess, point))
}
