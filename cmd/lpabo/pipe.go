package main

import (
	"context"
	"io"
	"os"
	"time"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/cli/pipe"
)

// isPipe recognises the Python package's command line, which is private to that.
func isPipe(args []string) bool { return len(args) == 1 && args[0] == "--private-pipe" }

// runPipe serves the process that has started this one, for as long as that lives.
func runPipe(ctx context.Context, _ []string) error {
	const (
		// A model takes several times its arrays' bytes to solve.
		shareOfMemory = 4
		// The collector goes by the live heap, which is next to nothing between solves. A workspace that
		// stays spares a small solve its collections, and its faults.
		spaceBytes, sureBytes = 32 << 20, 4 << 20
	)
	heed(available())
	workspace.Donate(memory.Prefaulted(int(min(spaceBytes, available()/shareOfMemory)), sureBytes, 0))
	go endWithParent(ctx, os.Getppid())
	server := pipe.Server{MostBytes: memory.Total() / shareOfMemory, NewLog: func(out io.Writer) func(lpabo.Progress) {
		return (&iterationLog{out: out}).add
	}}
	return server.Serve(ctx, os.Stdin, os.Stdout)
}

// endWithParent does not rely on the end of the input, since a fork of the parent may hold the pipe open.
// It also answers a signal, which an idle read would not.
func endWithParent(ctx context.Context, parent int) {
	const interval = 200 * time.Millisecond
	for ticks := time.Tick(interval); os.Getppid() == parent && ctx.Err() == nil; {
		<-ticks
	}
	os.Exit(exitError)
}
