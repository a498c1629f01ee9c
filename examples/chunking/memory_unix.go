//go:build linux || darwin

package main

import (
	"fmt"
	"runtime"
	"syscall"
)

// peakMemory says the most that the process has had resident.
func peakMemory() string {
	var usage syscall.Rusage
	if syscall.Getrusage(syscall.RUSAGE_SELF, &usage) != nil {
		return "unknown"
	}
	bytes := float64(usage.Maxrss)
	if runtime.GOOS == "linux" {
		bytes *= 1024
	}
	return fmt.Sprintf("%.2f GB", bytes/1e9)
}
