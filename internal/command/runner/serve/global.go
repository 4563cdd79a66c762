//go:build !go1.27

package serve

import (
	oldrand "math/rand"
	"math/rand/v2"
	"sync/atomic"
	_ "unsafe" // for go:linkname
)

// Go has no way to seed the global generators, and runs that do not share their
// random numbers can need a hundred times as long. So these name its own variables.
// Raise the build line above once a new release is seen to declare them alike.

//go:linkname global math/rand/v2.globalRand
var global *rand.Rand

//go:linkname oldGlobal math/rand.globalRandGenerator
var oldGlobal atomic.Pointer[oldrand.Rand]

func init() {
	share = func(source, old rand.Source) {
		global = rand.New(source)
		oldGlobal.Store(Old(old))
	}
}
