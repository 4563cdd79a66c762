package driver

import (
	"fmt"
	"reflect"

	"github.com/smoothad/smooth/internal/deep"
	"github.com/smoothad/smooth/internal/input"
)

// Store holds a model's data. Runs share them, unless the model turns out to change
// them. From then on each run gets a copy, as if the program had been started anew.
type Store struct {
	arguments reflect.Value // a struct with a field for each parameter
	data      []Datum
	digest    string
	copies    bool
}

// NewStore returns a Store that fills the given struct.
func NewStore(arguments reflect.Value) *Store { return &Store{arguments: arguments} }

// Copies reports whether each run needs a Copy.
func (s *Store) Copies() bool { return s.copies }

// Copy returns a pointer to a copy of the struct that shares nothing with it.
func (s *Store) Copy() reflect.Value { return deep.Copy(s.arguments) }

func (s *Store) load(data []Datum) (reply Reply, err error) {
	s.arguments.SetZero()
	s.data, s.digest = nil, ""
	for _, d := range data {
		v := s.arguments.Field(d.Param)
		if d.Field != "" {
			v = deep.Settable(v.FieldByName(d.Field))
		}
		notes, err := input.Read(input.Target{Name: d.Name, Value: v, Omit: d.Omit}, d.Source)
		if reply.Notes = append(reply.Notes, notes...); err != nil {
			return reply, fmt.Errorf("--data %s: %w", d.Name, err)
		}
	}
	if data != nil {
		s.data, s.digest = data, deep.Digest(s.arguments)
	}
	reply.Digest = s.digest
	return reply, nil
}

// restore reads the data again if the model has changed them, and reports whether
// it had. No run may be in progress.
func (s *Store) restore() bool {
	if s.data == nil || s.copies || deep.Digest(s.arguments) == s.digest {
		return false
	}
	_, err := s.load(s.data)
	s.copies = err == nil // as it was the first time
	return true
}
