//go:build !linux && !darwin

package main

func peakMemory() string { return "unknown" }
