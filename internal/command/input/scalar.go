package input

import (
	"encoding"
	"errors"
	"fmt"
	"math"
	"math/big"
	"reflect"
	"strconv"
	"strings"
	"time"
)

var (
	timeType     = reflect.TypeFor[time.Time]()
	durationType = reflect.TypeFor[time.Duration]()
	textType     = reflect.TypeFor[encoding.TextUnmarshaler]()
)

func parsesItself(t reflect.Type) bool { return reflect.PointerTo(t).Implements(textType) }

// isScalar reports whether one cell can hold a value of type t.
func isScalar(t reflect.Type) bool {
	return isNumeric(t) || t == durationType || parsesItself(t) || t.Kind() == reflect.Bool || t.Kind() == reflect.String ||
		t.Kind() == reflect.Pointer && t.Elem().Kind() != reflect.Pointer && isScalar(t.Elem())
}

func isNumeric(t reflect.Type) bool {
	return reflect.Int <= t.Kind() && t.Kind() <= reflect.Float64 && t != durationType && !parsesItself(t)
}

func isWhole(t reflect.Type) bool { return isNumeric(t) && t.Kind() < reflect.Float32 }

// setScalar stores text in v, whose type is scalar.
func setScalar(v reflect.Value, text string, m mark) error {
	switch t := v.Type(); {
	case t.Kind() == reflect.Pointer:
		if isMissing(text) { // which a pointer can say
			return nil
		}
		v.Set(reflect.New(t.Elem()))
		return setScalar(v.Elem(), text, m)
	case t == timeType:
		return setTime(v, text)
	case t.PkgPath() != "" && parsesItself(t):
		return v.Addr().Interface().(encoding.TextUnmarshaler).UnmarshalText([]byte(text))
	case t.Kind() == reflect.String:
		v.SetString(strings.Clone(text))
		return nil
	case t.Kind() == reflect.Bool:
		return setBool(v, text)
	case t == durationType:
		d, err := time.ParseDuration(text)
		if err != nil {
			return refusal(text, "a duration such as 1h30m")
		}
		v.SetInt(int64(d))
		return nil
	case v.CanFloat():
		f, err := parseFloat(text, m, t.Bits())
		v.SetFloat(f)
		return err
	}
	return setWhole(v, text, m)
}

// refusal says that text is not what was wanted.
func refusal(text, wanted string) error {
	switch {
	case text == "":
		return errors.New("a value is missing")
	case isMissing(text):
		return fmt.Errorf("a value is missing (%s)", quote(text))
	}
	return fmt.Errorf("%s is not %s", quote(text), wanted)
}

func parseNumber(text string, m mark) (string, error) {
	digits, ok := canonical(text, m)
	switch {
	case ok:
		return digits, nil
	case isNumber(text):
		return "", fmt.Errorf("%s has %v, but other numbers have %v", quote(text), m.other(), m)
	}
	return "", refusal(text, "a number")
}

func parseFloat(text string, m mark, bits int) (float64, error) {
	digits, err := parseNumber(text, m)
	if err != nil {
		return 0, err
	}
	f, err := strconv.ParseFloat(digits, bits)
	if err != nil {
		return 0, fmt.Errorf("%s is too large for a float%d", quote(text), bits)
	}
	if f == 0 {
		if mantissa, _, _ := strings.Cut(strings.ToLower(digits), "e"); strings.ContainsAny(mantissa, "123456789") {
			return 0, fmt.Errorf("%s is too small for a float%d, and would be read as 0", quote(text), bits)
		}
	}
	return f, nil
}

// setWhole takes 12.0 and 1.2e1 for 12, exactly.
func setWhole(v reflect.Value, text string, m mark) error {
	digits, err := parseNumber(text, m)
	if err != nil {
		return err
	}
	if n, err := strconv.ParseInt(digits, 10, 64); err == nil && v.CanInt() && !v.OverflowInt(n) {
		v.SetInt(n)
		return nil
	}
	exact := new(big.Rat)
	if f, err := parseFloat(text, m, 64); err != nil || math.IsInf(f, 0) { // which also bounds the exponent
		return refusal(text, "a whole number within the range of "+v.Kind().String())
	} else if f != 0 {
		exact.SetString(digits)
	}
	switch n := exact.Num(); {
	case !exact.IsInt():
		return refusal(text, "a whole number")
	case v.CanInt() && n.IsInt64() && !v.OverflowInt(n.Int64()):
		v.SetInt(n.Int64())
	case v.CanUint() && n.IsUint64() && !v.OverflowUint(n.Uint64()):
		v.SetUint(n.Uint64())
	default:
		return refusal(text, "within the range of "+v.Kind().String())
	}
	return nil
}

var truths = map[string]bool{
	"true": true, "t": true, "yes": true, "y": true, "1": true, "1.0": true, "wahr": true, "vrai": true, "verdadero": true,
	"false": false, "f": false, "no": false, "n": false, "0": false, "0.0": false, "falsch": false, "faux": false, "falso": false,
}

func setBool(v reflect.Value, text string) error {
	truth, ok := truths[strings.ToLower(text)]
	if !ok {
		return refusal(text, "true or false")
	}
	v.SetBool(truth)
	return nil
}
