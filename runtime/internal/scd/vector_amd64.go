package scd

// updateVectors is updateUniform for a length that is a multiple of 8. It needs
// only SSE, which every amd64 has.
//
//go:noescape
func updateVectors(working, center []float32) float32

// updateBulk does as much of updateUniform as the vector code can, and says how much.
func updateBulk[T Real](working, center []T) (residual T, done int) {
	if rows, single := any(working).([]float32); single {
		done = len(rows) &^ 7
		residual = T(updateVectors(rows[:done], any(center).([]float32)[:done]))
	}
	return residual, done
}
