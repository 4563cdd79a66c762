package driver

import "github.com/smoothad/smooth/kernel"

// Kernels are the kernels by their names on the command line.
var Kernels = map[string]kernel.Kernel{
	"logistic": kernel.Logistic{}, "gaussian": kernel.Gaussian{}, "arctan": kernel.Arctan{},
	"uniform": kernel.Uniform{}, "triweight": kernel.Triweight{},
}
