package input

import (
	"errors"
	"fmt"
	"io"
)

// A gzip file may grow to freeExpansion bytes plus maxExpansion times its own
// size. Real tables stay below 30 times.
const (
	freeExpansion = 256 << 20
	maxExpansion  = 200
)

// damageReach is how many bytes are unpacked past a fault in search of damage: about a second's worth.
const damageReach = 256 << 20

var errDamaged = errors.New("the gzip data is damaged or cut short")

// expansionGuard stops a small file that unpacks without end.
type expansionGuard struct {
	unpacked counter
	packed   *counter
}

func (g *expansionGuard) Read(p []byte) (int, error) {
	n, err := g.unpacked.Read(p)
	if g.unpacked.count > freeExpansion+maxExpansion*g.packed.count {
		return 0, fmt.Errorf("the file unpacks to more than %d times its size, which is the limit; if that is right, unpack it first", maxExpansion)
	}
	if err != nil && !errors.Is(err, io.EOF) {
		err = damaged(err)
	}
	return n, err
}

// damaged hides err's type: a cut-off archive must never pass for the end of a file.
func damaged(err error) error { return fmt.Errorf("%w: %s", errDamaged, err.Error()) }

// PreferDamage returns the damage that follows a fault in a gzip file, or else err as it is. Damage often
// unpacks to wrong text, and shows only in the checksum at the end. No line may be asked for afterwards.
func (l *Lines) PreferDamage(err error) error {
	if !l.isPacked || !errors.As(err, new(*Error)) {
		return err
	}
	l.newScanner.Store(nil)
	for unpacked := 0; unpacked < damageReach; {
		next := l.blocks.Next()
		if next == nil {
			break
		}
		if errors.Is(next.err, errDamaged) {
			return next.err
		}
		unpacked += max(len(next.text), l.cutter.size) // a fault cuts a block's text short
	}
	return err
}
