//go:build !amd64

package scd

func updateBulk[T Real](_, _ []T) (residual T, done int) { return 0, 0 }
