//go:build cgo

package main

import (
	"math"
	"os"
	"syscall"
)

// A plain go install links the C library, for a package that the flag parser imports. That reserves
// 64 MiB of addresses for each thread, until under ulimit -v no thread can start. It reads the setting
// against that only when a process starts, so this one starts again.
func init() {
	const setting = "MALLOC_ARENA_MAX"
	var addresses syscall.Rlimit
	if syscall.Getrlimit(syscall.RLIMIT_AS, &addresses) == nil && addresses.Cur != math.MaxUint64 &&
		os.Getenv(setting) == "" && os.Setenv(setting, "1") == nil {
		_ = syscall.Exec("/proc/self/exe", os.Args, os.Environ()) // if that fails, it goes on as it is
	}
}
