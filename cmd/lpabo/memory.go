package main

import (
	"context"
	"os"
	"runtime"
	"runtime/debug"
	"runtime/metrics"
	"time"

	"github.com/lpabo/lpabo/internal/base/limit"
	"github.com/lpabo/lpabo/internal/base/memory"
	"github.com/lpabo/lpabo/internal/text/modelfile"
)

const watchInterval = 20 * time.Millisecond

// available leaves a share of the memory to the program's code, and to what is allocated
// between two looks at the heap.
func available() int64 {
	const share = 0.8
	return int64(share * float64(memory.Total()))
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
		// The heap has so many bytes for each one of text, unless a factor fills in. There is
		// room for that too, as far as asking for it takes about a millisecond.
		heapPerByte, fillPerByte = 24, 256
		mostFill, mostHeap       = 384 << 20, 1 << 30
		leastHeap                = 56 << 20 // about what the runtime has reserved already
		// A usual solve needs this much of it. One core touches that, so it is bounded.
		sureHeap, surePerByte, mostSure = 6 << 20, 8, 96 << 20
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
	heap := max(heapPerByte*text+min(fillPerByte*text, mostFill), leastHeap)
	memory.PreferHugePages(min(heap, mostHeap, memory.Total()/4), min(sureHeap+surePerByte*text, mostSure))
	if os.Getenv("GOGC") == "" {
		collectLater(text)
	}
}

// collectLater spares the collections on the way to a heap that the solve is sure to need.
func collectLater(text int64) {
	const (
		firstHeap, firstPerByte = 16 << 20, 5
		runtimeFirst            = 4 << 20 // the first goal at 100 percent
		// Up to ampleText, a few more megabytes matter less than the collector's time.
		ampleText, amplePercent = 4 << 20, 400
		// The goal is also a multiple of what is live already, so it must not be boundless.
		mostPercent = 10_000
	)
	afterwards := debug.SetGCPercent(int(min(100*(firstHeap+firstPerByte*text)/runtimeFirst, mostPercent)))
	if text < ampleText {
		afterwards = amplePercent
	}
	runtime.AddCleanup(new([64]byte), func(percent int) { debug.SetGCPercent(percent) }, afterwards)
}
