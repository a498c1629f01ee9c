package sets

// What a sweep skips.
const (
	// A column at a bound rests if it is pushed against it by restingShare of its cost, or by so many typical moves of a multiplier.
	// A row whose slack is worth that many moves is outside the core.
	restingShare = 0.05
	doubtedMoves = 4
	// unrestSample is the rows from which each worker takes that typical move.
	unrestSample = 1024
)

// Workers that write to the same few cache lines wait on each other for longer than they save. So each needs
// rowsPerWorker rows, unless the sweep visits readsPerWrite columns for each that moves.
const (
	rowsPerWorker = 16_000
	readsPerWrite = 4
)

// The working values are recomputed after firstPeriod updates. That period grows, up to longestPeriod, while their squared drift is
// below toleratedDrift times the square of their next move. With many workers on few rows, it falls to 1.
const (
	firstPeriod    = 4
	longestPeriod  = 256
	toleratedDrift = 1e-3
)

// updateStretch is the rows that are updated at a time: few enough for float32 sums, and to stay in the cache for the average.
const updateStretch = 4096
