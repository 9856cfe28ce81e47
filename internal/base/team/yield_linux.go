package team

import "syscall"

// yieldCore lets any other thread have the core that is waiting for one.
func yieldCore() {
	_, _, _ = syscall.RawSyscall(syscall.SYS_SCHED_YIELD, 0, 0, 0) // it cannot fail
}
