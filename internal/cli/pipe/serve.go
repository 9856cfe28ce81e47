package pipe

import (
	"bufio"
	"context"
	"errors"
	"fmt"
	"io"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
	"github.com/lpabo/lpabo/mps"
)

// Server answers requests in turn.
type Server struct {
	// MostBytes bounds the arrays of a request.
	MostBytes int64
	// NewLog returns a function that writes a solve's progress.
	NewLog func(io.Writer) func(lpabo.Progress)

	out     *bufio.Writer
	sending sync.Mutex
	solvers map[int]*solver
}

// Serve returns nil when the input ends, which stops a solve too: its caller has gone. It answers a
// message that it cannot read with a fatal error, and returns that.
func (s *Server) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	const buffer = 64 << 10 // so that a small message takes one system call
	s.out, s.solvers = bufio.NewWriterSize(out, buffer), map[int]*solver{}
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	requests := make(chan *request, 1)
	go func() {
		defer close(requests)
		for buffered := bufio.NewReaderSize(in, buffer); ctx.Err() == nil; {
			if r, err := readRequest(buffered, s.MostBytes); err != nil {
				stop(err)
			} else {
				requests <- r
			}
		}
	}()
	for r := range requests {
		answer, stopBeat := &reply{}, s.startBeat()
		if err := s.answer(ctx, r, answer); err != nil {
			answer = &reply{Error: err.Error()}
		}
		stopBeat()
		if err := s.send(answer); err != nil {
			return err
		}
	}
	if err := context.Cause(ctx); !errors.Is(err, io.EOF) {
		return errors.Join(err, s.send(&reply{Error: err.Error(), Fatal: true}))
	}
	return nil
}

func (s *Server) send(r *reply) error {
	s.sending.Lock()
	defer s.sending.Unlock()
	return errors.Join(r.write(s.out), s.out.Flush())
}

// startBeat wakes the caller now and then. Python acts on an interrupt that is no signal, such as Jupyter's on
// Windows, only when its read returns.
func (s *Server) startBeat() (stop func()) {
	const period = 200 * time.Millisecond // which a person takes for at once
	var lock sync.Mutex
	var timer *time.Timer
	lock.Lock()
	defer lock.Unlock()
	timer = time.AfterFunc(period, func() {
		lock.Lock()
		defer lock.Unlock()
		if timer != nil && s.send(&reply{Busy: true}) == nil {
			timer.Reset(period)
		}
	})
	return func() {
		lock.Lock()
		defer lock.Unlock()
		timer.Stop()
		timer = nil
	}
}

// Write sends a piece of the log.
func (s *Server) Write(text []byte) (int, error) { return len(text), s.send(&reply{Log: string(text)}) }

func (s *Server) answer(ctx context.Context, r *request, answer *reply) error {
	for _, id := range r.Close {
		delete(s.solvers, id)
	}
	switch {
	case r.Do == "read":
		return read(ctx, r, answer)
	case r.Do != "solve" || r.Solver == 0 && r.Model == nil:
		return fmt.Errorf("the request is malformed: %q is not known, or lacks a model", r.Do)
	case r.Solver != 0:
		err := s.solveAgain(ctx, r, answer)
		if err != nil { // the caller has the model, and sends it again
			delete(s.solvers, r.Solver)
		}
		return err
	}
	m, options := r.model(), s.options(r)
	if r.err != nil {
		return r.err
	}
	result, err := lpabo.Solve(ctx, m, options)
	if err != nil {
		return err
	}
	answer.addResult(result, nil, nil)
	answer.addWarnings(r, result, func() (*lp.Model, []lpabo.Violation) { return m, result.Forgiven })
	if r.Options.Basis && result.ColBasis != nil {
		var text strings.Builder
		err = mps.WriteBasis(&text, m, &result.Solution)
		answer.addTexts("basis_file", []string{text.String()})
	}
	return err
}

func (s *Server) options(r *request) lpabo.Options {
	options := r.options()
	if r.Options.Log {
		options.Progress = s.NewLog(s)
	}
	return options
}

func read(ctx context.Context, r *request, answer *reply) error {
	if r.Path == modelfile.Stdin || slices.Contains(r.Data, modelfile.Stdin) {
		return errors.New("the request is malformed: standard input is the pipe itself")
	}
	file, err := modelfile.Load(ctx, r.Path, modelfile.Options{AsWritten: true, Data: r.Data})
	if err == nil && len(file.Then) > 0 {
		err = fmt.Errorf("%s has several objectives, which only the lpabo command takes", r.Path)
	}
	if err == nil {
		answer.Warnings = file.Warnings
		answer.addModel(file.Model)
	}
	return err
}

func (s *Server) solveAgain(ctx context.Context, r *request, answer *reply) (err error) {
	lasting := s.solvers[r.Solver]
	if r.Model != nil {
		m, options := r.model(), s.options(r)
		if r.err != nil {
			return r.err
		}
		if lasting, err = newSolver(m, options); err != nil {
			return err
		}
		s.solvers[r.Solver] = lasting
	} else if lasting == nil {
		return fmt.Errorf("there is no solver %d", r.Solver)
	}
	for _, e := range r.Edits {
		lasting.apply(r, e)
		if r.err != nil {
			return r.err
		}
	}
	result, err := lasting.Solve(ctx)
	if err == nil {
		answer.addResult(result, lasting.columns, lasting.rows)
		answer.addWarnings(r, result, func() (*lp.Model, []lpabo.Violation) {
			return lasting.renumber(result.Forgiven)
		})
	}
	return err
}
