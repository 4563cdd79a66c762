// Package deepvalue copies and digests values with all that they point to, unexported
// fields included. It serves a model's data, whose types no code here can name.
package deepvalue

import (
	"bufio"
	"crypto/sha256"
	"encoding/binary"
	"fmt"
	"math"
	"reflect"
	"slices"
	"time"
)

// Settable returns an addressable value that can be read and set, even if it was
// reached through an unexported field.
func Settable(v reflect.Value) reflect.Value {
	if v.CanSet() {
		return v
	}
	return reflect.NewAt(v.Type(), v.Addr().UnsafePointer()).Elem()
}

// held returns a pointer to a shallow copy of v.
func held(v reflect.Value) reflect.Value {
	p := reflect.New(v.Type())
	p.Elem().Set(v)
	return p
}

// A time points to its zone, which nothing changes, and which loads itself when used.
var timeType = reflect.TypeFor[time.Time]()

// flat reports whether a value of type t points to nothing that can change.
func flat(t reflect.Type) bool {
	switch t.Kind() {
	case reflect.Pointer, reflect.Slice, reflect.Map, reflect.Interface:
		return false
	case reflect.Array:
		return flat(t.Elem())
	case reflect.Struct:
		for i := 0; t != timeType && i < t.NumField(); i++ {
			if !flat(t.Field(i).Type) {
				return false
			}
		}
	}
	return true
}

// Copy returns a pointer to a copy of v. Pointers that were equal are so in the copy.
func Copy(v reflect.Value) reflect.Value { return copier{}.of(v) }

// copier holds the copy of each pointer.
type copier map[visit]reflect.Value

func (c copier) of(v reflect.Value) reflect.Value {
	p := held(v)
	c.detach(p.Elem())
	return p
}

// detach replaces all that v points to by copies.
func (c copier) detach(v reflect.Value) {
	switch t := v.Type(); t.Kind() {
	case reflect.Struct:
		for i := 0; t != timeType && i < v.NumField(); i++ {
			c.detach(Settable(v.Field(i)))
		}
	case reflect.Slice, reflect.Array:
		if t.Kind() == reflect.Slice && !v.IsNil() {
			v.Set(reflect.AppendSlice(reflect.MakeSlice(t, 0, v.Len()), v))
		}
		if !flat(t.Elem()) {
			for i := range v.Len() {
				c.detach(v.Index(i))
			}
		}
	case reflect.Pointer:
		here := visit{v.Pointer(), t}
		if _, known := c[here]; !known && !v.IsNil() {
			c[here] = held(v.Elem())
			c.detach(c[here].Elem())
		}
		if !v.IsNil() {
			v.Set(c[here])
		}
	case reflect.Interface:
		if !v.IsNil() {
			v.Set(c.of(v.Elem()).Elem())
		}
	case reflect.Map:
		if !v.IsNil() {
			fresh := reflect.MakeMapWithSize(t, v.Len())
			for key, element := range v.Seq2() {
				fresh.SetMapIndex(key, c.of(element).Elem())
			}
			v.Set(fresh)
		}
	}
}

// Digest identifies what an addressable value holds, on any machine.
func Digest(v reflect.Value) string { return (&digester{within: map[visit]bool{}}).of(v) }

type digester struct {
	*bufio.Writer
	depth  int
	within map[visit]bool
}

type visit struct {
	address uintptr
	typ     reflect.Type
}

// shallow is the depth from which cycles are looked for.
const shallow = 8

func (d *digester) of(values ...reflect.Value) string {
	outer, hash := d.Writer, sha256.New()
	d.Writer = bufio.NewWriterSize(hash, 512)
	for _, v := range values {
		d.add(v)
	}
	_ = d.Flush() // a hash does not fail
	d.Writer = outer
	return fmt.Sprintf("%.16x", hash.Sum(nil))
}

func (d *digester) word(w uint64) {
	_, _ = d.Write(binary.LittleEndian.AppendUint64(d.AvailableBuffer(), w))
}

func (d *digester) text(s string) {
	d.word(uint64(len(s)))
	_, _ = d.WriteString(s)
}

func (d *digester) add(v reflect.Value) {
	switch kind := v.Kind(); {
	case v.CanFloat():
		d.word(math.Float64bits(v.Float()))
	case v.CanInt():
		d.word(uint64(v.Int()))
	case v.CanUint():
		d.word(v.Uint())
	case kind == reflect.String:
		d.text(v.String())
	case kind == reflect.Bool || v.CanComplex():
		d.text(fmt.Sprint(v))
	case v.Type() == timeType:
		d.text(v.Interface().(time.Time).Format(time.RFC3339Nano))
	case kind == reflect.Struct:
		for i := range v.NumField() {
			d.add(Settable(v.Field(i)))
		}
	case kind == reflect.Array:
		d.elements(v)
	case v.IsZero():
		d.word(math.MaxUint64)
	case kind == reflect.Interface:
		d.add(held(v.Elem()).Elem())
	case kind == reflect.Pointer || kind == reflect.Slice || kind == reflect.Map:
		d.follow(v)
	}
}

func (d *digester) elements(v reflect.Value) {
	d.word(uint64(v.Len()))
	for i := range v.Len() {
		d.add(v.Index(i))
	}
}

// follow adds what v points to, unless it has been there.
func (d *digester) follow(v reflect.Value) {
	if d.depth >= shallow {
		here := visit{v.Pointer(), v.Type()}
		if d.within[here] {
			return
		}
		d.within[here] = true
	}
	d.depth++
	switch v.Kind() {
	case reflect.Pointer:
		d.add(v.Elem())
	case reflect.Slice:
		d.elements(v)
	default:
		var entries []string
		for key, element := range v.Seq2() {
			entries = append(entries, d.of(held(key).Elem(), held(element).Elem()))
		}
		slices.Sort(entries)
		d.text(fmt.Sprint(entries))
	}
	d.depth--
}
