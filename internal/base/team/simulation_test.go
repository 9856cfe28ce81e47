package team

import (
	"slices"
	"testing"
	"time"
)

// A simulated hand-over takes this long, for each loop and for each task: about what
// moving a few cache lines between cores does.
const loopLatency, taskLatency = time.Microsecond, 100 * time.Nanosecond

// Simulation runs the loops on one core, and replays the time that each task took on
// machines with more. It knows nothing of shared caches and memory bandwidth.
type Simulation struct {
	machines []machine
	lap      time.Time
	isOpen   bool // a loop, within whose task another loop stays on one core
}

// machine is the state of a loop on simulated cores, in the time since it opened.
type machine struct {
	free  []time.Duration // when each core has finished its tasks so far
	ended []time.Duration // for each task
	core  int             // of the task under way
	saved time.Duration   // by all loops
}

// Simulate stands in for all teams until the test ends. They must be of one worker, on one goroutine.
func Simulate(tb testing.TB, cores ...int) *Simulation {
	s := &Simulation{machines: make([]machine, len(cores))}
	for k, count := range cores {
		s.machines[k].free = make([]time.Duration, count)
	}
	standIn = s
	tb.Cleanup(func() { standIn = nil })
	return s
}

// Saved returns how much less time the loops would have taken on machine k.
func (s *Simulation) Saved(k int) time.Duration { return s.machines[k].saved }

func (s *Simulation) run(tasks int, body func(task, worker int)) {
	if tasks <= 1 || s.isOpen {
		for task := range tasks {
			body(task, 0)
		}
		return
	}
	began := time.Now()
	s.open()
	s.isOpen = true
	defer func() { s.isOpen = false }()
	for task := range tasks {
		s.claim()
		s.lap = time.Now()
		body(task, 0)
		s.spend(time.Since(s.lap))
	}
	s.close(time.Since(began))
}

func (s *Simulation) open() {
	for k := range s.machines {
		m := &s.machines[k]
		clear(m.free)
		m.ended = m.ended[:0]
	}
}

// claim gives the next task to the core that is free first.
func (s *Simulation) claim() {
	for k := range s.machines {
		m := &s.machines[k]
		m.core = slices.Index(m.free, slices.Min(m.free))
		m.free[m.core] += taskLatency
		m.ended = append(m.ended, 0)
	}
}

func (s *Simulation) spend(took time.Duration) {
	for k := range s.machines {
		m := &s.machines[k]
		m.free[m.core] += took
		m.ended[len(m.ended)-1] = m.free[m.core]
	}
}

// wait holds the task under way until the tasks [from, to) have ended.
func (s *Simulation) wait(from, to int) {
	for k := range s.machines {
		m := &s.machines[k]
		m.free[m.core] = max(m.free[m.core], slices.Max(m.ended[from:to]))
	}
}

func (s *Simulation) close(took time.Duration) {
	for k := range s.machines {
		m := &s.machines[k]
		m.saved += took - slices.Max(m.free) - loopLatency
	}
}

func (s *Simulation) needs(from, to int) {
	s.spend(time.Since(s.lap))
	s.wait(from, to)
	s.lap = time.Now()
}
