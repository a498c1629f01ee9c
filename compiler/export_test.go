package compiler

// WithGrain returns options that divide the work into tasks of about so many rows or loop steps.
func (o Options) WithGrain(grain int) Options {
	o.grain = grain
	return o
}

// RowByRow returns options that read every line in its turn, without scanners.
func (o Options) RowByRow() Options {
	o.rowByRow = true
	return o
}
