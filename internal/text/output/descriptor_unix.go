//go:build unix

package output

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// inherited returns a copy of a descriptor that the caller of this process has opened. It
// shares that one's position, which opening /dev/fd/N anew on Linux does not.
func inherited(descriptor int) (*os.File, error) {
	mode, modeErr := unix.FcntlInt(uintptr(descriptor), unix.F_GETFL, 0)
	flags, flagsErr := unix.FcntlInt(uintptr(descriptor), unix.F_GETFD, 0)
	isOwn := flags&unix.FD_CLOEXEC != 0 // as are all that Go opens
	if modeErr != nil || flagsErr != nil || isOwn || mode&unix.O_ACCMODE == unix.O_RDONLY {
		return nil, errors.New("that descriptor is not open for writing")
	}
	copied, err := unix.FcntlInt(uintptr(descriptor), unix.F_DUPFD_CLOEXEC, 0)
	if err != nil {
		return nil, err
	}
	return os.NewFile(uintptr(copied), "descriptor"), nil
}
