package main

import (
	"context"
	"os"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/cli/modelfile"
)

// watchMemory cancels the context once the live heap is over the limit. The
// solver refuses what it can predict; this covers reading and the rest.
func watchMemory(ctx context.Context, bytes int64, cancel context.CancelCauseFunc) {
	const interval = 20 * time.Millisecond
	debug.SetMemoryLimit(bytes)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for ticks := time.Tick(interval); ctx.Err() == nil; <-ticks {
		metrics.Read(live)
		if live[0].Value.Uint64() > uint64(bytes) {
			cancel(limit.Memory)
		}
	}
}

// prepareHeap suits the heap to about what solving a file will allocate.
func prepareHeap(path string) {
	const (
		usualCompression = 6
		heapPerByte      = 24        // of text, which is enough unless the factor fills in
		leastText        = 100 << 10 // below which the asking takes longer than it saves
		leastHeap        = 56 << 20  // about what the runtime has reserved already
		mostHeap         = 1 << 30
		// Up to ampleText, a few more megabytes matter less than the collector's time.
		ampleText, amplePercent = 4 << 20, 400
	)
	info, err := os.Stat(path)
	if err != nil {
		return // reading it will say why
	}
	text := info.Size()
	if _, _, compression := modelfile.Split(path); compression != "" {
		text *= usualCompression
	}
	if text < leastText {
		return
	}
	memory.PreferHugePages(min(max(heapPerByte*text, leastHeap), mostHeap))
	if text < ampleText && os.Getenv("GOGC") == "" {
		debug.SetGCPercent(amplePercent)
	}
}
