package runner

import (
	"bufio"
	"bytes"
	"cmp"
	"context"
	"encoding/gob"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"

	"github.com/smoothad/smooth/internal/command/driver"
)

// ErrLost is a model that ended its process, as os.Exit does.
var ErrLost = errors.New("the model's process ended early")

// child is a running driver.
type child struct {
	cmd      *exec.Cmd
	in       io.Closer
	requests *gob.Encoder
	replies  *gob.Decoder
}

func (p *Program) start(ctx context.Context) error {
	cmd := exec.Command(p.binary)
	cmd.Stderr = p.stderr
	in, err1 := cmd.StdinPipe()
	out, err2 := cmd.StdoutPipe()
	if err := cmp.Or(err1, err2); err != nil {
		return err
	}
	if err := cmd.Start(); err != nil {
		return err
	}
	r := bufio.NewReader(out)
	p.child = &child{cmd, in, gob.NewEncoder(in), gob.NewDecoder(r)}
	defer context.AfterFunc(ctx, func() { _ = cmd.Process.Kill() })()
	var early []byte
	for !bytes.HasSuffix(early, []byte(driver.Greeting)) {
		more, err := r.ReadBytes(0)
		if early = append(early, more...); err != nil {
			fmt.Fprintf(p.stderr, "%s", early)
			return p.lost(ctx)
		}
	}
	fmt.Fprintf(p.stderr, "%s", bytes.TrimSuffix(early, []byte(driver.Greeting)))
	return nil
}

// Load starts the model's process, and has it read the data. The reply has the
// notes on that, and the digest.
func (p *Program) Load(ctx context.Context) (driver.Reply, error) {
	if err := p.start(ctx); err != nil {
		return driver.Reply{}, err
	}
	return p.Ask(ctx, driver.Request{Load: &p.load}, nil)
}

// Ask sends a request and returns its reply. Cancelling ctx asks the driver to
// stop, and a job that has something to show still replies. If the model's
// process dies, the next request starts another.
func (p *Program) Ask(ctx context.Context, request driver.Request, progress func(driver.Reply)) (driver.Reply, error) {
	if p.child == nil {
		if _, err := p.Load(ctx); err != nil {
			return driver.Reply{}, err
		}
	}
	c := p.child
	if c.requests.Encode(request) != nil {
		return driver.Reply{}, p.lost(ctx)
	}
	stay := context.AfterFunc(ctx, func() { _ = c.in.Close() })
	defer func() {
		if !stay() && p.child == c { // it takes no more requests
			p.stop()
		}
	}()
	for {
		var reply driver.Reply
		switch {
		case c.replies.Decode(&reply) != nil:
			return reply, p.lost(ctx)
		case reply.Partial:
			progress(reply)
		case reply.Err != "":
			return reply, cmp.Or(ctx.Err(), errors.New(reply.Err))
		default:
			return reply, nil
		}
	}
}

// AskApart is Ask in a new process, which ends with the request and prints nothing.
func (p *Program) AskApart(ctx context.Context, request driver.Request, progress func(driver.Reply)) (driver.Reply, error) {
	apart := &Program{load: p.load, binary: p.binary, stderr: io.Discard}
	defer func() {
		if apart.child != nil {
			apart.stop()
		}
	}()
	return apart.Ask(ctx, request, progress)
}

func (p *Program) lost(ctx context.Context) error {
	state := p.stop()
	return cmp.Or(ctx.Err(), fmt.Errorf("%w (%v)", ErrLost, state))
}

func (p *Program) stop() *os.ProcessState {
	c := p.child
	p.child = nil
	_ = c.in.Close() // which ends the driver
	_ = c.cmd.Wait() // the state says how
	return c.cmd.ProcessState
}

// Close ends the model's process and removes its files.
func (p *Program) Close() {
	if p.child != nil {
		p.stop()
	}
	if err := os.RemoveAll(p.dir); err != nil {
		fmt.Fprintln(p.stderr, "smooth:", err)
	}
}
