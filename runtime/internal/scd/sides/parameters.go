package sides

const (
	// gain is the share of its residual that a side row's penalty would make up in one sweep if no column were at a bound or held by other rows.
	gain = 1.0
	// mostWeightGrowth limits what a row makes of few columns moving in one round, as more may in the next.
	mostWeightGrowth = 1.5
	// The kernel aims inside a side row, so that its point still holds after the other rows have been mended. That may cost insetShare
	// of the allowed gap at first, and insetGrowth times more whenever it was not enough. widestInset is a share of the row's side.
	insetShare  = 0.3
	insetGrowth = 1.4
	widestInset = 0.01
	// entriesPerNonzero of a side row, which are read in order, take as long as one nonzero of a sweep.
	entriesPerNonzero = 2
)
