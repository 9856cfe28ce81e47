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

func TestTheCallerDoesItsOwnJobBesideTheTasks(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	for size := 1; size <= 2; size++ {
		team := New(size)
		for tasks := range 4 {
			var sum atomic.Int32
			team.RunBeside(func() { sum.Add(100) }, tasks, func(task, _ int) { sum.Add(1 << task) })
			if want := int32(100 + 1<<tasks - 1); sum.Load() != want {
				t.Errorf("%d workers and %d tasks gave %d, want %d", size, tasks, sum.Load(), want)
			}
		}
		team.Close()
	}
}

func TestSimulationSharesTasksAndHonoursWaits(t *testing.T) {
	s := Simulate(t, 1, 2, 8)
	s.open()
	for task := range 4 {
		s.claim()
		s.spend(time.Second)
		if task == 3 {
			s.wait(0, 2)
			s.spend(time.Second)
		}
	}
	s.close(5 * time.Second)
	for k, want := range []time.Duration{0, 2 * time.Second, 3 * time.Second} {
		if got := s.Saved(k).Round(time.Millisecond); got != want {
			t.Errorf("machine %d saved %v, want %v", k, got, want)
		}
	}
}

func TestSimulatedTeamRunsEachTaskInOrder(t *testing.T) {
	Simulate(t, 4)
	team, next := New(1), 0
	team.Run(5, func(task, _ int) {
		Needs(0, task+1)
		if task == next {
			next++
		}
	})
	if next != 5 {
		t.Errorf("%d tasks ran in order", next)
	}
}

func TestHelpersKeepOffAReservedCore(t *testing.T) {
	defer runtime.GOMAXPROCS(runtime.GOMAXPROCS(2))
	defer Reserve()()
	team := New(2)
	defer team.Close()
	team.Run(20, func(_, worker int) {
		if worker != 0 {
			t.Error("a helper has worked")
		}
		time.Sleep(100 * time.Microsecond)
	})
}
