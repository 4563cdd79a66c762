package analysis

import (
	"errors"
	"go/types"
	"slices"
)

// A flipped run is one that the original never makes, so it must leave no trace. What it prints is left
// out, and what would end the process becomes a panic: see Rule. The built-in print and println are left out too.

// NoBoundaries returns why the model cannot be flipped, or nil. The text completes "the model cannot be
// translated, because". The Refusals count as well.
func (a *Analysis) NoBoundaries() error {
	switch root := a.Root; {
	case !IsFloat(root.Returned()[0].Type):
		return errors.New("it has several results")
	case root.Unknown != "":
		return errors.New("it " + root.Unknown + ", which may do anything")
	case root.Writes(a.Outside) || a.writesData():
		return errors.New("it may change its data or a global")
	case root.Unrepeatable != "":
		return errors.New("it " + root.Unrepeatable + ", which may not repeat itself")
	case a.Recovers():
		return errors.New("it recovers from panics, by which a flipped run is stopped")
	case slices.ContainsFunc(a.sites, func(s *Site) bool { return s.Global != "" && s.Callee.Func.Name() == "Seed" }):
		return errors.New("it seeds the global generator")
	case slices.ContainsFunc(a.Instances, func(in *Instance) bool { return in.Rule.Prints && in.Changes() }):
		return errors.New("it prints by a method that changes something")
	}
	return nil
}

// writesData reports whether the model may change a part of its data that is not outside, such as a generator deep within them.
func (a *Analysis) writesData() bool {
	for n := range reach(targets(inline(a.Root.Params[1:]...))...) {
		if a.Root.writes[n] && !n.mayBeWound() && n.object != nil && n.object.source {
			return true
		}
	}
	return slices.ContainsFunc(a.Root.Interface()[1:len(a.Root.Params)], func(p Place) bool {
		return pointsToGenerator(p.Type) && overlap(inline(p.peek(-1)), a.Root.writes)
	})
}

// pointsToGenerator reports whether t points to a struct that has a generator as a field.
func pointsToGenerator(t types.Type) bool {
	pointer, ok := t.Underlying().(*types.Pointer)
	if !ok || IsGenerator(t) {
		return false
	}
	_, isStruct := pointer.Elem().Underlying().(*types.Struct)
	return isStruct && slices.ContainsFunc(Place{Type: pointer.Elem()}.Parts(), func(p Place) bool { return IsGenerator(p.Type) })
}

// addsNothing reports whether a call of something from outside has no effects but those of its Bodies. Either
// its contract says so, or translated code fails if it finds any other.
func (s *Site) addsNothing() bool {
	if s.method != nil && slices.Contains([]string{"(context.Context).Err", "(error).Error"}, s.method.FullName()) {
		return true
	}
	return s.listed && s.takesActive()
}
