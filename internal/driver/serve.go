package driver

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"log"
	"math"
	"os"
	"os/signal"
	"time"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/internal/fused"
	"github.com/smoothad/smooth/num"
)

// Half is the 16-bit precision.
type Half = float16.Float16

// Model makes a model's Evaluators. Precisions that will not be asked for are nil.
type Model struct {
	F64    func(smooth.Options) (*smooth.Evaluator[float64], error)
	F32    func(smooth.Options) (*smooth.Evaluator[float32], error)
	F16    func(smooth.Options) (*smooth.Evaluator[Half], error)
	Vector bool
}

// Serve answers requests until standard input ends. That also cancels the one
// in progress, which is how the command passes on an interrupt.
func Serve(m Model) {
	signal.Ignore(os.Interrupt)
	out := gob.NewEncoder(os.Stdout)
	fmt.Print(Greeting)
	os.Stdout = os.Stderr // for a model that prints
	ctx, cancel := context.WithCancel(context.Background())
	requests := make(chan Request)
	go func() {
		for in := gob.NewDecoder(os.Stdin); ; {
			var r Request
			if in.Decode(&r) != nil {
				break
			}
			requests <- r
		}
		cancel()
		close(requests)
		time.Sleep(2 * time.Second) // a loop without floats cannot be cancelled
		os.Exit(1)
	}()
	send := func(r Reply) {
		if err := out.Encode(r); err != nil {
			log.Fatal(err)
		}
	}
	for r := range requests {
		r.Options.Kernel = Kernels[r.Kernel]
		var reply Reply
		var err error
		switch r.Precision {
		case 16:
			reply, err = answer(ctx, m, m.F16, r)
		case 32:
			reply, err = answer(ctx, m, m.F32, r)
		default:
			reply, err = answer64(ctx, m, r, send)
		}
		if err != nil {
			reply.Err = err.Error()
		}
		send(reply)
	}
}

func answer64(ctx context.Context, m Model, r Request, send func(Reply)) (Reply, error) {
	if r.Minimize == nil && r.Check == nil {
		return answer(ctx, m, m.F64, r)
	}
	e, err := m.F64(r.Options)
	switch {
	case err != nil:
		return Reply{}, err
	case r.Check != nil:
		return check(e, r.Check), nil
	}
	return minimize(ctx, e, r.Minimize, send)
}

func answer[F num.Float](ctx context.Context, m Model, maker func(smooth.Options) (*smooth.Evaluator[F], error), r Request) (reply Reply, err error) {
	e, err := maker(r.Options)
	if err != nil {
		return reply, err
	}
	if r.List != nil {
		return list(ctx, e, r.List)
	}
	for _, x := range r.Evaluate.Points {
		result, err := evaluate(ctx, e, x, m.Vector, r.Evaluate)
		if r.Evaluate.OrValue && errors.Is(err, smooth.ErrNotFinite) {
			result, err = evaluate(ctx, e, x, m.Vector, &Evaluate{ValueOnly: true})
		}
		if err != nil {
			result.Err = err.Error()
		}
		reply.Evaluations = append(reply.Evaluations, result)
	}
	return reply, ctx.Err()
}

func narrow[F num.Float](point []float64) ([]F, error) {
	x := make([]F, len(point))
	for i, v := range point {
		if x[i] = fused.Narrow[F](v); math.IsInf(fused.Widen(x[i]), 0) && !math.IsInf(v, 0) {
			return nil, fmt.Errorf("%w: x[%d] is %v, which is too large for this precision", smooth.ErrInput, i, v)
		}
	}
	return x, nil
}

func evaluate[F num.Float](ctx context.Context, e *smooth.Evaluator[F], point []float64, vector bool, job *Evaluate) (Evaluation, error) {
	x, err := narrow[F](point)
	if err != nil {
		return Evaluation{}, err
	}
	var r smooth.Result
	once := func() {
		switch {
		case job.ValueOnly:
			r, err = e.Value(ctx, x)
		case vector:
			r, err = e.Jacobian(ctx, x)
		default:
			r, err = e.Gradient(ctx, r.Gradient, x)
		}
	}
	var took time.Duration
	// The first call warms the buffers, so a quick one is timed again, in batches.
	for calls := 1; ; calls *= 4 {
		start := time.Now()
		for range calls {
			once()
		}
		if took = time.Since(start); err != nil || !job.Timed || took > 2*time.Millisecond {
			took /= time.Duration(calls)
			break
		}
	}
	result := Evaluation{Values: r.Values, Paths: r.Paths, Pruned: r.Pruned, Dropped: r.Dropped, StdErr: r.StdErr, GradientStdErr: r.GradientStdErr, Time: took}
	if !vector {
		result.Values, result.Gradients = []float64{r.Value}, [][]float64{r.Gradient}
	}
	for k := 0; r.Jacobian != nil && k < len(r.Values); k++ {
		result.Gradients = append(result.Gradients, r.Jacobian.RawRowView(k))
	}
	return result, err
}
