package naive

import "embed"

// Source holds the rest of this package. A module made by a test cannot import an
// internal package, so it gets a copy.
//
//go:embed enumerate.go jet.go number.go
var Source embed.FS
