//go:build unix

package lpabo_test

import (
	"math/rand/v2"
	"sync"
	"syscall"
	"testing"

	"github.com/lpabo/lpabo"
	"github.com/lpabo/lpabo/internal/lptest"
)

func processorSeconds(tb testing.TB) float64 {
	tb.Helper()
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		tb.Fatal(err)
	}
	return float64(usage.Utime.Nano()+usage.Stime.Nano()) / 1e9
}

// BenchmarkEightAtOnce reports the processor time of eight solves with all threads each,
// over that with one each.
func BenchmarkEightAtOnce(b *testing.B) {
	random := rand.New(rand.NewPCG(1, 1))
	m := lptest.Disguise(network(b, 3000), random, lptest.UpTo30(random), false)
	var seconds [2]float64 // by Options.Threads
	for b.Loop() {
		for threads := range seconds {
			before := processorSeconds(b)
			var group sync.WaitGroup
			for range 8 {
				group.Go(func() {
					options := lpabo.Options{Threads: threads, Crossover: lpabo.CrossoverOff}
					if _, err := lpabo.Solve(b.Context(), m, options); err != nil {
						b.Error(err)
					}
				})
			}
			group.Wait()
			seconds[threads] += processorSeconds(b) - before
		}
	}
	b.ReportMetric(seconds[0]/seconds[1], "times-one-thread")
}
