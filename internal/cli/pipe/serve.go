package pipe

import (
	"bufio"
	"context"
	"errors"
	"io"
	"sync"
	"sync/atomic"
	"time"

	"github.com/lpabo/lpabo/api"
	"github.com/lpabo/lpabo/internal/face/option"
)

// Server answers requests in turn.
type Server struct {
	// MostBytes bounds the arrays of a request.
	MostBytes int64
	// NewLog returns a function that writes a solve's progress.
	NewLog func(io.Writer) func(api.Progress)

	out     *bufio.Writer
	sending sync.Mutex
	solvers map[int]*solver
	latest  atomic.Pointer[api.Progress]
	lazy    lazyLine
}

// Serve returns nil when the input ends, which stops a solve too: its caller has gone. It answers a
// message that it cannot read with a fatal error, and returns that.
func (s *Server) Serve(ctx context.Context, in io.Reader, out io.Writer) error {
	const buffer = 64 << 10 // so that a small message takes one system call
	s.out, s.solvers = bufio.NewWriterSize(out, buffer), map[int]*solver{}
	s.lazy.answers = make(chan *request, 1)
	ctx, stop := context.WithCancelCause(ctx)
	defer stop(nil)
	type job struct {
		*request
		ctx context.Context
	}
	jobs := make(chan job, 1)
	go func() {
		defer close(jobs)
		stopJob := func(error) {}
		for buffered := bufio.NewReaderSize(in, buffer); ctx.Err() == nil; {
			r, err := readMessage[request](buffered, uint64(s.MostBytes))
			if err != nil {
				stop(err)
				return
			}
			if r.Do == "lazy" {
				s.lazy.deliver(r)
				continue
			}
			// The caller waits for each reply, so any other request but "stop" comes after the last job's end.
			stopJob(errStopped)
			if r.Do != "stop" {
				jobCtx, cancel := context.WithCancelCause(ctx)
				stopJob = cancel
				jobs <- job{r, jobCtx}
			}
		}
	}()
	for j := range jobs {
		answer, stopBeat := &reply{}, s.startBeat()
		if err := s.answer(j.ctx, j.request, answer); err != nil {
			keyword := func(o *option.Option) string { return "`" + o.Keyword() + "`" }
			answer = &reply{Error: option.Respell(err, keyword).Error()}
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

var errStopped = errors.New("stopped by an interrupt")

func (s *Server) send(r *reply) error {
	s.sending.Lock()
	defer s.sending.Unlock()
	return errors.Join(writeMessage(s.out, r), s.out.Flush())
}

// startBeat sends the latest progress now and then. That also wakes the caller: Python acts on an interrupt that
// is no signal, such as Jupyter's on Windows, only when its read returns.
func (s *Server) startBeat() (stop func()) {
	const period = 200 * time.Millisecond // which a person takes for at once
	var lock sync.Mutex
	var timer *time.Timer
	s.latest.Store(nil)
	lock.Lock()
	defer lock.Unlock()
	timer = time.AfterFunc(period, func() {
		lock.Lock()
		defer lock.Unlock()
		if timer != nil && s.send(&reply{Interim: true, Progress: s.latest.Load()}) == nil {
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
func (s *Server) Write(text []byte) (int, error) {
	return len(text), s.send(&reply{Interim: true, Log: string(text)})
}

// watcher returns the function that passes a solve's progress on, or nil if the request wants none.
func (s *Server) watcher(r *request) func(api.Progress) {
	log, watch := s.NewLog(s), r.Watch
	if !r.Log && !r.Watch && !r.Glance {
		return nil
	} else if !r.Log {
		log = func(api.Progress) {}
	}
	return func(p api.Progress) {
		log(p)
		if watch {
			_ = s.send(&reply{Interim: true, Progress: &p}) // the reply will fail too
		} else {
			s.latest.Store(&p)
		}
	}
}
