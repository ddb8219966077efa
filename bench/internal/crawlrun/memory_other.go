//go:build !linux

package crawlrun

import "os"

// PeakMemoryMB returns the most memory that a process had resident, or 0 if the system does not say.
func PeakMemoryMB(*os.ProcessState) int { return 0 }
