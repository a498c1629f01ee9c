package lp

import "math"

// Divisor finds the greatest common divisor of numbers that are decimals of up
// to six places, such as the costs or the coefficients of a row. Its zero value
// has seen none.
type Divisor struct {
	millionths int64
	failed     bool
}

// Add takes in one more number.
func (d *Divisor) Add(number float64) {
	const largest = 1 << 62
	number = math.Abs(number)
	scaled := number * 1e6
	whole := int64(math.Round(scaled))
	switch {
	case number == math.Trunc(number) && scaled < largest:
		whole = int64(number) * 1e6
	case !(scaled < 1<<44) || math.Abs(scaled-float64(whole)) > 0x1p-51*scaled:
		d.failed = true
		return
	}
	for whole != 0 && whole != d.millionths {
		d.millionths, whole = whole, d.millionths%whole
	}
}

// Value returns the divisor, or 0 if there is none or every number was 0.
func (d *Divisor) Value() float64 {
	if d.failed {
		return 0
	}
	return float64(d.millionths) / 1e6
}
