package main

import (
	"context"
	"fmt"
	"runtime/debug"
	"runtime/metrics"
	"time"
)

// watchMemory cancels the context once the live heap is over the limit. The
// solver refuses what it can predict; this covers reading and the rest.
func watchMemory(ctx context.Context, limit int64, cancel context.CancelCauseFunc) {
	const interval = 20 * time.Millisecond
	debug.SetMemoryLimit(limit)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for ticks := time.Tick(interval); ctx.Err() == nil; <-ticks {
		if metrics.Read(live); live[0].Value.Uint64() > uint64(limit) {
			cancel(fmt.Errorf("the memory limit was reached: %w", context.DeadlineExceeded))
		}
	}
}
