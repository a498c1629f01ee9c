package spelling

import (
	"math/rand/v2"
	"strconv"
	"testing"
)

func TestShortDigitsAgreeWithStrconv(t *testing.T) {
	const others = "/: \x00\x80\xb0\xff.a"
	random := rand.New(rand.NewPCG(1, 1))
	for range 20_000 {
		word := make([]byte, MaxShort)
		for i := range word {
			word[i] = '0' + byte(random.IntN(10))
			if random.IntN(12) == 0 {
				word[i] = others[random.IntN(len(others))]
			}
		}
		length := random.IntN(MaxShort + 1)
		want, err := strconv.ParseUint(string(word[:length]), 10, 32)
		got, ok := ShortDigits(Pack(word[:length]), length)
		if ok != (err == nil) || ok && uint64(got) != want {
			t.Fatalf("%q gave %d, %v", word[:length], got, ok)
		}
		if Pack(word[:length]) != Pack(word[:length:length]) {
			t.Fatalf("the bytes after %q count", word[:length])
		}
	}
}
