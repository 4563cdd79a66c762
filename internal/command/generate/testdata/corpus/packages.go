package corpus

import (
	"example.com/user/util"
)

//smooth:model
func OtherPackage(x []float64) float64 {
	fixed, moving := util.Range{Lo: -1, Hi: 0.5}, util.Range{Lo: x[1] - 1, Hi: 1}
	return fixed.Clamp(x[0]) * moving.Clamp(util.Leaky(x[2])) * square(x[1])
}
