package seek

import (
	"slices"

	"gonum.org/v1/gonum/optimize"
)

// drive runs one of gonum's methods in n dimensions, from the origin. It asks for width values at a time, until
// that returns nil. Unlike optimize.Minimize, this keeps the program on the search's own workers.
func drive(method optimize.Method, n, width int, values func(points [][]float64) []float64) {
	tasks := make([]optimize.Task, method.Init(n, width))
	for k := range tasks {
		tasks[k].Location = &optimize.Location{X: make([]float64, n)}
	}
	operations, results := make(chan optimize.Task, width), make(chan optimize.Task, width)
	go method.Run(operations, results, slices.Clone(tasks))
	defer func() {
		results <- optimize.Task{Op: optimize.PostIteration}
		close(results)
		for range operations { // the method ends by closing them
		}
	}()
	var points [][]float64
	for asked := tasks[:0]; ; {
		switch task := <-operations; task.Op {
		case optimize.MethodDone:
			return
		case optimize.FuncEvaluation:
			asked, points = append(asked, task), append(points, task.X)
		default:
			results <- task
		}
		if len(asked) < width {
			continue
		}
		found := values(points)
		if found == nil {
			return
		}
		for k, task := range asked {
			task.F = found[k]
			results <- task
		}
		asked, points = asked[:0], points[:0]
	}
}
