package crawlrun

import (
	"os"
	"syscall"
)

// PeakMemoryMB returns the most memory that a process had resident, or 0 if the system does not say.
func PeakMemoryMB(state *os.ProcessState) int {
	return int(state.SysUsage().(*syscall.Rusage).Maxrss * 1024 / 1e6)
}
