// Package dormant keeps the libraries for plots and archives from initialising themselves until they
// are needed. Their fonts and tables would otherwise take a third of a small solve's time and memory.
// Only the command may import it, since it acts on the whole program.
//
// Go has no way to ask for this. The linker gives each package a task, and at the start the runtime
// runs each task that is not marked as done. This package imports nothing that has a task, so it runs
// first, and marks those of the libraries. That relies on the layout of a task, so libraries.go names
// the versions of Go on which it is tested. With any other, all packages start as usual.
package dormant

import "unsafe"

// task is the runtime's initTask. The addresses of its functions follow it.
type task struct {
	state, functions uint32
}

// The states of a task.
const waiting, done = 0, 2

// The tasks that have been put off, in the order in which they must run.
var plots, archives []*task

// putOff marks the tasks that have not run as done, and returns them.
func putOff(tasks ...*task) (marked []*task) {
	for _, t := range tasks {
		if t.state == waiting {
			t.state, marked = done, append(marked, t)
		}
	}
	return marked
}

// WakePlots initialises gonum's plots. No other goroutine may call it at the same time.
func WakePlots() { wake(&plots) }

// WakeArchives does the same for gzip, zstd and xz.
func WakeArchives() { wake(&archives) }

func wake(tasks *[]*task) {
	for _, t := range *tasks {
		for k := range uintptr(t.functions) {
			// A func value points at a word that holds the function's address.
			word := unsafe.Add(unsafe.Pointer(t), unsafe.Sizeof(*t)+k*unsafe.Sizeof(k))
			(*(*func())(unsafe.Pointer(&word)))()
		}
	}
	*tasks = nil
}
