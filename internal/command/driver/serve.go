package driver

import (
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/signal"
	"syscall"
	"time"

	"github.com/x448/float16"

	"github.com/smoothad/smooth"
	"github.com/smoothad/smooth/estimate"
	"github.com/smoothad/smooth/num"
)

// Half is the 16-bit precision.
type Half = float16.Float16

// Model makes a model's Evaluators. What will not be asked for is nil.
type Model struct {
	F64    func(smooth.Options) (*smooth.Evaluator[float64], error)
	F32    func(smooth.Options) (*smooth.Evaluator[float32], error)
	F16    func(smooth.Options) (*smooth.Evaluator[Half], error)
	Vector bool
	// Generic is F64 without the code that resumes, and Plain is what both were translated
	// from, with the generators that they have under a seed. It panics as Original does.
	Generic func(smooth.Options) (*smooth.Evaluator[float64], error)
	Plain   func(x []float64, seed uint64) []float64
	// Original is the function as it was written. It panics with the error that it returns.
	Original estimate.Func
	// Translation makes that of Original for boundaries, on the data as they are now.
	Translation func() estimate.Translation
	// Check answers a Request for that. Package checker makes it.
	Check func(Model, Request) (Reply, error)
	// Data holds the other arguments.
	Data *Store
	// Share has the global generators of math/rand/v2 and math/rand draw from the given
	// sources. It is nil if it cannot.
	Share func(source, old rand.Source)
}

// Patience is how long a cancelled request has to end. A loop without floats cannot be cancelled.
const Patience = 2 * time.Second

// Serve answers requests until their pipe is closed. That also cancels the one
// in progress, which is how the command passes on an interrupt.
func Serve(m Model) {
	// A terminal or a scheduler signals every process of a job.
	signal.Notify(make(chan os.Signal, 1), StopSignals()...)
	asked, answers, err := takePipes()
	if err != nil {
		log.Fatal(err)
	}
	out := gob.NewEncoder(answers)
	fmt.Fprint(answers, Greeting)
	ctx, cancel := context.WithCancel(context.Background())
	requests := make(chan Request)
	go func() {
		for in := gob.NewDecoder(asked); ; {
			var r Request
			if in.Decode(&r) != nil {
				break
			}
			requests <- r
		}
		cancel()
		close(requests)
		time.Sleep(Patience)
		os.Exit(1)
	}()
	send := func(r Reply) {
		if err := out.Encode(r); errors.Is(err, syscall.EPIPE) { // the command was killed
			os.Exit(1)
		} else if err != nil {
			log.Fatal(err)
		}
	}
	for r := range requests {
		r.Options.Kernel = Kernels[r.Kernel]
		reply, err := m.do(ctx, r, send)
		// A search that follows a Verify looks at the data for itself, and no other request follows one.
		settled := r.Load != nil || r.Search != nil || r.Verify != nil && reply.Mismatch == nil
		if !settled && m.Data.restore() { // the answer came from data that the model had changed
			reply, err = m.do(ctx, r, send)
		}
		if err != nil {
			reply.Err = err.Error()
		}
		send(reply)
	}
}

func (m Model) do(ctx context.Context, r Request, send func(Reply)) (Reply, error) {
	if r.Verify != nil || r.Doubt != nil || r.Probe != nil { // runs that the user did not ask for
		speak, err := silence()
		if err != nil {
			return Reply{}, err
		}
		defer speak()
	}
	switch {
	case r.Load != nil:
		return m.Data.load(r.Load)
	case r.Estimate != nil:
		return m.estimate(ctx, r.Estimate, send)
	case r.Search != nil:
		return m.search(ctx, *r.Search, send)
	case r.Probe != nil:
		return m.probe(ctx, r.Probe)
	case r.Verify != nil:
		return m.verify(ctx, r.Verify, r.Options, send)
	case r.Check != nil:
		return m.Check(m, r)
	case r.Precision == 16:
		return answer(ctx, m, m.F16, r)
	case r.Precision == 32:
		return answer(ctx, m, m.F32, r)
	}
	return answer64(ctx, m, r, send)
}

func answer64(ctx context.Context, m Model, r Request, send func(Reply)) (Reply, error) {
	if r.Minimize == nil {
		return answer(ctx, m, m.F64, r)
	}
	e, err := m.F64(r.Options)
	if err != nil {
		return Reply{}, err
	}
	return minimize(ctx, e, r.Minimize, send)
}

func answer[F num.Float](ctx context.Context, m Model, maker func(smooth.Options) (*smooth.Evaluator[F], error), r Request) (reply Reply, err error) {
	e, err := maker(r.Options)
	if err != nil {
		return reply, err
	}
	if r.Scan != nil {
		return scan(ctx, e, r.Scan)
	}
	if r.List != nil {
		return list(ctx, e, r.List)
	}
	if r.Doubt != nil {
		return Reply{Doubts: doubt(ctx, e, r.Doubt, r.Precision == 64)}, nil
	}
	for _, x := range r.Evaluate.Points {
		result, err := evaluateOrValue(ctx, e, x, m.Vector, r.Evaluate)
		if err != nil {
			result.Err = err.Error()
		}
		reply.Evaluations = append(reply.Evaluations, result)
	}
	return reply, ctx.Err()
}

func evaluateOrValue[F num.Float](ctx context.Context, e *smooth.Evaluator[F], x []float64, vector bool, job *Evaluate) (Evaluation, error) {
	result, err := evaluate(ctx, e, x, vector, job)
	if job.OrValue && errors.Is(err, smooth.ErrNotFinite) {
		return evaluate(ctx, e, x, vector, &Evaluate{ValueOnly: true})
	}
	return result, err
}
