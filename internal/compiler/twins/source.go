// Package twins holds plain Go that is translated in place of functions whose own code
// cannot be, or should not. The table of rules in package analysis says which is for which.
package twins

import _ "embed" // for Sources

// Path is the package's import path.
const Path = "github.com/smoothad/smooth/internal/compiler/twins"

var (
	//go:embed twins.go
	ofMath string
	//go:embed order.go
	ofOrder string
	//go:embed gonum.go
	ofGonum string
	//go:embed boundaries.go
	ofBoundaries string
)

// Sources are the texts of the twins' files.
var Sources = []string{ofMath, ofOrder, ofGonum, ofBoundaries}
