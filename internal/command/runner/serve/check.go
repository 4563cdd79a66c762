package serve

import (
	"github.com/smoothad/smooth/internal/command/checker"
	"github.com/smoothad/smooth/proptest"
)

// This file is copied only for smooth check.

// Nested is proptest.Nested.
type Nested = proptest.Nested

// Checker is checker.New.
var Checker = checker.New
