package main

import (
	"os"
	"path/filepath"
	"strconv"
	"strings"
	"syscall"
	"time"
)

func peakMegabytes(state *os.ProcessState) float64 {
	return float64(state.SysUsage().(*syscall.Rusage).Maxrss) * 1024 / 1e6
}

// watchFamily samples the memory of a process and its descendants until it has ended, and returns the peak.
func watchFamily(pid int, ended <-chan struct{}) (peak float64) {
	for {
		started := time.Now()
		peak = max(peak, familyMegabytes(strconv.Itoa(pid)))
		select { // a sample of a large process takes long, and must not crowd it out
		case <-ended:
			return peak
		case <-time.After(max(time.Millisecond, 10*time.Since(started))):
		}
	}
}

// familyMegabytes adds up proportional set sizes, in which a page that several processes map counts once.
// A process may end at any moment, so what cannot be read counts as nothing.
func familyMegabytes(pid string) float64 {
	text, _ := os.ReadFile("/proc/" + pid + "/smaps_rollup")
	_, rest, _ := strings.Cut(string(text), "\nPss:")
	figure, _, _ := strings.Cut(strings.TrimSpace(rest), " ")
	kibibytes, _ := strconv.ParseFloat(figure, 64)
	total := kibibytes * 1024 / 1e6
	lists, _ := filepath.Glob("/proc/" + pid + "/task/*/children")
	for _, list := range lists {
		children, _ := os.ReadFile(list)
		for child := range strings.FieldsSeq(string(children)) {
			total += familyMegabytes(child)
		}
	}
	return total
}
