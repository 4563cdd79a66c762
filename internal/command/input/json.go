package input

import (
	"encoding/json"
	"errors"
	"fmt"
	"reflect"
	"slices"
	"strings"

	"github.com/tailscale/hujson"
)

// lenientBytes is the largest JSON that may have comments and trailing commas.
// Those are typed by hand, and finding them takes far more memory.
const lenientBytes = 1 << 24

// standardJSON returns the text as valid JSON, with every value where it was.
func (r *reading) standardJSON() (string, error) {
	text := []byte(r.Text)
	if json.Valid(text) {
		return r.Text, nil
	}
	if len(text) <= lenientBytes && strings.Count(r.Text, "[")+strings.Count(r.Text, "{") < 1<<16 { // it recurses
		if standard, err := hujson.Standardize(append(slices.Clone(text), '\n')); err == nil && json.Valid(standard) {
			return string(standard), nil
		}
	}
	err := json.Unmarshal(text, new(json.RawMessage))
	offset := len(text)
	if syntax, ok := errors.AsType[*json.SyntaxError](err); ok {
		offset = int(syntax.Offset) - 1
	}
	return "", r.errorAt(offset, fmt.Errorf("this is not JSON: %w", err))
}

// isJSONLines reports whether text is two objects or more, one on each line.
func isJSONLines(text string) bool {
	objects := 0
	for line := range strings.Lines(text) {
		if line = strings.TrimSpace(line); line != "" {
			if objects++; line[0] != '{' || !json.Valid([]byte(line)) {
				return false
			}
		}
	}
	return objects > 1
}

// jsonReader is stricter than json.Unmarshal, which leaves a zero for a null or an
// absent key, and drops unknown keys and unexported fields in silence.
type jsonReader struct {
	*reading
	text   string
	tokens *json.Decoder
	fields map[reflect.Type][]field
	// unknown and private are the keys that were left out, and the fields.
	unknown, private []string
	nanoseconds      bool // that has been noted
}

// json reads the text into v. A struct's fields that are named in omit get no value.
func (r *reading) json(v reflect.Value, omit []string) error {
	text, lines := r.Text, v.Kind() == reflect.Slice && isJSONLines(r.Text)
	if !lines {
		var err error
		if text, err = r.standardJSON(); err != nil {
			return err
		}
	}
	j := &jsonReader{reading: r, text: text, tokens: json.NewDecoder(strings.NewReader(text)), fields: map[reflect.Type][]field{}}
	j.tokens.UseNumber()
	if omit != nil {
		j.fields[v.Type()] = slices.DeleteFunc(fieldsOf(v.Type()), func(f field) bool { return slices.Contains(omit, f.Name) })
	}
	for more := true; more; more = lines && j.tokens.More() {
		next := v
		if lines {
			next = grow(v)
		}
		if err := j.value(next); err != nil {
			return err
		}
	}
	if lines {
		v.SetCap(v.Len())
	}
	if j.unknown != nil {
		r.note("left out %s", quoteAll(j.unknown))
	}
	if j.private != nil {
		r.note("no key gives %s, which stays zero", quoteAll(j.private))
	}
	return nil
}

// next returns the offset of the next token.
func (j *jsonReader) next() int {
	return len(j.text) - len(strings.TrimLeft(j.text[j.tokens.InputOffset():], " \t\r\n,:"))
}

var jsonType = reflect.TypeFor[json.Unmarshaler]()

func (j *jsonReader) value(v reflect.Value) error {
	at, t := j.next(), v.Type()
	start := j.text[at]
	switch kind := t.Kind(); {
	case start == 'n' && slices.Contains([]reflect.Kind{reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface, reflect.Func, reflect.Chan}, kind):
		_, err := j.tokens.Token()
		return err
	case start == 'n':
		return j.errorAt(at, refusal("null", ""))
	case kind == reflect.Pointer:
		v.Set(reflect.New(t.Elem()))
		return j.value(v.Elem())
	case t.PkgPath() != "" && t != timeType && reflect.PointerTo(t).Implements(jsonType),
		kind == reflect.Interface && t.NumMethod() == 0,
		start == '"' && kind == reflect.Slice && t.Elem().Kind() == reflect.Uint8,
		start != '"' && t == durationType:
		if t == durationType && !j.nanoseconds {
			j.nanoseconds = true
			j.note("a duration that is a number counts nanoseconds; for seconds, write \"90s\"")
		}
		var raw json.RawMessage
		if err := errors.Join(j.tokens.Decode(&raw), json.Unmarshal(raw, v.Addr().Interface())); err != nil {
			return j.errorAt(at, err)
		}
		return nil
	case start == '[' && (kind == reflect.Slice || kind == reflect.Array):
		return j.elements(v, at)
	case start == '{' && kind == reflect.Map && isScalar(t.Key()):
		return j.entries(v)
	case start == '{' && kind == reflect.Struct:
		return j.object(v, at)
	case start == '[' || start == '{' || !isScalar(t):
		return j.errorAt(at, fmt.Errorf("%s does not fit the type %v", quote(j.text[at:min(at+200, len(j.text))]), t))
	}
	token, err := j.tokens.Token()
	if text, quoted := token.(string); err == nil && quoted {
		err = setTyped(v, text)
	} else if err == nil {
		err = setScalar(v, j.text[at:j.tokens.InputOffset()], point)
	}
	if err != nil {
		return j.errorAt(at, err)
	}
	return nil
}

// within calls each until an array or object ends.
func (j *jsonReader) within(each func() error) error {
	_, err := j.tokens.Token()
	for err == nil && j.tokens.More() {
		err = each()
	}
	if err == nil {
		_, err = j.tokens.Token()
	}
	return err
}

// grow adds an element to a slice, and returns it.
func grow(slice reflect.Value) reflect.Value {
	slice.Grow(1)
	slice.SetLen(slice.Len() + 1)
	return slice.Index(slice.Len() - 1)
}

func (j *jsonReader) elements(v reflect.Value, at int) error {
	all := reflect.New(reflect.SliceOf(v.Type().Elem())).Elem()
	all.Set(reflect.MakeSlice(all.Type(), 0, 0))
	if err := j.within(func() error { return j.value(grow(all)) }); err != nil {
		return err
	}
	if v.Kind() == reflect.Array && v.Len() != all.Len() {
		return j.errorAt(at, fmt.Errorf("the type %v takes %d values, not %d", v.Type(), v.Len(), all.Len()))
	}
	v.Set(all.Slice3(0, all.Len(), all.Len()).Convert(v.Type()))
	return nil
}

// members calls each for the keys of an object, with their offsets.
func (j *jsonReader) members(each func(key string, at int) error) error {
	return j.within(func() error {
		at := j.next()
		key, err := j.tokens.Token()
		if err != nil {
			return err
		}
		return each(key.(string), at)
	})
}

func givenTwice(name string) error { return fmt.Errorf("%s is given twice", quote(name)) }

func (j *jsonReader) entries(v reflect.Value) error {
	v.Set(reflect.MakeMap(v.Type()))
	return j.members(func(text string, at int) error {
		key, element := reflect.New(v.Type().Key()).Elem(), reflect.New(v.Type().Elem()).Elem()
		if err := setTyped(key, text); err != nil {
			return j.errorAt(at, err)
		}
		if v.MapIndex(key).IsValid() {
			return j.errorAt(at, givenTwice(text))
		}
		err := j.value(element)
		v.SetMapIndex(key, element)
		return err
	})
}

func (j *jsonReader) object(v reflect.Value, start int) error {
	fields, known := j.fields[v.Type()]
	if !known {
		fields = fieldsOf(v.Type())
		j.fields[v.Type()] = fields
	}
	given := make([]bool, len(fields))
	err := j.members(func(key string, at int) error {
		i := slices.IndexFunc(fields, func(f field) bool { return slices.Contains(f.names, key) })
		if i < 0 {
			i = fieldFor(key, fields)
		}
		switch {
		case i < 0:
			j.unknown = addFew(j.unknown, key)
			return j.tokens.Decode(new(json.RawMessage))
		case given[i]:
			return j.errorAt(at, givenTwice(key))
		}
		given[i] = true
		return j.value(fields[i].in(v))
	})
	needed, private := absent(fields, func(i int) bool { return given[i] })
	if err == nil && needed != nil {
		err = j.errorAt(start, fmt.Errorf("this object has no key %s", quoteAll(needed)))
	}
	j.private = addFew(j.private, private...)
	return err
}

// addFew adds the names that are new, while there are few enough to show.
func addFew(list []string, names ...string) []string {
	for _, name := range names {
		if len(list) < 100 && !slices.Contains(list, name) {
			list = append(list, name)
		}
	}
	return list
}
