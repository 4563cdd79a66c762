// Package numfmt prints this module's numbers as package fmt prints floats.
package numfmt

import (
	"fmt"
	"reflect"
)

// Format is the Format method of a number that stands for value. The verb %#v
// shows the number's fields, as it would without the method.
func Format[N any, V interface{ Float64() float64 }](f fmt.State, verb rune, number N, value V) {
	var shown any = value
	// A user's type may know nothing of the verbs for floats.
	if _, ok := shown.(fmt.Formatter); !ok && reflect.TypeFor[V]().Kind() != reflect.Float32 {
		shown = value.Float64()
	}
	switch {
	case verb == 'v' && f.Flag('#'):
		// Package fmt calls no method of an unexported field.
		shown = reflect.ValueOf(struct{ hidden N }{number}).Field(0)
	case verb == 's', verb == 'q':
		shown = fmt.Sprint(shown)
	}
	fmt.Fprintf(f, fmt.FormatString(f, verb), shown)
}
