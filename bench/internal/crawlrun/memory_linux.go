package crawlrun

import (
	"os"
	"syscall"
)

func peakMemoryMB(state *os.ProcessState) int {
	return int(state.SysUsage().(*syscall.Rusage).Maxrss * 1024 / 1e6)
}
