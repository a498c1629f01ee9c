//go:build !linux

package main

import (
	"math"
	"os"
)

// Memory is measured only on Linux.

func peakMegabytes(*os.ProcessState) float64 { return math.NaN() }

func watchFamily(int, <-chan struct{}) float64 { return math.NaN() }
