package driver

import (
	"fmt"
	"reflect"
	"strings"

	"github.com/smoothad/smooth/internal/command/deepvalue"
	"github.com/smoothad/smooth/internal/command/input"
)

// Store holds a model's data. Runs share them, unless the model may change
// them. From then on each run gets a copy, as if the program had been started anew.
type Store struct {
	arguments reflect.Value // a struct with a field for each parameter
	data      []Datum
	digest    string
	copies    bool
	// changed is set once the model was seen to change them. Until then, copies are a precaution.
	changed bool
}

// NewStore returns a Store that fills the given struct.
func NewStore(arguments reflect.Value) *Store { return &Store{arguments: arguments} }

// Copies reports whether each run needs a Copy.
func (s *Store) Copies() bool { return s.copies }

// Copy returns a pointer to a copy of the struct that shares nothing with it.
func (s *Store) Copy() reflect.Value { return deepvalue.Copy(s.arguments) }

func (s *Store) load(job *Load) (reply Reply, err error) {
	s.arguments.SetZero()
	s.data, s.digest = nil, ""
	for _, d := range job.Data {
		v := s.arguments.Field(d.Param)
		for _, name := range strings.FieldsFunc(d.Field, func(r rune) bool { return r == '.' }) {
			v = deepvalue.Settable(v.FieldByName(name))
		}
		notes, err := input.Read(input.Target{Name: d.Name, Value: v, Omit: d.Omit}, d.Source)
		if reply.Notes = append(reply.Notes, notes...); err != nil {
			return reply, fmt.Errorf("--data %s: %w", d.Name, err)
		}
	}
	if job.Data != nil {
		s.data, s.digest, s.copies = job.Data, deepvalue.Digest(s.arguments), job.Copies
	}
	reply.Digest = s.digest
	return reply, nil
}

// shared reports whether runs could affect each other through the data.
func (s *Store) shared() bool { return s.data != nil && !s.copies }

// restore calls unshare if the model has changed its data, and reports whether it had.
func (s *Store) restore() bool {
	changed := s.shared() && deepvalue.Digest(s.arguments) != s.digest
	if changed {
		s.unshare()
	}
	return changed
}

// unshare reads the data again, and has each run get a copy. No run may be in progress.
func (s *Store) unshare() {
	_, _ = s.load(&Load{Data: s.data, Copies: true}) // which succeeded before
	s.changed = true
}

// trust has runs share the data, unless the model has changed them.
func (s *Store) trust() {
	s.restore()
	s.copies = s.changed
}
