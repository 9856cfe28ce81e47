package clock

import (
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

var (
	kernel    = windows.NewLazySystemDLL("kernel32.dll")
	counter   = kernel.NewProc("QueryPerformanceCounter")
	perSecond = query(kernel.NewProc("QueryPerformanceFrequency"))
)

func query(procedure *windows.LazyProc) (value int64) {
	_, _, _ = procedure.Call(uintptr(unsafe.Pointer(&value))) // neither can fail
	return value
}

// Now reads the clock.
func Now() Instant {
	ticks, second := query(counter), int64(time.Second)
	return Instant(ticks/perSecond*second + ticks%perSecond*second/perSecond)
}
