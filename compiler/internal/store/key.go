package store

import (
	"hash/maphash"
	"math/bits"
	"math/rand/v2"

	"github.com/thetis-lp/thetis/compiler/internal/spelling"
)

// Key is a text with what a set needs to find it.
type Key struct {
	Text []byte
	// Tag is the value of up to nine digits without a leading zero, which identifies
	// them. For any other text it is a hash, with the bit hashedTag.
	Tag uint32
}

const hashedTag = 1 << 31

// Equal reports whether two keys of one set have the same text.
func (k Key) Equal(other Key) bool {
	return k.Tag == other.Tag && (k.Tag < hashedTag || string(k.Text) == string(other.Text))
}

// hasher is a set's hash function. It is random, so that no file is slow every time.
type hasher struct {
	seed       maphash.Seed
	multiplier uint64 // odd
}

func newHasher() hasher { return hasher{maphash.MakeSeed(), rand.Uint64() | 1} }

// Key returns a text as a key of this set.
func (h *hasher) Key(text []byte) Key {
	if len(text) > spelling.MaxShort {
		value, isWhole := longNumber(text)
		if isWhole {
			return Key{text, value}
		}
		return Key{text, uint32(maphash.Bytes(h.seed, text)) | hashedTag}
	}
	packed := spelling.Pack(text)
	value, isDigits := spelling.ShortDigits(packed, len(text))
	if isDigits && (text[0] != '0' || len(text) == 1) {
		return Key{text, value}
	}
	high, low := bits.Mul64(packed, h.multiplier)
	return Key{text, uint32((high^low)*goldenRatio>>32) | hashedTag}
}

// home returns the first slot in which a tag is sought. Tags keep their order when the slots are doubled.
func (h *hasher) home(tag uint32, slots int) int {
	hash := uint64(tag) * h.multiplier
	hash = (hash ^ hash>>32) * goldenRatio // a multiplier alone may crowd numbers that are evenly spaced
	return int(hash >> 32 * uint64(slots) >> 32)
}

// longNumber returns the value of nine digits without a leading zero. Ten might not fit in a tag.
func longNumber(text []byte) (value uint32, ok bool) {
	if len(text) != 9 || text[0] == '0' {
		return 0, false
	}
	for _, b := range text {
		b -= '0'
		if b > 9 {
			return 0, false
		}
		value = value*10 + uint32(b)
	}
	return value, true
}
