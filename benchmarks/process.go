package benchmarks

import (
	"bytes"
	"context"
	"errors"
	"os"
	"os/exec"
	"strings"
	"time"

	"github.com/lpabo/lpabo/internal/base/clock"
)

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
	began := clock.Now()
	err := command.Run()
	return process{
		usage:  usage{clock.Since(began).Seconds(), peakMiB(command.ProcessState)},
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
