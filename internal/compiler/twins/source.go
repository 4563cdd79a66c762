// Package twins holds plain Go that is translated in place of functions whose own code
// cannot be, or should not. The table of rules in package analysis says which is for which.
package twins

import _ "embed" // for Source

// Path is the package's import path.
const Path = "github.com/smoothad/smooth/internal/compiler/twins"

// Source is the text of the twins.
//
//go:embed twins.go
var Source string
