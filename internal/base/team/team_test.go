package team

import (
	"runtime"
	"sync/atomic"
	"testing"
	"time"
)

func TestEachTaskRunsOnceAndMayWaitForEarlierOnes(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(4))
	team := New(4)
	defer team.Close()
	busy := make([]atomic.Bool, team.Size())
	for round := range 2000 {
		if round%500 == 499 {
			time.Sleep(20 * time.Millisecond) // so that the helpers have to be woken
		}
		var next atomic.Int32
		tasks := round % 9
		team.Run(tasks, func(task, worker int) {
			if busy[worker].Swap(true) {
				t.Error("two tasks share a worker")
			}
			for spins := 0; !next.CompareAndSwap(int32(task), int32(task+1)); spins++ {
				Pause(spins)
			}
			busy[worker].Store(false)
		})
		if int(next.Load()) != tasks {
			t.Fatalf("%d of %d tasks ran", next.Load(), tasks)
		}
	}
}
