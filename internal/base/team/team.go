// Package team runs short parallel loops on a fixed set of goroutines.
//
// An iteration of the solver has dozens of loops that last microseconds, far
// less than waking a sleeping thread takes. So helpers spin for a while between
// loops, and the caller works too: it never waits for a helper to arrive.
//
// Spinning is free only on a core that nobody else wants. A waiting worker offers its
// core to others, and a helper whose offer is taken stays away for a while.
package team

import (
	"math"
	"runtime"
	"sync/atomic"
	"time"

	"github.com/lpabo/lpabo/internal/base/cgroup"
	"github.com/lpabo/lpabo/internal/base/clock"
)

const (
	// spinsPerYield keeps a wait cheap while it lets others run.
	spinsPerYield = 2048
	// A helper sleeps after idleTime, which bridges the serial parts of an iteration.
	idleTime = time.Millisecond
	// A yield that takes crowdedFrom has let somebody else run. The helper then rests
	// twice as long as last time, within these bounds, but half as long for each calmTime
	// that it has had a core to itself.
	crowdedFrom               = 250 * time.Microsecond
	calmTime                  = 10 * time.Millisecond
	shortestRest, longestRest = time.Millisecond, 128 * time.Millisecond
)

// Team is a caller with its helpers. One goroutine at a time may use it.
type Team struct {
	size int
	body func(task, worker int)
	// left counts the unclaimed tasks down, and open the unfinished ones.
	left, open atomic.Int64
	tasks      int
	asleep     atomic.Int32
	wake       chan struct{}
	closed     atomic.Bool
}

// standIn, which only tests set, runs every team's loops in its place.
var standIn interface {
	run(tasks int, body func(task, worker int))
	needs(from, to int)
}

// Needs declares that the running task waits for the earlier tasks [from, to) of its loop.
// That lets a test work out how the loop would run on more cores.
func Needs(from, to int) {
	if standIn != nil {
		standIn.needs(from, to)
	}
}

// reserved counts the cores that goroutines outside the teams are busy on.
var reserved atomic.Int32

// Reserve keeps the helpers of all teams off one core until it is released. A helper that had to share
// one would be stopped in the middle of a task, and hold up its whole team.
func Reserve() (release func()) {
	reserved.Add(1)
	return func() { reserved.Add(-1) }
}

// New returns a team of the given size, or of one for each processor if size is
// 0 or more than that. Its helpers start with the first loop that can use them.
func New(size int) *Team {
	if processors := cgroup.Processors(); size <= 0 || size > processors {
		size = processors
	}
	return &Team{size: size}
}

// Size returns the number of workers, the caller included.
func (t *Team) Size() int { return t.size }

// Close ends the helpers.
func (t *Team) Close() {
	if !t.closed.Swap(true) && t.wake != nil {
		close(t.wake)
	}
}

// Run calls body for each task in [0, tasks) and returns when all are done.
// Tasks start in order, so one may wait for an earlier one. worker is below
// Size, and no two running tasks share it.
func (t *Team) Run(tasks int, body func(task, worker int)) {
	if standIn != nil {
		standIn.run(tasks, body)
		return
	}
	if t.size == 1 || tasks <= 1 || t.closed.Load() {
		for task := range tasks {
			body(task, 0)
		}
		return
	}
	t.begin(tasks, body)
	t.finish()
}

// RunBeside is Run, but the caller first does a job of its own, beside the tasks. Only that job
// may block, and it must not use the team.
func (t *Team) RunBeside(own func(), tasks int, body func(task, worker int)) {
	if t.size == 1 || tasks == 0 || t.closed.Load() {
		t.Run(1+tasks, func(task, worker int) {
			if task == 0 {
				own()
			} else {
				body(task-1, worker)
			}
		})
		return
	}
	t.begin(tasks, body)
	own()
	t.finish()
}

func (t *Team) begin(tasks int, body func(task, worker int)) {
	t.body, t.tasks = body, tasks
	t.open.Store(int64(tasks))
	t.left.Store(int64(tasks))
	t.rouse()
}

func (t *Team) finish() {
	t.work(0)
	for spins := 0; t.open.Load() != 0; spins++ {
		Pause(spins)
	}
}

// Pause is the body of a wait loop that has spun the given number of times.
func Pause(spins int) {
	if spins%spinsPerYield == spinsPerYield-1 {
		runtime.Gosched()
		yieldCore()
	}
}

func (t *Team) rouse() {
	if t.wake == nil {
		t.wake = make(chan struct{}, t.size)
		for worker := 1; worker < t.size; worker++ {
			go t.help(worker)
		}
	}
	if t.asleep.Load() > 0 {
		for range t.asleep.Swap(0) {
			t.wake <- struct{}{}
		}
	}
}

// work claims and runs tasks until none is left. A claim keeps the loop open,
// so body and tasks cannot change under the worker that holds it.
func (t *Team) work(worker int) {
	for left := t.left.Load(); left > 0; left = t.left.Load() {
		if t.left.CompareAndSwap(left, left-1) {
			t.body(t.tasks-int(left), worker)
			t.open.Add(-1)
		}
	}
}

func (t *Team) help(worker int) {
	rest, back := time.Duration(0), clock.Now()
	for idleSince := back; !t.closed.Load(); {
		if cores := int(reserved.Load()); cores > 0 && worker >= cgroup.Processors()-cores {
			time.Sleep(shortestRest / 4)
			continue
		}
		if t.spin() {
			t.work(worker)
			idleSince = clock.Now()
			continue
		}
		before := clock.Now()
		Pause(spinsPerYield - 1)
		switch after := clock.Now(); {
		case after.Sub(before) > crowdedFrom:
			rest = min(2*rest>>(before.Sub(back)/calmTime), longestRest)
			time.Sleep(rest)
			rest, back = max(rest, shortestRest/2), clock.Now()
			idleSince = back
		case after.Sub(idleSince) > idleTime:
			t.asleep.Add(1)
			<-t.wake
			idleSince = clock.Now()
		}
	}
}

// spin reports whether a loop has opened within a microsecond or two.
func (t *Team) spin() bool {
	for range spinsPerYield {
		if t.left.Load() > 0 {
			return true
		}
	}
	return false
}

// Runner is what code that only runs loops needs of a team.
type Runner interface {
	Size() int
	Run(tasks int, body func(task, worker int))
}

// Tasks returns into how many tasks some work is to be cut: none if it is less than two
// tasks repay, and else an even number that grows with its square root. So the tasks
// and their size both grow without bound, and neither depends on the machine.
func Tasks(work, twoFrom float64) int { return 2 * int(math.Sqrt(work/twoFrom)) }
