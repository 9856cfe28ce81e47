package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/base/workspace"
	"github.com/lpabo/lpabo/internal/text/modelfile"
)

const watchInterval = 20 * time.Millisecond

// available leaves a share of the memory to the program's code, and to what is allocated
// between two looks at the heap.
func available() int64 {
	const share = 0.8
	return int64(share * float64(memory.Total()))
}

// readLimits has the limits of the control groups ready by the time that the flags are parsed.
func readLimits() {
	memory.Total()
	cgroup.Processors()
}

// heed makes the collector keep below a limit, unless it has a lower one.
func heed(bytes int64) { debug.SetMemoryLimit(min(bytes, debug.SetMemoryLimit(-1))) }

// watchReading cancels the context before reading takes all the memory there is. A reader's
// lists grow by copying, so half of that is as far as it is safe to go.
func watchReading(ctx context.Context, cancel context.CancelCauseFunc) {
	heed(available())
	used, collected := []metrics.Sample{{Name: "/memory/classes/heap/objects:bytes"}}, false
	for ticks := time.Tick(watchInterval); ; {
		select {
		case <-ctx.Done():
			return
		case <-ticks:
		}
		metrics.Read(used)
		over := used[0].Value.Uint64() > uint64(memory.Total()/2)
		if over && collected {
			cancel(limit.Memory)
		} else if over {
			runtime.GC()
		}
		collected = over
	}
}

// watchMemory cancels the context once the live heap is over the limit. The
// solver refuses what it can predict; this covers reading and the rest.
func watchMemory(ctx context.Context, bytes int64, cancel context.CancelCauseFunc) {
	heed(bytes)
	live := []metrics.Sample{{Name: "/gc/heap/live:bytes"}}
	for range time.Tick(watchInterval) {
		if ctx.Err() != nil {
			return
		}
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
		leastText        = 100 << 10 // below which the asking takes longer than it saves
		// The workspace has so many bytes for each one of text, which is enough for some fill in the factor.
		// Those that are never touched cost nothing.
		spacePerByte, leastSpace, mostSpace = 32, 24 << 20, 1 << 30
		// Nearly every solve needs this much of it. One core touches that, so it is bounded.
		sureSpace, surePerByte, mostSure = 512 << 10, 2, 128 << 20
		// It needs this much of the heap besides, for the model, its transformations and the points.
		sureHeap, heapPerByte = 256 << 10, 3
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
	space := min(leastSpace+spacePerByte*text, mostSpace, memory.Total()/16)
	if os.Getenv("GOGC") == "" {
		collectLater(space, text)
	}
	sure := min(sureSpace+surePerByte*text, mostSure)
	workspace.Donate(memory.Prefaulted(int(space), int(sure), int(min(sureHeap+heapPerByte*text, mostSure))))
}

// collectLater spares the collections on the way to a heap that the solve is sure to need. Besides the
// workspace, that has the model, its transformations and some points.
func collectLater(space, text int64) {
	const (
		firstHeap, firstPerByte = 16 << 20, 5
		runtimeFirst            = 4 << 20 // the first goal at 100 percent
		// The goal is also a multiple of what is live already, so it must not be boundless.
		mostPercent = 40_000
	)
	afterwards := debug.SetGCPercent(int(min(100*(space+firstHeap+firstPerByte*text)/runtimeFirst, mostPercent)))
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, afterwards)
}

// growStack makes a goroutine's stack as large as it will need while that is still shallow. To move a
// deep one, the runtime reads the tables of each function on it, and those are pages of the program
// that nothing else would load. The array is in the frame, but it is never touched.
//
//go:noinline
func growStack(touch bool) {
	const bytes = 40 << 10
	if touch {
		var frame [bytes]byte
		runtime.KeepAlive(&frame)
	}
}
