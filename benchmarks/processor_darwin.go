package benchmarks

import "syscall"

func processorName() string {
	name, _ := syscall.Sysctl("machdep.cpu.brand_string") // or it is unknown
	return name
}
