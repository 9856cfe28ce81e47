package benchmarks

import (
	"bytes"
	"cmp"
	"context"
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/cli/report"
	"github.com/lpabo/lpabo/internal/text/input"
	"github.com/lpabo/lpabo/internal/text/modelfile"
	"github.com/lpabo/lpabo/lp"
)

// grace is how long after its time limit lpabo may take to report, before it is killed.
const grace = 5 * time.Second

// measure runs lpabo and each peer in turn, so that a slow spell of the machine
// falls on all of them, and keeps each one's fastest run. Its error is for what
// would spoil every other row too.
func (b *batch) measure(ctx context.Context, r *row) error {
	path := filepath.FromSlash(r.File)
	if len(b.peers) > 0 {
		folder, err := os.MkdirTemp("", "lpabo-bench-")
		if err != nil {
			return err
		}
		defer os.RemoveAll(folder)
		plain, err := unpackInto(folder, path)
		if err != nil {
			r.Report, r.PeakMiB = report.Failure(r.Name, fmt.Errorf("%s: %w", path, err)), report.Absent
			return nil
		}
		path = plain
	}
	for repeat := range b.Repeats {
		solved, used, err := b.runOwn(ctx, path)
		if err != nil {
			return err
		}
		if repeat == 0 || used.Wall < r.Wall {
			r.Report, r.usage = solved, used
			r.Message, r.Warnings = strings.ReplaceAll(r.Message, path, r.File), nil
		}
		for k, p := range b.peers {
			if repeat == 0 {
				r.Peers = append(r.Peers, p.run(ctx, b.Config, path, r.Sense))
			} else if best := &r.Peers[k]; best.Status != lp.Limit {
				if again := p.run(ctx, b.Config, path, r.Sense); again.Wall < best.Wall && again.Status == best.Status {
					*best = again
				}
			}
		}
	}
	return nil
}

// unpackInto writes a model as a plain file, with the extension of its format.
func unpackInto(folder, path string) (string, error) {
	file, err := os.Open(path)
	if err != nil {
		return "", err
	}
	defer file.Close()
	source, err := input.Unpack(file)
	if err != nil {
		return "", err
	}
	name, format, _ := modelfile.Split(path)
	plain, err := os.Create(filepath.Join(folder, name+cmp.Or(format, ".mps")))
	if err != nil {
		return "", err
	}
	_, err = io.Copy(plain, source)
	return plain.Name(), cmp.Or(err, plain.Sync(), plain.Close()) // no write-back while the solvers run
}

func (b *batch) runOwn(ctx context.Context, path string) (report.Report, usage, error) {
	args := []string{
		"solve", "--json", "--quiet", "--relax", "--method", b.Method, "--crossover", b.Crossover,
		"--threads", strconv.Itoa(b.Threads),
	}
	if b.NoPresolve {
		args = append(args, "--presolve", "off")
	}
	if b.MemoryLimit > 0 {
		args = append(args, "--memory-limit", strconv.FormatInt(b.MemoryLimit, 10))
	}
	var patience time.Duration
	if b.TimeLimit > 0 {
		args, patience = append(args, "--time-limit", fmt.Sprint(b.TimeLimit.Seconds())), b.TimeLimit+grace
	}
	p := execute(ctx, patience, "", b.Executable, append(args, "--", path)...)
	if p.state == nil && !p.timedOut {
		return report.Report{}, usage{}, p.err
	}
	var r report.Report
	if json.Unmarshal(p.output, &r) != nil || r.Status == "" {
		last, _, _ := strings.Cut(strings.TrimSpace(string(p.errors)), "\n")
		cause := fmt.Sprintf("the solver's process ended without a report (%v) %s", p.state, last)
		r = report.Failure(nameOf(path), errors.New(strings.TrimSpace(cause)))
		if p.timedOut {
			r.Status = lp.Limit
		}
	}
	if r.Status == lp.Interrupted { // Ctrl-C has reached the child before the batch
		select {
		case <-ctx.Done():
		case <-time.After(time.Second):
		}
	}
	return r, p.usage, nil
}

// process is how a run ended.
type process struct {
	usage
	output, errors []byte
	state          *os.ProcessState // nil if it never started
	timedOut       bool
	err            error
}

// execute runs a program in a folder, and kills it after patience, unless that is 0.
func execute(ctx context.Context, patience time.Duration, folder, program string, args ...string) process {
	if patience > 0 {
		var cancel context.CancelFunc
		ctx, cancel = context.WithTimeout(ctx, patience)
		defer cancel()
	}
	var stdout, stderr bytes.Buffer
	command := exec.CommandContext(ctx, program, args...)
	command.Dir = folder
	command.Env = environment()
	command.Stdout = &stdout
	command.Stderr = &stderr
	command.WaitDelay = time.Second
	began := time.Now()
	err := command.Run()
	return process{
		usage:  usage{time.Since(began).Seconds(), peakMiB(command.ProcessState)},
		output: stdout.Bytes(), errors: stderr.Bytes(), state: command.ProcessState,
		timedOut: err != nil && errors.Is(ctx.Err(), context.DeadlineExceeded), err: err,
	}
}

// environment lets OpenBLAS pick its fastest kernels, and leaves the threads to
// the solver that calls it.
func environment() []string {
	var kept []string
	for _, variable := range os.Environ() {
		if !strings.HasPrefix(variable, "OPENBLAS_") {
			kept = append(kept, variable)
		}
	}
	return append(kept, "OPENBLAS_NUM_THREADS=1")
}
