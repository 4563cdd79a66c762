package source

// gonum's package mat takes its workspaces from pools, which all goroutines share. The method of boundaries
// refuses a model that writes to such memory. So the package is read with one more file, whose functions
// stand in for those of the pools.
const (
	matPath       = "gonum.org/v1/gonum/mat"
	matWorkspaces = `package mat

func freshDense(r, c int, _ bool) *Dense { return NewDense(r, c, nil) }

func freshSymDense(n int, _ bool) *SymDense { return NewSymDense(n, nil) }

func freshTriDense(n int, kind TriKind, _ bool) *TriDense { return NewTriDense(n, kind, nil) }

func freshVecDense(n int, _ bool) *VecDense { return NewVecDense(n, nil) }

func freshFloat64s(n int, _ bool) []float64 { return make([]float64, n) }

func freshInts(n int, _ bool) []int { return make([]int, n) }

func dropDense(*Dense) {}

func dropSymDense(*SymDense) {}

func dropTriDense(*TriDense) {}

func dropVecDense(*VecDense) {}

func dropFloat64s([]float64) {}

func dropInts([]int) {}
`
)
