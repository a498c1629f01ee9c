package spelling

import "encoding/binary"

// Most keys and numbers have at most eight bytes. Taken as one machine word, they
// need no loop, whose end the processor would mispredict as their lengths vary.

// MaxShort is the most bytes that [Pack] and [ShortDigits] take.
const MaxShort = 8

// Pack returns a short text in the highest bytes of a word, with its last byte on top. It is
// quickest if the text has the capacity for a whole word, which no other goroutine may be writing to.
func Pack(text []byte) uint64 {
	whole := text
	if cap(text) < MaxShort {
		whole = append(make([]byte, 0, MaxShort), text...)
	}
	return binary.LittleEndian.Uint64(whole[:MaxShort]) << (8 * uint(MaxShort-len(text)))
}

// ShortDigits returns the value of a text that is packed in a word, if it is one or more digits and nothing else.
func ShortDigits(packed uint64, length int) (value uint32, ok bool) {
	const ones = 0x0101010101010101
	digits := packed ^ ones*'0'<<(8*uint(MaxShort-length))
	isAboveNine := (digits | (digits + ones*(0x7f-9))) & (ones * 0x80)
	// Each step joins neighbours: digits to pairs, those to fours, and those to the whole.
	pairs := digits * (10<<8 + 1) >> 8 & 0x00ff00ff00ff00ff
	fours := pairs * (100<<16 + 1) >> 16 & 0x0000ffff0000ffff
	return uint32(fours * (10000<<32 + 1) >> 32), isAboveNine == 0 && length > 0
}
