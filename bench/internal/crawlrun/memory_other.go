//go:build !linux

package crawlrun

import "os"

func peakMemoryMB(*os.ProcessState) int { return 0 }
